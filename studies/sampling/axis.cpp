#include "studies/sampling/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace bewley {
namespace {

constexpr std::int64_t most_values = 1'000'000'000;

std::complex<double> between(std::complex<double> from, std::complex<double> to, double share) {
  return {std::lerp(from.real(), to.real(), share), std::lerp(from.imag(), to.imag(), share)};
}

double between_by_ratio(double from, double to, double share) {
  if (from == to) return from;
  return std::clamp(from * std::pow(to / from, share), std::min(from, to), std::max(from, to));
}

}  // namespace

Axis::Axis(const Field& field) : source_(std::make_shared<const Entry>(field.entry())) {
  if (source_->kind != Entry::Kind::map) {
    read_list(field);
    return;
  }
  field.allow({"from", "to", "count", "uniform", "log_uniform", "normal", "choice", "weights",
               "by_length"});
  if (field.find("from") || field.find("to") || field.find("count")) {
    field.allow({"from", "to", "count"});
    form_ = Form::range;
    read_numbers(field["from"], field["to"]);
    count_ = static_cast<std::size_t>(field["count"].integer(1, most_values));
  } else {
    read_distribution(field);
  }
}

void Axis::read_list(const Field& field) {
  for (const Field& item : field.items()) {
    if (item.entry().kind == Entry::Kind::empty) item.refuse("it must have a value");
    Entry value = item.entry();
    value.key = key();
    value.key_place = source_->key_place;
    listed_.emplace_back(value);
  }
  if (listed_.empty()) field.refuse("it must have at least one value");
  count_ = listed_.size();
}

void Axis::read_numbers(const Field& first, const Field& second) {
  first_ = first.quantity();
  Quantity other = second.quantity();
  const auto is_bare_zero = [](const Quantity& quantity) {
    return quantity.value == 0.0 && quantity.dimension == Dimension::none;
  };
  if (is_bare_zero(first_)) first_ = {0, other.dimension, other.per_length};
  if (!is_bare_zero(other) &&
      (other.dimension != first_.dimension || other.per_length != first_.per_length)) {
    second.refuse(fmt::format("its unit does not go with that of {}", first.text()));
  }
  second_ = other.value;
  is_in_percent_ = (is_bare_zero(other) ? first : second).text().ends_with('%');
}

void Axis::read_distribution(const Field& field) {
  if (const auto choices = field.find("choice")) {
    field.allow({"choice", "weights"});
    form_ = Form::choice;
    read_list(*choices);
    if (const auto weights = field.find("weights")) read_weights(*weights);
    return;
  }
  field.allow({"uniform", "log_uniform", "normal"});
  if (source_->children.size() != 1) field.refuse("it must name one distribution");
  const std::string& name = source_->children[0].key;
  const Field parameters = field[name];
  form_ = name == "normal" ? Form::normal : name == "uniform" ? Form::uniform : Form::log_uniform;
  const std::vector<Field> pair = parameters.items();
  if (pair.size() != 2) {
    parameters.refuse(form_ == Form::normal ? "it must be [mean, standard deviation]"
                                            : "it must be [lowest, highest]");
  }
  read_numbers(pair[0], pair[1]);
  const std::complex<double> first = first_.value;
  if (form_ == Form::normal) {
    if (second_.real() < 0 || second_.imag() < 0) pair[1].refuse("a deviation cannot be negative");
    return;
  }
  if (second_.real() <= first.real() && second_.imag() <= first.imag() && second_ != first)
    parameters.refuse("the lowest value must come first");
  const auto has_ratio = [](double from, double to) {
    return (from > 0 && to > 0) || (from == 0 && to == 0);
  };
  if (form_ == Form::log_uniform && (first == 0.0 || !has_ratio(first.real(), second_.real()) ||
                                     !has_ratio(first.imag(), second_.imag())))
    pair[0].refuse("it must be positive");
}

void Axis::read_weights(const Field& field) {
  double sum = 0;
  for (const Field& weight : field.items())
    weights_.push_back(sum += weight.real(Dimension::none, Sign::positive));
  if (weights_.size() != count_) field.refuse(fmt::format("the choice has {} values", count_));
}

bool Axis::takes_words() const {
  return !listed_.empty() && std::ranges::none_of(listed_, [](const SweptValue& value) {
    return value.quantity().has_value();
  });
}

SweptValue Axis::number(std::complex<double> value) const {
  return {{value, first_.dimension, first_.per_length}, is_in_percent_, source_};
}

SweptValue Axis::value(std::size_t index) const {
  if (!listed_.empty()) return listed_[index];
  const double share =
      index == 0 ? 0 : static_cast<double>(index) / static_cast<double>(count_ - 1);
  return number(between(first_.value, second_, share));
}

SweptValue Axis::quantile(double share) const {
  const std::complex<double> first = first_.value;
  switch (form_) {
    case Form::uniform:
      return number(between(first, second_, share));
    case Form::log_uniform:
      return number({between_by_ratio(first.real(), second_.real(), share),
                     between_by_ratio(first.imag(), second_.imag(), share)});
    case Form::normal:
      return number(first + second_ * std::numbers::sqrt2 * boost::math::erf_inv(2 * share - 1));
    default:
      return value(chosen(share));
  }
}

std::size_t Axis::chosen(double share) const {
  const auto index =
      weights_.empty()
          ? static_cast<std::size_t>(share * static_cast<double>(count_))
          : static_cast<std::size_t>(std::ranges::upper_bound(weights_, share * weights_.back()) -
                                     weights_.begin());
  return std::min(count_ - 1, index);
}

std::vector<SweptValue> Axis::trial_values() const {
  if (!listed_.empty()) return listed_;
  if (form_ == Form::normal) return {quantile(0.5)};
  constexpr double uneven = 0.4142;  // Exposes a key that takes only whole numbers.
  if (form_ != Form::range) return {quantile(0), quantile(1), quantile(uneven)};
  return {value(0), value(std::min<std::size_t>(1, count_ - 1)), value(count_ - 1)};
}

}  // namespace bewley
