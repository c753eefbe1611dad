#pragma once

#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// Which faults to calculate. What is not given is taken from the scenario's own fault. If there is
/// none, the faults are ABC and AG without resistance, at every bus.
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

/// The scenario's faults, without those of the kind `none`.
[[nodiscard]] std::vector<Fault> own_faults(const Scenario& scenario);
/// Adds a note for each kind that some buses cannot have.
[[nodiscard]] std::vector<Fault> chosen_faults(const Scenario& scenario, const FaultChoice& choice,
                                               std::vector<std::string>& notes);

}  // namespace bewley
