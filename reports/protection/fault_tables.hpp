// What `bewley faults` prints.
#pragma once

#include <span>

#include "reports/tables/result_table.hpp"
#include "simulation/engines/fault_calculation.hpp"

namespace bewley {

/// Which faults to calculate. What is left out is as in the scenario's own fault; failing that, ABC
/// and AG without resistance, at every bus.
struct FaultChoice {
  std::vector<Field> lines;
  std::vector<Field> places;  ///< Along each of the lines: lengths or shares.
  std::vector<Field> buses;
  std::vector<Field> kinds;
  std::vector<Field> resistances;

  /// The faults of each kind and resistance at `place`.
  [[nodiscard]] std::vector<Fault> vary(const Fault& place) const;
  /// m; without `places`, at every `1 / steps` of the line.
  [[nodiscard]] std::vector<double> distances(double length, int steps) const;
};

struct FaultResults {
  std::vector<ResultTable> tables;
  std::vector<Record> records;  ///< If there is one fault only.
  std::vector<std::string> notes;
};

[[nodiscard]] FaultResults calculate_faults(const Scenario& scenario, const FaultChoice& choice);

}  // namespace bewley
