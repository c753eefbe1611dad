#include "studies/store/case_table.hpp"

#include <fmt/format.h>

#include <limits>

namespace bewley {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

}  // namespace

CaseTable::CaseTable(const Study& study, DatasetWriter& dataset)
    : study_(&study), dataset_(&dataset) {
  dataset.begin_table();
  distance_ = &dataset.add_column("true_km", hdf5::Type::float64, "km");
  event_ = &dataset.add_column("true_event", hdf5::Type::text);
  kind_ = &dataset.add_column("true_kind", hdf5::Type::text);
  time_ = &dataset.add_column("true_time", hdf5::Type::float64, "s");
  group_ = &dataset.add_column("group", hdf5::Type::int64);
  split_ = &dataset.add_column("split", hdf5::Type::text);
  for (std::size_t axis = 0; axis < study.sweep.axes().size(); ++axis)
    keys_.push_back(add_key(axis));
  last_kind_ = &dataset.add_column("true_last_kind", hdf5::Type::text);
  line_ = &dataset.add_column("true_line", hdf5::Type::text);
  line_distance_ = &dataset.add_column("true_line_km", hdf5::Type::float64, "km");
}

// A column is numeric if every value is a number or `none`.
CaseTable::Key CaseTable::add_key(std::size_t axis) const {
  const Axis& swept = study_->sweep.axes()[axis];
  std::vector<SweptValue> values = swept.trial_values();
  for (SweptValue& value : study_->sweep.presets().overrides(axis))
    values.push_back(std::move(value));
  std::optional<Quantity> example;
  bool is_numeric = true;
  bool is_complex = false;
  for (const SweptValue& value : values) {
    const std::optional<Quantity>& number = value.quantity();
    is_numeric = is_numeric && (number || value.is_word("none"));
    is_complex = is_complex || (number && !value.real());
    if (number && (!example || example->dimension == Dimension::none)) example = number;
  }
  if (!is_numeric || !example) return {&dataset_->add_column(swept.key(), hdf5::Type::text)};
  const std::string unit =
      fmt::format("{}{}", unit_symbol(example->dimension), example->per_length ? "/m" : "");
  const auto numbers = [&](const char* ending) {
    return &dataset_->add_column(swept.key() + ending, hdf5::Type::float64, unit);
  };
  if (!is_complex) return {nullptr, numbers("")};
  return {&dataset_->add_column(swept.key(), hdf5::Type::text), numbers(".real"), numbers(".imag")};
}

void CaseTable::add(const CaseResult& done) {
  dataset_->describe_case(done.waveforms);
  distance_->add(done.truth.distance.value_or(missing) / 1e3);
  event_->add(done.waveforms.empty() ? "failed" : done.truth.event);
  kind_->add(done.truth.kind);
  last_kind_->add(done.truth.last_kind);
  line_->add(done.truth.line);
  line_distance_->add(done.truth.line_distance.value_or(missing) / 1e3);
  time_->add(done.truth.time.value_or(missing));
  group_->add(static_cast<double>(study_->splits.group(study_->sweep, done.number)));
  split_->add(study_->splits.name_of(study_->sweep, done.number));
  const std::vector<SweptValue> values = study_->sweep.values(done.number);
  for (std::size_t axis = 0; axis < keys_.size(); ++axis) {
    const auto& [text, real, imaginary] = keys_[axis];
    const std::optional<Quantity>& quantity = values[axis].quantity();
    const std::complex<double> number = quantity ? quantity->value : std::complex(missing, missing);
    if (text != nullptr) text->add(values[axis].text());
    if (real != nullptr) real->add(number.real());
    if (imaginary != nullptr) imaginary->add(number.imag());
  }
}

}  // namespace bewley
