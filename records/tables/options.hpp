// Options by which the user supplies what a table of samples does not state.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/input/document.hpp"
#include "records/input/recorder_units.hpp"

namespace bewley {

struct UnitList {
  struct Item {
    std::string channel;  ///< Its name, or its number from 1. Empty if the item names none.
    RecorderUnit unit;
  };

  std::optional<double> time;  ///< The seconds in one unit of the time column.
  std::vector<Item> items;
};

/// Reads "ms,kV,kA", "kV,kV,kV,A,A,A" or "CH1=kV,CH4=A".
[[nodiscard]] UnitList read_unit_list(const Entry& entry);

struct TableOptions {
  std::optional<std::string> time_column;  ///< Its name, or its number from 1.
  std::optional<double> rate;              ///< Hz. It replaces any times in the file.
  UnitList units;
};

}  // namespace bewley
