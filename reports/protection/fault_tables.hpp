// What `bewley faults` prints.
#pragma once

#include "reports/tables/result_table.hpp"
#include "simulation/engines/fault_calculation.hpp"
#include "studies/protection/fault_choice.hpp"

namespace bewley {

struct FaultResults {
  std::vector<ResultTable> tables;
  std::vector<Record> records;  ///< If there is one fault only.
  std::vector<std::string> notes;
};

[[nodiscard]] FaultResults calculate_faults(const Scenario& scenario, const FaultChoice& choice);

}  // namespace bewley
