// Two-ended location by Park's transformation. On axes that turn with the voltage, a healthy line's
// voltages and currents stand still, so a wave is the first surge in the squared difference
// quotient
//
//   ((d[k] - d[k - 1]) / interval)^2,        d = alpha cos(w t + angle) + beta sin(w t + angle).
//
// With dt the local arrival less the remote one, x = (L + v dt) / 2. Arrivals are whole samples,
// and it needs far fewer of them than the other wave methods.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

inline constexpr std::array<std::string_view, 2> park_features{"dt_voltage_s", "dt_current_s"};

/// From the mean of the voltages' dt and the currents', or from `only` one of them.
[[nodiscard]] Estimate locate_park(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
