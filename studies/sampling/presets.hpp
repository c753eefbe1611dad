// A preset is a swept key that the study defines. Each of its values sets several scenario values:
//
//   presets:
//     event:
//       fault: {}
//       switching: {fault.kind: none, breaker.close: 2 ms}
//   sweep:
//     event: [fault, switching]
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "studies/sampling/axis.hpp"

namespace bewley {

class Presets {
 public:
  /// Refuses a preset that is not swept, and a swept value that the preset does not define.
  Presets(const Field& study, const Entry& scenario, std::span<const Axis> axes);

  [[nodiscard]] bool is_empty() const { return settings_.empty(); }
  [[nodiscard]] bool has(std::size_t axis) const;
  /// The addresses that the values of this axis set.
  [[nodiscard]] std::vector<std::string> addresses(std::size_t axis) const;
  /// The distinct values by which presets may replace the values of this axis.
  [[nodiscard]] std::vector<SweptValue> overrides(std::size_t axis) const;
  [[nodiscard]] bool may_replace(std::size_t axis) const;
  /// The value by which a case's presets replace its value on this axis, if any.
  [[nodiscard]] const SweptValue* replacement(std::size_t axis,
                                              std::span<const SweptValue> values) const;
  void apply(std::span<const SweptValue> values, Entry& scenario) const;

 private:
  struct Setting {
    std::size_t axis = 0;
    std::string word;  ///< The setting holds where its axis has this value.
    Entry value;
    /// The axes within its address, and the values that it gives them.
    std::map<std::size_t, SweptValue> replaced;
  };

  std::vector<std::size_t> axes_;
  std::vector<Setting> settings_;
};

}  // namespace bewley
