#include "studies/analysis/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace bewley {
namespace {

bool is_range(const Axis& axis) {
  return !axis.is_random() && axis.source().kind == Entry::Kind::map;
}

std::string short_label(const SweptValue& value, const Axis& axis) {
  const std::optional<double> real = value.real();
  if (!real) return value.label();
  if (axis.is_in_percent()) return fmt::format("{:.4g} %", 100 * *real);
  Quantity rounded = value.quantity().value();
  rounded.value = round_to_digits(*real, 4);
  return SweptValue(rounded, false, nullptr).label();
}

}  // namespace

std::string_view key_name(const Study& study, std::size_t key) {
  const std::vector<Axis>& axes = study.sweep.axes();
  return key < axes.size() ? std::string_view(axes[key].key()) : split_key;
}

std::vector<std::string_view> key_names(const Study& study) {
  std::vector<std::string_view> names;
  for (std::size_t key = 0; key <= study.sweep.axes().size(); ++key)
    names.push_back(key_name(study, key));
  return names;
}

Levels::Levels(const Study& study, std::size_t key, std::size_t bins, std::size_t longest_range)
    : study_(&study), sweep_(&study.sweep), axis_(key) {
  if (swept() == nullptr) return;
  is_binned_ =
      axis().is_continuous() || (is_range(axis()) && axis().size() > std::max(bins, longest_range));
  own_ = is_binned_ ? bins : axis().size();
  overrides_ = sweep_->presets().overrides(key);
}

std::size_t Levels::of(std::size_t number) const {
  if (swept() == nullptr) return study_->splits.of(*sweep_, number);
  if (const SweptValue* const other = sweep_->replacement(axis_, number)) {
    return own_ +
           static_cast<std::size_t>(std::ranges::find(overrides_, as_written(*other), as_written) -
                                    overrides_.begin());
  }
  if (!is_binned_) return sweep_->index(axis_, number);
  if (is_range(axis())) return sweep_->index(axis_, number) * own_ / axis().size();
  return static_cast<std::size_t>(sweep_->share(axis_, number) * static_cast<double>(own_));
}

std::optional<SweptValue> Levels::edge(std::size_t level, bool is_upper) const {
  if (swept() == nullptr) return std::nullopt;
  if (level >= own_) return overrides_[level - own_];
  if (!is_binned_) return axis().value(level);
  const std::size_t place = level + (is_upper ? 1 : 0);
  if (is_range(axis()))
    return axis().value((place * axis().size() + own_ - 1) / own_ - (is_upper ? 1 : 0));
  if (!axis().is_bounded() && (place == 0 || place == own_)) return std::nullopt;
  return axis().quantile(static_cast<double>(place) / static_cast<double>(own_));
}

std::optional<SweptValue> Levels::middle(std::size_t level) const {
  if (!is_binned_ || level >= own_) return edge(level, false);
  if (is_range(axis())) return axis().value((2 * level + 1) * axis().size() / (2 * own_));
  return axis().quantile((static_cast<double>(level) + 0.5) / static_cast<double>(own_));
}

std::string Levels::label(std::size_t level) const {
  if (swept() == nullptr) return std::string(split_names.at(level));
  const std::optional<SweptValue> lower = edge(level, false);
  const std::optional<SweptValue> upper = edge(level, true);
  if (!lower) return upper ? "below " + short_label(*upper, axis()) : "all";
  if (!upper) return "above " + short_label(*lower, axis());
  if (is_binned_ && level < own_)
    return short_label(*lower, axis()) + " to " + short_label(*upper, axis());
  return is_range(axis()) ? lower->label() : as_written(*lower);
}

std::optional<double> Levels::bound(std::size_t level, bool is_upper) const {
  const std::optional<SweptValue> value = edge(level, is_upper);
  return value ? value->real() : std::nullopt;
}

std::vector<Cases> groups_of(const Study& study, std::span<const Levels> by) {
  std::map<std::vector<std::size_t>, Cases> sorted;
  std::vector<std::size_t> place(by.size());
  for (std::size_t number = 0; number < study.sweep.cases(); ++number) {
    if (!study.is_reported(number)) continue;
    for (std::size_t k = 0; k < by.size(); ++k) place[k] = by[k].of(number);
    sorted[place].push_back(static_cast<std::uint32_t>(number));
  }
  std::vector<Cases> all;
  all.reserve(sorted.size());
  for (auto& group : sorted) all.push_back(std::move(group.second));
  return all;
}

}  // namespace bewley
