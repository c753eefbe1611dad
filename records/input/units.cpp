#include "records/input/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

// A unit is factor * 10^power of its SI unit. The power is added to the exponent of the decimal
// text, so that "9.9 ms" and "0.0099 s" are the same double.
struct Unit {
  std::string_view symbol;
  Dimension dimension = Dimension::none;
  bool takes_prefix = false;
  double factor = 1;
  int power = 0;
  bool per_length = false;
};

// The first entry of each dimension is its SI symbol.
constexpr std::array units{
    Unit{"V", Dimension::voltage, true},
    Unit{"A", Dimension::current, true},
    Unit{"ohm", Dimension::resistance, true},
    Unit{"ohms", Dimension::resistance, true},
    Unit{"\u03A9", Dimension::resistance, true},
    Unit{"\u2126", Dimension::resistance, true},
    Unit{"S", Dimension::conductance, true},
    Unit{"mho", Dimension::conductance, true},
    Unit{"H", Dimension::inductance, true},
    Unit{"F", Dimension::capacitance, true},
    Unit{"Hz", Dimension::frequency, true},
    Unit{"s", Dimension::time, true},
    Unit{"m", Dimension::length, true},
    Unit{"mi", Dimension::length, false, 1609.344},
    Unit{"mile", Dimension::length, false, 1609.344},
    Unit{"miles", Dimension::length, false, 1609.344},
    Unit{"ft", Dimension::length, true, 0.3048},
    Unit{"in", Dimension::length, false, 0.0254},
    Unit{"m/s", Dimension::speed},
    Unit{"rad", Dimension::angle},
    Unit{"deg", Dimension::angle, false, degree},
    Unit{"\u00B0", Dimension::angle, false, degree},
    Unit{"W", Dimension::power, true},
    Unit{"VA", Dimension::power, true},
    Unit{"var", Dimension::power, true},
    Unit{"Wb", Dimension::flux, true},
    Unit{"Vs", Dimension::flux, true},
    Unit{"ohm m", Dimension::resistivity, true},
    Unit{"dB", Dimension::level},
    Unit{"pu", Dimension::per_unit},
    Unit{"p.u.", Dimension::per_unit},
    Unit{"%", Dimension::none, false, 1, -2},
};

struct Prefix {
  std::string_view symbol;
  int power;
};

// The first entry of each power is the one printed.
constexpr std::array prefixes{Prefix{"p", -12},     Prefix{"n", -9},      Prefix{"u", -6},
                              Prefix{"\u00B5", -6}, Prefix{"\u03BC", -6}, Prefix{"m", -3},
                              Prefix{"c", -2},      Prefix{"k", 3},       Prefix{"K", 3},
                              Prefix{"M", 6},       Prefix{"G", 9}};

// Letter case matters only in one-letter symbols (S, s). "Ohm", "hz" and "MVAr" are unambiguous.
bool is_spelling_of(const Unit& unit, std::string_view text) {
  if (unit.symbol.size() != text.size()) return false;
  return text.size() > 1 ? equal_ignoring_case(unit.symbol, text) : unit.symbol[0] == text[0];
}

// Units such as mHz and MH are correct SI. In a power system they are almost surely typing errors,
// and wrong by a factor of 10^9.
bool is_likely_typo(const Prefix& prefix, Dimension dimension) {
  if (prefix.symbol == "m") return dimension == Dimension::frequency;
  return prefix.symbol == "M" &&
         (dimension == Dimension::inductance || dimension == Dimension::capacitance ||
          dimension == Dimension::conductance || dimension == Dimension::time);
}

std::optional<Unit> simple_unit(std::string_view text) {
  for (const Unit& unit : units) {
    if (is_spelling_of(unit, text)) return unit;
  }
  for (const Prefix& prefix : prefixes) {
    if (!text.starts_with(prefix.symbol)) continue;
    const std::string_view rest = text.substr(prefix.symbol.size());
    for (const Unit& unit : units) {
      if (!unit.takes_prefix || !is_spelling_of(unit, rest)) continue;
      if (is_likely_typo(prefix, unit.dimension)) {
        throw QuantityError(fmt::format(
            R"("{0}" could be meant as milli (m{1}) or mega (M{1}); write the one that is usual )"
            "here, or give the value in {1}",
            text, unit.symbol));
      }
      Unit scaled = unit;
      scaled.power = prefix.power;
      return scaled;
    }
  }
  return std::nullopt;
}

// "ohm m", "ohm-m", "ohm.m" and their like.
std::optional<Unit> resistivity_unit(std::string_view text) {
  if (!text.ends_with('m')) return std::nullopt;
  text = trim(text.substr(0, text.size() - 1));
  for (const std::string_view sign : {"-", ".", "*", "\u00B7", "\u22C5"}) {
    if (text.ends_with(sign)) text = trim(text.substr(0, text.size() - sign.size()));
  }
  std::optional<Unit> unit = simple_unit(text);
  if (!unit || unit->dimension != Dimension::resistance) return std::nullopt;
  unit->dimension = Dimension::resistivity;
  return unit;
}

