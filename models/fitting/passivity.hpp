// Tests whether a fitted stretch of line is passive at one frequency, and finds what it lacks.
//
// With equal or with opposite voltages at the two ends, the admittance at one end is
//
//   Y (1 - H) / (1 + H)   or   Y (1 + H) / (1 - H)
//
// and the stretch is passive if both have a positive real part. On a short stretch, the first is an
// almost lossless capacitance, so even a small error of the fit can make its real part negative.
//
// The criterion is that of B. Gustavsen and A. Semlyen, "Enforcing passivity for admittance
// matrices approximated by rational functions", IEEE Trans. Power Systems 16(1), 2001.
#pragma once

#include <complex>

namespace bewley {

struct PassivityDeficit {
  double conductance = 0;  ///< S, needed at each end. Zero if the stretch is passive.
  double loss_angle = 0;   ///< rad. The approximate dielectric loss angle with the same effect.
};

/// `propagation` is H without its delay, and below 1 in size. `delay_angle` is the angle of that
/// delay, in radians.
[[nodiscard]] PassivityDeficit passivity_deficit(std::complex<double> admittance,
                                                 std::complex<double> propagation,
                                                 double delay_angle);

}  // namespace bewley
