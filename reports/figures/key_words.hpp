// A study's keys and results in the words and units that a reader of a figure expects.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/figures/figure.hpp"
#include "studies/analysis/grouping.hpp"

namespace bewley {

/// "Fault resistance" for "fault.resistance", and "Sampling rate" for "local.rate".
[[nodiscard]] std::string key_words(const Study& study, std::string_view key);
/// "Error (% of the line)" for "error_percent". Its unit's size turns the column into that unit.
[[nodiscard]] std::pair<std::string, DisplayUnit> column_words(std::string_view column);

/// The groups of one key, along an axis of a figure or down a column of a table.
struct KeyAxis {
  KeyAxis(const Study& study, const Levels& levels);

  std::string words;
  std::optional<DisplayUnit> unit;  ///< Nothing unless the values are numbers.
  bool is_logarithmic = false;
  std::vector<std::string> names;  ///< Of each level, without the unit.
  /// The middle of each level, in the unit. It is empty if a listed value is not a number, and NaN
  /// for a level that only a preset makes and that is not a number.
  std::vector<double> middles;

  [[nodiscard]] std::string label() const { return unit ? unit->label(words) : words; }
  /// A value in the unit. A complex value counts by its magnitude.
  [[nodiscard]] std::optional<double> place_of(const SweptValue& value) const;
};

}  // namespace bewley
