// Quantities as people write them ("0.117 ohm/km", "1.5+15j ohm"), converted once to SI.
#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bewley {

enum class Dimension {
  none,
  voltage,
  current,
  resistance,
  conductance,
  inductance,
  capacitance,
  frequency,
  time,
  length,
  speed,
  angle,  ///< Radians inside.
  power,  ///< W, var and VA alike.
  level,  ///< Decibels.
  flux,
  resistivity,
  per_unit,  ///< A Field converts it with its base.
};

struct Quantity {
  std::complex<double> value;
  Dimension dimension = Dimension::none;
  bool per_length = false;

  friend bool operator==(const Quantity&, const Quantity&) = default;
};

/// Thrown for text that is not a quantity. The message gives the cause; the caller adds the place.
class QuantityError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[nodiscard]] Quantity parse_quantity(std::string_view text);
[[nodiscard]] std::optional<Quantity> try_quantity(std::string_view text);

/// The SI value of one `unit`, such as "kV"; nothing if the unit is unknown.
[[nodiscard]] std::optional<Quantity> try_unit(std::string_view unit);

/// Parses text that is exactly one number, with a point as its decimal mark. Otherwise nothing.
[[nodiscard]] std::optional<double> try_number(std::string_view text);

/// The same for a whole number within bounds; "16.0" is one.
[[nodiscard]] std::optional<std::int64_t> try_whole_number(std::string_view text,
                                                           std::int64_t least, std::int64_t most);

/// The SI symbol: "ohm", "V", "m".
[[nodiscard]] std::string_view unit_symbol(Dimension dimension);
/// For messages: "a length, such as 30 km".
[[nodiscard]] std::string describe(Dimension dimension);
/// Six digits with a fitting prefix, for people: "92 km".
[[nodiscard]] std::string format_quantity(double value, Dimension dimension);
/// The number that would be read back if it were printed with so many significant digits.
[[nodiscard]] double round_to_digits(double value, int digits);
/// Text that parse_quantity reads back to exactly the same value.
[[nodiscard]] std::string format_exactly(const Quantity& quantity);

}  // namespace bewley
