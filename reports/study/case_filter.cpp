#include "reports/study/case_filter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bewley {

Axes read_axes(const Field& keys, const Sweep& sweep) {
  std::vector<std::string_view> known;
  for (const Axis& axis : sweep.axes()) known.emplace_back(axis.key());
  Axes axes;
  for (const Field& key : keys.items()) {
    if (known.empty()) key.refuse("nothing is swept");
    axes.push_back(key.word(known));
  }
  return axes;
}

std::string value_label(const Sweep& sweep, std::size_t axis, std::size_t number) {
  const SweptValue value = sweep.value(axis, number);
  const bool is_as_written = sweep.axes()[axis].source().kind != Entry::Kind::map;
  return is_as_written ? as_written(value) : value.label();
}

void CaseFilter::add(const Field& conditions) {
  for (const Field& values : conditions.members()) {
    const Entry key = Entry::scalar("", values.path(), values.entry().key_place);
    Condition condition{read_axes(Field(key, conditions.path()), *sweep_)[0]};
    for (const Field& value : values.items())
      condition.labels.push_back(SweptValue(value.entry()).label());
    std::erase_if(conditions_,
                  [&condition](const Condition& other) { return other.axis == condition.axis; });
    conditions_.push_back(std::move(condition));
  }
}

std::size_t CaseFilter::conditions_met(std::size_t number) const {
  return static_cast<std::size_t>(std::ranges::count_if(conditions_, [&](const Condition& each) {
    return std::ranges::count(each.labels, sweep_->value(each.axis, number).label()) > 0;
  }));
}

Cases CaseFilter::cases() const {
  Cases passed;
  for (std::size_t number = 0; number < sweep_->cases(); ++number) {
    if (passes(number)) passed.push_back(static_cast<Cases::value_type>(number));
  }
  return passed;
}

std::string CaseFilter::text() const {
  std::vector<std::string> parts;
  parts.reserve(conditions_.size());
  for (const auto& [axis, labels] : conditions_)
    parts.push_back(fmt::format("{} = {}", sweep_->axes()[axis].key(), fmt::join(labels, " or ")));
  return fmt::format("{}", fmt::join(parts, " and "));
}

}  // namespace bewley
