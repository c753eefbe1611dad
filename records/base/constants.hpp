// Numbers that more than one layer needs, in SI, and the type of a phasor.
#pragma once

#include <complex>
#include <numbers>

namespace bewley {

using Complex = std::complex<double>;

inline constexpr double full_turn = 2 * std::numbers::pi;
inline constexpr double degree = std::numbers::pi / 180;
inline constexpr double kilometre = 1e3;

/// The operator a = exp(j 120 degrees) to this power. In the positive sequence, the phase with this
/// number lags phase A by that angle.
[[nodiscard]] inline Complex phase_turn(std::size_t phase) {
  return std::polar(1.0, full_turn / 3 * static_cast<double>(phase));
}

inline constexpr double speed_of_light = 299'792'458;
/// Rounded data puts an overhead line's waves up to a per cent above the speed of light.
inline constexpr double fastest_credible_wave = 1.01 * speed_of_light;
/// On any overhead line, aerial-mode speed divided by ground-mode speed is at most this.
inline constexpr double highest_speed_ratio = 1.7;

// Defaults, used when neither the line's data nor the record gives a value.
inline constexpr double usual_power_frequency = 50;
inline constexpr double usual_surge_impedance = 350;

}  // namespace bewley
