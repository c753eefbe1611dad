// Two-ended location by Park's transformation: F. V. Lopes et al., "A traveling-wave detection
// method based on Park's transformation for fault locators", IEEE Trans. Power Delivery 28, 2013,
// as applied by M. Otong, Alimuddin and C. Arief, 2017 (docs/papers/cilegon.md).
//
// On axes that rotate with the voltage, a healthy line's voltages and currents are constant. A wave
// arrives at the first surge in
//
//   ((d[k] - d[k - 1]) / interval)^2,        d = alpha cos(w t + angle) + beta sin(w t + angle).
//
// With dt the local arrival minus the remote one, x = (L + v dt) / 2. Arrivals are whole samples.
// The method works at much lower sampling rates than the other wave methods.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

inline constexpr std::array<std::string_view, 2> park_features{"dt_voltage_s", "dt_current_s"};

/// Uses the mean dt of the voltages and the currents, or the dt of `only` one of them.
[[nodiscard]] Estimate locate_park(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
