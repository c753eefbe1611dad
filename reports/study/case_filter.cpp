#include "reports/study/case_filter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bewley {
namespace {

bool is_range(const Field& values, const Axis& axis) {
  return values.entry().kind == Entry::Kind::map && !axis.takes_words();
}

std::pair<double, double> read_range(const Field& range, const Axis& axis) {
  range.allow({"from", "to"});
  const auto bound = [&](const Field& field) {
    const Quantity given = field.quantity();
    for (const SweptValue& value : axis.trial_values()) {
      const std::optional<Quantity>& swept = value.quantity();
      if (swept && swept->value != 0.0 && given.value != 0.0 && swept->dimension != given.dimension)
        field.refuse("it must be " + describe(swept->dimension));
    }
    return given.value.real();
  };
  return {bound(range["from"]), bound(range["to"])};
}

}  // namespace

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

Axes read_keys(const Field& keys, const Study& study) {
  const std::vector<std::string_view> known = key_names(study);
  Axes axes;
  for (const Field& key : keys.items()) {
    if (known.size() == 1 && key.text() != split_key) key.refuse("nothing is swept");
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
    Condition condition{read_keys(Field(key, conditions.path()), *study_)[0]};
    if (condition.axis == study_->sweep.axes().size()) {
      for (const Field& value : values.items())
        condition.labels.emplace_back(split_names.at(value.word(split_names)));
    } else if (is_range(values, study_->sweep.axes()[condition.axis])) {
      condition.range = read_range(values, study_->sweep.axes()[condition.axis]);
      condition.labels = {values["from"].text() + " to " + values["to"].text()};
    } else {
      for (const Field& value : values.items())
        condition.labels.push_back(SweptValue(value.entry()).label());
    }
    std::erase_if(conditions_,
                  [&condition](const Condition& other) { return other.axis == condition.axis; });
    conditions_.push_back(std::move(condition));
  }
}

bool CaseFilter::meets(const Condition& condition, std::size_t number) const {
  const Sweep& sweep = study_->sweep;
  if (condition.axis == sweep.axes().size())
    return std::ranges::count(condition.labels, study_->splits.name_of(sweep, number)) > 0;
  const SweptValue value = sweep.value(condition.axis, number);
  if (!condition.range) return std::ranges::count(condition.labels, value.label()) > 0;
  if (!value.quantity()) return false;
  const double size = value.real().value_or(std::abs(value.quantity()->value));
  return size >= condition.range->first && size <= condition.range->second;
}

std::size_t CaseFilter::conditions_met(std::size_t number) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      conditions_, [&](const Condition& each) { return meets(each, number); }));
}

Cases CaseFilter::cases() const {
  Cases passed;
  for (std::size_t number = 0; number < study_->sweep.cases(); ++number) {
    if (study_->is_reported(number) && passes(number))
      passed.push_back(static_cast<Cases::value_type>(number));
  }
  return passed;
}

std::string CaseFilter::text() const {
  std::vector<std::string> parts;
  parts.reserve(conditions_.size());
  for (const auto& [axis, labels, range] : conditions_)
    parts.push_back(fmt::format("{} = {}", key_name(*study_, axis), fmt::join(labels, " or ")));
  return fmt::format("{}", fmt::join(parts, " and "));
}

}  // namespace bewley
