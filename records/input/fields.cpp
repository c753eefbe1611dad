#include "records/input/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"

namespace bewley {

void Reference::refuse(std::string_view objection) const {
  throw InputError(place, fmt::format("{} is \"{}\", but {}", path, name, objection));
}

void Field::refuse(std::string_view objection) const {
  const std::string value = entry_->kind == Entry::Kind::empty ? "empty" : to_inline_yaml(*entry_);
  throw InputError(
      entry_->place,
      fmt::format("{} is {}, but {}", path_.empty() ? "the file" : path_, value, objection));
}

void Field::lacks(std::string_view what) const {
  throw InputError(entry_->key_place.source ? entry_->key_place : entry_->place,
                   fmt::format("{} needs {}", path_.empty() ? "the file" : path_, what));
}

const std::string& Field::text() const {
  if (entry_->number && entry_->text.empty()) entry_->text = to_inline_yaml(*entry_);
  if (entry_->kind != Entry::Kind::scalar || entry_->text.empty()) refuse("it must be one value");
  return entry_->text;
}

bool Field::flag() const {
  constexpr std::array<std::string_view, 6> words{"false", "true", "no", "yes", "off", "on"};
  return word(words) % 2 == 1;
}

std::int64_t Field::integer(std::int64_t least, std::int64_t most) const {
  const std::string& digits = text();
  std::int64_t value = 0;
  const char* const end = digits.data() + digits.size();
  if (const auto read = std::from_chars(digits.data(), end, value);
      read.ec != std::errc{} || read.ptr != end) {
    const std::optional<double> number = try_number(digits);  // "1e4" and "16.0" are whole too.
    constexpr double exact_integers = 9e15;
    if (!number || *number != std::round(*number) || std::abs(*number) > exact_integers) {
      refuse("it must be a whole number");
    }
    value = std::llround(*number);
  }
  if (value < least && most == std::numeric_limits<std::int64_t>::max()) {
    refuse(fmt::format("it must be at least {}", least));
  }
  if (value < least || value > most) refuse(fmt::format("it must be from {} to {}", least, most));
  return value;
}

Quantity Field::quantity() const {
  if (entry_->number) return *entry_->number;
  try {
    return parse_quantity(text());
  } catch (const QuantityError& error) {
    refuse(error.what());
  }
}

Field Field::with_own_base(std::optional<double> frequency) const {
  PerUnitBase own{base_.power, base_.voltage, frequency.value_or(0)};
  if (const std::optional<Field> stated = find("base")) {
    stated->allow({"power", "voltage"});
    own.power = stated->find_real("power", Dimension::power, Sign::positive).value_or(own.power);
    own.voltage =
        stated->find_real("voltage", Dimension::voltage, Sign::positive).value_or(own.voltage);
  }
  return {*entry_, path_, own};
}

double Field::base_of(Dimension dimension) const {
  if (dimension == Dimension::none) return 1;
  const bool is_reactive =
      dimension == Dimension::inductance || dimension == Dimension::capacitance;
  const bool is_series = dimension == Dimension::resistance || dimension == Dimension::inductance;
  if (!is_reactive && !is_series && dimension != Dimension::conductance &&
      dimension != Dimension::power)
    refuse(fmt::format("that value cannot be in per unit; it must be {}", describe(dimension)));
  if (base_.power == 0) refuse(R"(no "base" gives the power for it)");
  if (dimension == Dimension::power) return base_.power;
  if (base_.voltage == 0) refuse(R"(no "base" gives the voltage for it)");
  if (is_reactive && base_.frequency == 0) refuse(R"(no "frequency" says at which frequency)");
  const double ohms = base_.voltage * base_.voltage / base_.power;
  return (is_series ? ohms : 1 / ohms) / (is_reactive ? full_turn * base_.frequency : 1);
}

// Line sheets give impedances and susceptances in per cent of the base, as well as in per unit.
Quantity Field::quantity_of(Dimension dimension) const {
  const Quantity given = quantity();
  if (given.dimension == dimension) return given;
  const bool is_percent =
      base_.power > 0 && entry_->text.ends_with('%') &&
      (dimension == Dimension::resistance || dimension == Dimension::conductance);
  if (given.dimension == Dimension::per_unit || is_percent)
    return {given.value * base_of(dimension), dimension, given.per_length};
  if (given.dimension != Dimension::none) {
    refuse(fmt::format("that is the wrong unit; it must be {}", describe(dimension)));
  }
  if (given.value != 0.0) refuse(fmt::format("it has no unit; it must be {}", describe(dimension)));
  return given;
}

double Field::real(Dimension dimension, Sign sign) const {
  const Quantity given = quantity_of(dimension);
  if (given.per_length) refuse("that is the wrong unit; it must not be per length");
  if (given.value.imag() != 0) refuse("it must be a real value");
  const double value = given.value.real();
  if (sign == Sign::positive && value <= 0) refuse("it must be positive");
  if (sign == Sign::not_negative && value < 0) refuse("it must not be negative");
  return value;
}

double Field::line_voltage(Sign sign) const {
  if (quantity().dimension != Dimension::per_unit) return real(Dimension::voltage, sign);
  if (base_.voltage == 0) refuse(R"(no "base" gives the voltage for it)");
  return base_.voltage * real(Dimension::none, sign);
}

double Field::positive_in(Dimension dimension) const {
  return real(try_number(text()) ? Dimension::none : dimension, Sign::positive);
}

std::complex<double> Field::impedance() const {
  if (quantity().per_length) refuse("that is the wrong unit; it must not be per length");
  return per_metre(Dimension::resistance, 1);
}

std::complex<double> Field::per_metre(Dimension dimension, double length) const {
  const std::complex<double> value = signed_per_metre(dimension, length);
  if (value.real() < 0 || value.imag() < 0) refuse("it must not be negative");
  return value;
}

std::complex<double> Field::signed_per_metre(Dimension dimension, double length) const {
  const Quantity given = quantity_of(dimension);
  return given.per_length ? given.value : given.value / length;
}

double Field::per_length(Dimension dimension) const {
  const Quantity given = quantity_of(dimension);
  if (!given.per_length)
    refuse(fmt::format("it must be per length, as in {}/km", unit_symbol(dimension)));
  if (given.value.imag() != 0 || given.value.real() <= 0) refuse("it must be real and positive");
  return given.value.real();
}

std::pair<double, double> Field::ratio() const {
  const std::vector<std::string_view> parts =
      split(text(), text().find(':') == std::string::npos ? '/' : ':');
  const auto primary = try_quantity(parts[0]);
  const auto secondary = try_quantity(parts.size() == 1 ? "1" : parts[1]);
  if (parts.size() > 2 || !primary || !secondary || primary->value.real() <= 0 ||
      secondary->value.real() <= 0)
    refuse("it must be a ratio, as in 240 or 1200/5");
  return {primary->value.real(), secondary->value.real()};
}

std::size_t Field::word(std::span<const std::string_view> words) const {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (equal_ignoring_case(text(), words[i])) return i;
  }
  refuse("that is unknown" + suggestion(text(), words));
}

