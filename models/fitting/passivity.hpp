// Whether a fitted stretch of line is passive at one frequency, and how to make it so.
//
// With the same voltage at both ends, or opposite ones, an end's admittance is
//
//   Y (1 - H) / (1 + H)   or   Y (1 + H) / (1 - H)
//
// and the stretch is passive if both have a positive real part. On a short stretch, the first is a
// capacitance with next to no loss, so the least error of the fit can make its real part negative.
#pragma once

#include <complex>

namespace bewley {

struct PassivityDeficit {
  double conductance = 0;  ///< S that each end lacks; zero if it is passive.
  double loss_angle = 0;   ///< rad: about the dielectric loss that has the same effect.
};

/// `propagation` is H without its delay, and below 1 in size. `delay_angle` is the angle of that
/// delay, in radians.
[[nodiscard]] PassivityDeficit passivity_deficit(std::complex<double> admittance,
                                                 std::complex<double> propagation,
                                                 double delay_angle);

}  // namespace bewley
