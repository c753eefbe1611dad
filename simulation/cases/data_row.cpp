#include "simulation/cases/data_row.hpp"

#include <fmt/format.h>

#include <cmath>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley {

Place DataRow::place_of(std::size_t index) const {
  return index < values.size() ? Place{place.source, values[index].line, values[index].column}
                               : place;
}

void DataRow::refuse(std::size_t index, std::string_view name, std::string_view objection) const {
  throw InputError(place_of(index),
                   fmt::format("{} is {}, but {}", name,
                               text(index).empty() ? "missing" : text(index), objection));
}

double DataRow::number(std::size_t index, std::string_view name,
                       std::optional<double> usual) const {
  std::string digits = text(index);
  if (digits.empty() && usual) return *usual;
  std::ranges::replace_if(
      digits, [](char letter) { return letter == 'D' || letter == 'd'; },
      'e');  // As Fortran writes it.
  const std::optional<double> value = try_number(digits);
  if (!value) refuse(index, name, "it must be a number");
  constexpr double largest = 1e15;  // No product of a few such values overflows.
  if (std::abs(*value) > largest) refuse(index, name, "that is out of range");
  return std::abs(*value) < 1 / largest ? 0 : *value;
}

double DataRow::positive(std::size_t index, std::string_view name,
                         std::optional<double> usual) const {
  const double value = number(index, name, usual);
  if (value <= 0) refuse(index, name, "it must be positive");
  return value;
}

double DataRow::limit(std::size_t index, std::string_view name, double usual) const {
  const std::string word = lower_case(text(index));
  if (word == "inf" || word == "+inf" || word == "-inf")
    return word[0] == '-' ? -HUGE_VAL : HUGE_VAL;
  return number(index, name, usual);
}

std::int64_t DataRow::whole(std::size_t index, std::string_view name, std::int64_t least,
                            std::int64_t most, std::optional<double> usual) const {
  const double value = number(index, name, usual);
  if (value != std::round(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most))
    refuse(index, name, fmt::format("it must be a whole number from {} to {}", least, most));
  return std::llround(value);
}

}  // namespace bewley
