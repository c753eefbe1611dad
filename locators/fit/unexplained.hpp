// How much of a record a simulation leaves unexplained: the RMS of the residual beyond the noise,
// as a share of the RMS of what the fault adds to the signals.
#pragma once

#include <algorithm>

#include "locators/fit/view.hpp"

namespace bewley::fit {

/// Each is the larger of the voltages' and the currents'.
struct Unexplained {
  static constexpr double most_fast = 0.25;  ///< Of a fit that follows the echoes.

  double whole = 0;
  /// Of the residual's running median. That leaves out the ringing of other lines and aliased
  /// spikes, which do not move the fitted place. What remains may also be an error of the place.
  double slow = 0;
  double fast = 0;  ///< Of the second differences, which hold the fronts and their echoes.

  /// Only a fault at the right place has the record's echoes, so no other minimum can then be
  /// better.
  [[nodiscard]] bool follows_echoes() const { return fast < most_fast && slow < 0.1; }
  void include(const Unexplained& other) {
    *this = {std::max(other.whole, whole), std::max(other.slow, slow), std::max(other.fast, fast)};
  }
};

/// A loop residual stands for the voltages, as a share of the steady voltage.
[[nodiscard]] Unexplained unexplained_in(const View& view, const Residual& residual,
                                         double frequency);

}  // namespace bewley::fit
