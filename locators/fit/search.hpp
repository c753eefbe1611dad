// Finds the faults that explain the record best.
//
// The misfit of the whole record has many narrow minima along the line, because the line rings. So
// candidates are first adjusted to a view with wide minima, and the best of them go on to finer
// ones. There are two such series of views. One starts from the smoothed record, which shows the
// impedance to the fault. The other starts from the first few echoes, for signals that show
// no impedance.
#pragma once

#include "locators/fit/stage.hpp"

namespace bewley::fit {

struct Minimum {
  Candidate candidate;
  double deviation = 0;  ///< Of the distance, as a share of the line, from the covariance.
  Unexplained unexplained;

  /// Half of a 95 % interval, as a share of the line. An unexplained voltage at low frequencies
  /// may come from a wrong distance, so its share counts as a further standard deviation.
  [[nodiscard]] double uncertainty() const { return 2 * std::hypot(deviation, unexplained.slow); }
  /// Whether it leaves so much unexplained that the record shows something other than this fault.
  [[nodiscard]] bool is_poor() const;
};

/// The minima in a view of this resolution. They are at distinct places, and the best is first.
[[nodiscard]] std::vector<Minimum> search(const Problem& problem, const Resolution& resolution);

}  // namespace bewley::fit
