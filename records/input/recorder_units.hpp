// Units as recorders, oscilloscopes and other programs write them in their files: "KV", "kv",
// "Volts", "Amp", "msec", and the same in Russian and Chinese.
#pragma once

#include <optional>
#include <string_view>

#include "records/input/units.hpp"

namespace bewley {

struct RecorderUnit {
  Dimension dimension = Dimension::none;
  double scale = 1;  ///< The SI value of one unit.
};

/// Nothing unless the text is a unit of voltage or of current.
[[nodiscard]] std::optional<RecorderUnit> voltage_or_current_unit(std::string_view text);

/// A unit of voltage or of current, or any other unit that Bewley knows and that is not per length.
[[nodiscard]] std::optional<RecorderUnit> stated_unit(std::string_view text);

/// The seconds in one unit, or nothing if the text is not a unit of time.
[[nodiscard]] std::optional<double> time_unit(std::string_view text);

}  // namespace bewley