Unit parse_unit(std::string_view text) {
  if (text.empty()) return {};
  const std::size_t slash = text.find('/');
  std::optional<Unit> unit = simple_unit(trim(text.substr(0, slash)));
  if (!unit && slash == std::string_view::npos) unit = resistivity_unit(text);
  if (unit && slash == std::string_view::npos) return *unit;
  const std::optional<Unit> divisor = unit ? simple_unit(trim(text.substr(slash + 1))) : unit;
  if (unit && divisor) {
    unit->factor /= divisor->factor;
    unit->power -= divisor->power;
    if (divisor->dimension == Dimension::length && unit->dimension != Dimension::none) {
      unit->per_length = true;
      return *unit;
    }
    if (unit->dimension == Dimension::length && divisor->dimension == Dimension::time) {
      unit->dimension = Dimension::speed;
      return *unit;
    }
  }
  throw QuantityError(fmt::format("\"{}\" is not a known unit (letter case matters)", text));
}

struct Decimal {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  int power = 0;
  bool imaginary = false;

  // Fast path: if the digits and the power of ten are both exact as doubles, their product or
  // quotient is rounded once, and so equals the result of parsing the text.
  [[nodiscard]] std::optional<double> times_ten_to(int exponent) const {
    constexpr std::size_t exact_digits = 15;
    constexpr int exact_powers = 22;
    const int shift = exponent - static_cast<int>(std::min(fraction.size(), exact_digits));
    if (whole.size() + fraction.size() > exact_digits || std::abs(shift) > exact_powers)
      return try_number(
          fmt::format("{}0{}.{}0e{}", negative ? "-" : "", whole, fraction, exponent));
    double digits = 0;
    for (const std::string_view part : {whole, fraction}) {
      for (const char digit : part) digits = 10 * digits + (digit - '0');
    }
    double scale = 1;
    for (int k = 0; k < std::abs(shift); ++k) scale *= 10;
    return (negative ? -1 : 1) * (shift < 0 ? digits / scale : digits * scale);
  }

  [[nodiscard]] double in(const Unit& unit) const {
    const std::optional<double> value = times_ten_to(power + unit.power);
    if (!value || !std::isfinite(*value * unit.factor)) {
      throw QuantityError("the number is out of range");
    }
    return *value * unit.factor;
  }
};

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(digits.size());
  return digits;
}

int take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "e") && !take(rest, "E")) return 0;
  const bool negative = take(rest, "-");
  if (!negative) take(rest, "+");
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) return 0;
  if (digits.size() > 3) throw QuantityError("the number is out of range");
  int power = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), power);
  text = rest;
  return negative ? -power : power;
}

// Reads "-1.5e3", "15j" or "+ j15" from the front of `text`.
std::optional<Decimal> take_decimal(std::string_view& text) {
  std::string_view rest = text;
  const bool negative = take(rest, "-") || take(rest, "\u2212");
  if (!negative) take(rest, "+");
  rest = trim(rest);
  const bool imaginary = take(rest, "j");
  const std::string_view whole = take_digits(rest);
  const bool comma = take(rest, ",");
  const std::string_view fraction = comma || take(rest, ".") ? take_digits(rest) : "";
  if (whole.empty() && fraction.empty()) return std::nullopt;
  if (rest.starts_with(',') || rest.starts_with('.') || (comma && fraction.empty())) {
    throw QuantityError("write the number with one decimal point and no thousands separator");
  }
  if (comma && fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0') {
    throw QuantityError(fmt::format(
        "the comma could mark decimals or thousands; write {0}.{1} or {0}{1}", whole, fraction));
  }
  Decimal number{negative, whole, fraction, take_exponent(rest), imaginary};
  if (!number.imaginary) number.imaginary = take(rest, "j");
  text = trim(rest);
  return number;
}

bool starts_with_sign(std::string_view text) {
  return text.starts_with('+') || text.starts_with('-') || text.starts_with("\u2212");
}

Quantity parse_polar(std::string_view size_text, std::string_view angle_text) {
  const auto refusal = [] { return QuantityError("write a polar value as 53.1 ohm at 86 deg"); };
  if (angle_text.find(" at ") != std::string_view::npos ||
      angle_text.find("\u2220") != std::string_view::npos)
    throw refusal();
  Quantity size = parse_quantity(size_text);
  const Quantity angle = parse_quantity(angle_text);
  if (angle.dimension != Dimension::angle || angle.per_length || angle.value.imag() != 0 ||
      size.value.imag() != 0 || size.value.real() < 0)
    throw refusal();
  size.value = std::polar(size.value.real(), angle.value.real());
  return size;
}

}  // namespace