std::vector<Field> Field::items() const {
  if (entry_->kind != Entry::Kind::list) return {*this};
  std::vector<Field> all;
  all.reserve(entry_->children.size());
  for (const Entry& item : entry_->children) all.emplace_back(item, path_, base_);
  return all;
}

void Field::require_map() const {
  if (entry_->kind != Entry::Kind::map) refuse("it must be a map of key: value");
}

Field Field::child(const Entry& entry) const {
  return {entry, path_.empty() ? entry.key : path_ + '.' + entry.key, base_};
}

void Field::allow(std::initializer_list<std::string_view> keys,
                  std::span<const std::string_view> more_keys) const {
  require_map();
  for (const Entry& entry : entry_->children) {
    if (std::ranges::find(keys, entry.key) != keys.end()) continue;
    if (std::ranges::find(more_keys, entry.key) != more_keys.end()) continue;
    std::vector<std::string_view> known(keys);
    known.insert(known.end(), more_keys.begin(), more_keys.end());
    std::string hint = suggestion(entry.key, known);
    if (entry.kind == Entry::Kind::empty && try_quantity(entry.key)) {
      hint = "; inside { } a comma ends a value, so write decimals with a point";
    }
    throw InputError(entry.key_place, fmt::format("unknown key \"{}\"{}{}", entry.key,
                                                  path_.empty() ? "" : " in " + path_, hint));
  }
}

Field Field::operator[](std::string_view key) const {
  require_map();
  const Entry* const entry = entry_->find(key);
  if (entry == nullptr) lacks(fmt::format("the key \"{}\"", key));
  return child(*entry);
}

std::optional<Field> Field::find(std::string_view key) const {
  require_map();
  const Entry* const entry = entry_->find(key);
  if (entry == nullptr || equal_ignoring_case(entry->text, "none")) return std::nullopt;
  return child(*entry);
}

std::optional<double> Field::find_real(std::string_view key, Dimension dimension, Sign sign) const {
  const std::optional<Field> field = find(key);
  if (!field) return std::nullopt;
  return field->real(dimension, sign);
}

std::vector<Field> Field::members() const {
  require_map();
  std::vector<Field> all;
  all.reserve(entry_->children.size());
  for (const Entry& entry : entry_->children) all.emplace_back(entry, entry.key);
  return all;
}

void Field::exclude(std::string_view key, std::string_view other_key) const {
  const std::optional<Field> other = find(other_key);
  if (other && find(key)) {
    other->refuse(fmt::format("\"{0}\" is given too; remove one, or set it to none", key));
  }
}

void Field::check_format(std::int64_t newest) const {
  const std::optional<Field> format = find("format");
  if (format && format->integer(1, std::numeric_limits<std::int64_t>::max()) > newest) {
    format->refuse(fmt::format("this version of Bewley reads up to format {}", newest));
  }
}

}  // namespace bewley
