#include "studies/sampling/swept_value.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

// Rounding to this many digits makes the third of ten steps from 0 to 1 exactly 0.3.
constexpr int digits = 15;

double rounded(double value) { return value == 0 ? 0 : round_to_digits(value, digits); }

std::string in_percent(double share) { return fmt::format("{:.{}g} %", 100 * share, digits); }

}  // namespace

SweptValue::SweptValue(const Entry& written)
    : source_(std::make_shared<const Entry>(written)),
      quantity_(try_quantity(written.text)),
      is_percent_(written.text.ends_with('%')),
      is_written_(true) {}

SweptValue::SweptValue(const Quantity& number, bool is_percent, std::shared_ptr<const Entry> source)
    : source_(std::move(source)),
      quantity_({{rounded(number.value.real()), rounded(number.value.imag())},
                 number.dimension,
                 number.per_length}),
      is_percent_(is_percent && number.value.imag() == 0) {
  // A stored scenario holds the value in per cent, and must give the same case to the last bit.
  if (is_percent_) quantity_ = try_quantity(in_percent(rounded(number.value.real())));
}

std::optional<double> SweptValue::real() const {
  if (!quantity_ || quantity_->value.imag() != 0) return std::nullopt;
  return quantity_->value.real();
}

bool SweptValue::is_word(std::string_view word) const {
  return is_written_ && equal_ignoring_case(source_->text, word);
}

// A share keeps its per cent sign, because a fault's distance may be a share or a length.
Entry SweptValue::entry() const {
  Entry entry = is_written_ ? *source_ : Entry::scalar(source_->key, "", source_->place);
  entry.key_place = source_->key_place;
  const Quantity number = quantity_.value_or(Quantity{HUGE_VAL});
  if (std::isfinite(number.value.real() + number.value.imag())) entry.number = number;
  if (!is_written_ && (is_percent_ || !entry.number))
    entry.text = is_percent_ ? in_percent(number.value.real()) : format_exactly(number);
  return entry;
}

std::string SweptValue::text() const {
  if (!quantity_) return to_inline_yaml(*source_);
  const std::complex<double> value = quantity_->value;
  return value.imag() == 0 ? fmt::format("{:.15g}", value.real())
                           : fmt::format("{:.15g}{:+.15g}j", value.real(), value.imag());
}

std::string SweptValue::label() const {
  if (!quantity_) return text();
  const std::complex<double> value = quantity_->value * (quantity_->per_length ? 1e3 : 1.0);
  const std::string_view ending = quantity_->per_length ? "/km" : "";
  if (value.imag() == 0) return format_quantity(value.real(), quantity_->dimension).append(ending);
  return fmt::format("{:.4g}{:+.4g}j {}{}", value.real(), value.imag(),
                     unit_symbol(quantity_->dimension), ending);
}

}  // namespace bewley
