// A study's cases in groups, by their swept values. A listed value is a group of its own. A
// distribution or a long range is cut into bins that are equally likely.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "studies/sampling/sweep.hpp"

namespace bewley {

/// The groups of one swept key.
class Levels {
 public:
  /// The sweep must outlive this object.
  Levels(const Sweep& sweep, std::size_t axis, std::size_t bins, std::size_t longest_range = 100);

  [[nodiscard]] const std::string& key() const { return axis().key(); }
  [[nodiscard]] std::size_t count() const { return own_ + overrides_.size(); }
  [[nodiscard]] bool is_binned() const { return is_binned_; }
  [[nodiscard]] std::size_t of(std::size_t number) const;
  /// "AG", "30 km", "5 km to 21.4 km".
  [[nodiscard]] std::string label(std::size_t level) const;
  /// In SI; nothing for a word, or the open end of a bin.
  [[nodiscard]] std::optional<double> bound(std::size_t level, bool is_upper) const;

 private:
  [[nodiscard]] const Axis& axis() const { return sweep_->axes()[axis_]; }
  [[nodiscard]] std::optional<SweptValue> edge(std::size_t level, bool is_upper) const;

  const Sweep* sweep_;
  std::size_t axis_;
  bool is_binned_;
  std::size_t own_;
  std::vector<SweptValue> overrides_;  ///< The values that presets give this key.
};

using Cases = std::vector<std::uint32_t>;

/// The cases that agree in these keys, in the order of the keys' values.
[[nodiscard]] std::vector<Cases> groups_of(const Sweep& sweep, std::span<const Levels> by);

}  // namespace bewley