Quantity parse_quantity(std::string_view text) {
  text = trim(text);
  for (const std::string_view mark : {" at ", "\u2220"}) {
    if (const std::size_t at = text.find(mark); at != std::string_view::npos)
      return parse_polar(text.substr(0, at), text.substr(at + mark.size()));
  }
  const bool bracketed = take(text, "(");
  const std::optional<Decimal> first = take_decimal(text);
  if (!first) throw QuantityError("it does not start with a number");
  std::optional<Decimal> second;
  if (starts_with_sign(text)) {
    second = take_decimal(text);
    if (!second || first->imaginary || !second->imaginary) {
      throw QuantityError("write a complex value as 1.5+15j");
    }
  }
  if (bracketed && !take(text, ")")) throw QuantityError("the bracket is not closed");
  const Unit unit = parse_unit(trim(text));
  std::complex<double> value = first->in(unit);
  if (first->imaginary) value = {0, value.real()};
  if (second) value.imag(second->in(unit));
  return {value, unit.dimension, unit.per_length};
}

std::optional<Quantity> try_quantity(std::string_view text) {
  std::string_view start = trim(text);
  take(start, "(");
  try {
    if (!take_decimal(start)) return std::nullopt;  // Avoids an exception for plain words.
    return parse_quantity(text);
  } catch (const QuantityError&) {
    return std::nullopt;
  }
}

std::optional<Quantity> try_unit(std::string_view unit) {
  const std::optional<Quantity> one = try_quantity(fmt::format("1 {}", unit));
  const bool is_in_si =
      one && one->dimension != Dimension::none && one->dimension != Dimension::per_unit;
  return is_in_si ? one : std::nullopt;
}

std::optional<double> try_number(std::string_view text) {
  if (take(text, "+") && text.starts_with('-')) return std::nullopt;
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || stop != text.data() + text.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::optional<std::int64_t> try_whole_number(std::string_view text, std::int64_t least,
                                             std::int64_t most) {
  const std::optional<double> value = try_number(text);
  if (!value || *value != std::round(*value) || *value < static_cast<double>(least) ||
      *value > static_cast<double>(most)) {
    return std::nullopt;
  }
  return std::llround(*value);
}

std::string_view unit_symbol(Dimension dimension) {
  const auto* const unit = std::ranges::find(units, dimension, &Unit::dimension);
  return dimension == Dimension::none ? "" : unit->symbol;
}

std::string describe(Dimension dimension) {
  switch (dimension) {
    case Dimension::none:
      break;
    case Dimension::voltage:
      return "a voltage, such as 150 kV";
    case Dimension::current:
      return "a current, such as 20 kA";
    case Dimension::resistance:
      return "a resistance or impedance, such as 5 ohm";
    case Dimension::conductance:
      return "a conductance or susceptance, such as 260 uS";
    case Dimension::inductance:
      return "an inductance, such as 1.3 mH";
    case Dimension::capacitance:
      return "a capacitance, such as 9 nF";
    case Dimension::frequency:
      return "a frequency, such as 50 Hz or 1 MHz";
    case Dimension::time:
      return "a time, such as 10 ms";
    case Dimension::length:
      return "a length, such as 30 km";
    case Dimension::speed:
      return "a speed, such as 295000 km/s";
    case Dimension::angle:
      return "an angle, such as 30 deg";
    case Dimension::power:
      return "a power, such as 40 MW, 15 Mvar or 1500 MVA";
    case Dimension::level:
      return "a level, such as 60 dB";
    case Dimension::flux:
      return "a flux linkage, such as 390 Wb";
    case Dimension::resistivity:
      return "a resistivity, such as 100 ohm m";
    case Dimension::per_unit:
      return "a per-unit value, such as 1.05 pu";
  }
  return "a plain number";
}

std::string format_quantity(double value, Dimension dimension) {
  if (dimension == Dimension::none) return fmt::format("{:.6g}", value);
  if (dimension == Dimension::angle) return fmt::format("{:.6g} deg", value / degree);
  if (dimension == Dimension::speed) return fmt::format("{:.7g} km/s", value / 1e3);
  int power = 0;
  if (dimension != Dimension::level && dimension != Dimension::per_unit && value != 0 &&
      std::isfinite(value)) {
    // 999.9999 prints as 1000, and so takes the next prefix.
    constexpr double rounds_up = 1 + 5e-7;
    power = 3 * static_cast<int>(std::floor(std::log10(std::abs(value) * rounds_up) / 3));
    const int most = dimension == Dimension::time ? 0 : dimension == Dimension::length ? 3 : 9;
    power = std::clamp(power, dimension == Dimension::frequency ? 0 : -12, most);
  }
  const auto* const prefix = std::ranges::find(prefixes, power, &Prefix::power);
  return fmt::format("{:.6g} {}{}", value / std::pow(10.0, power),
                     prefix == prefixes.end() ? "" : prefix->symbol, unit_symbol(dimension));
}

double round_to_digits(double value, int digits) {
  std::array<char, 32> text{};
  const auto printed =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, digits - 1);
  std::from_chars(text.data(), printed.ptr, value);
  return value;
}

std::string format_exactly(const Quantity& quantity) {
  std::string text = fmt::format("{}", quantity.value.real());
  if (quantity.value.imag() != 0) text += fmt::format("{:+}j", quantity.value.imag());
  if (quantity.dimension == Dimension::none) return text;
  return fmt::format("{} {}{}", text, unit_symbol(quantity.dimension),
                     quantity.per_length ? "/m" : "");
}

}  // namespace bewley
