// A study's cases in groups, by their swept values. A listed value is a group of its own. A
// distribution or a long range is cut into bins that are equally likely.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "studies/definition/study.hpp"

namespace bewley {

/// The name of a key by which cases are grouped. The keys are the sweep's axes, and then the split.
[[nodiscard]] std::string_view key_name(const Study& study, std::size_t key);
/// The names of all those keys.
[[nodiscard]] std::vector<std::string_view> key_names(const Study& study);

/// The groups of one key.
class Levels {
 public:
  /// The study must outlive this object.
  Levels(const Study& study, std::size_t key, std::size_t bins, std::size_t longest_range = 100);

  [[nodiscard]] std::string key() const { return std::string(key_name(*study_, axis_)); }
  /// Null for the split.
  [[nodiscard]] const Axis* swept() const {
    return axis_ < sweep_->axes().size() ? &axis() : nullptr;
  }
  [[nodiscard]] std::size_t count() const { return own_ + overrides_.size(); }
  [[nodiscard]] bool is_binned() const { return is_binned_; }
  [[nodiscard]] std::size_t of(std::size_t number) const;
  /// "AG", "30 km", "5 km to 21.4 km".
  [[nodiscard]] std::string label(std::size_t level) const;
  /// In SI; nothing for a word, or the open end of a bin.
  [[nodiscard]] std::optional<double> bound(std::size_t level, bool is_upper) const;
  [[nodiscard]] std::optional<SweptValue> edge(std::size_t level, bool is_upper) const;
  /// The median of a bin, or the level's one value.
  [[nodiscard]] std::optional<SweptValue> middle(std::size_t level) const;

 private:
  [[nodiscard]] const Axis& axis() const { return sweep_->axes()[axis_]; }

  const Study* study_;
  const Sweep* sweep_;
  std::size_t axis_;
  bool is_binned_ = false;
  std::size_t own_ = split_names.size();
  std::vector<SweptValue> overrides_;  ///< The values that presets give this key.
};

using Cases = std::vector<std::uint32_t>;

/// The reported cases that agree in these keys, in the order of the keys' values.
[[nodiscard]] std::vector<Cases> groups_of(const Study& study, std::span<const Levels> by);

}  // namespace bewley
