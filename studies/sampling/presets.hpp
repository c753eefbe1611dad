// Swept keys of the study's own, whose values each stand for several of the scenario's:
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
  /// Refuses one that is not swept, and a swept value that it does not have.
  Presets(const Field& study, const Entry& scenario, std::span<const Axis> axes);

  [[nodiscard]] bool is_empty() const { return settings_.empty(); }
  [[nodiscard]] bool has(std::size_t axis) const;
  /// The addresses that the values of this axis set.
  [[nodiscard]] std::vector<std::string> addresses(std::size_t axis) const;
  /// What presets may put in the place of this axis's values, each once.
  [[nodiscard]] std::vector<SweptValue> overrides(std::size_t axis) const;
  [[nodiscard]] bool may_replace(std::size_t axis) const;
  /// What the presets among one case's values put in the place of this one, if anything.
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
