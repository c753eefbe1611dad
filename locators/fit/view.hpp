// One end's signals as one stage of the search sees them: as modes, over a part of the fault, and
// perhaps smoothed. A smooth or short view has wide minima; a sharp and long one has precise ones.
#pragma once

#include "locators/fit/problem.hpp"

namespace bewley::fit {

/// More rows than any view has.
inline constexpr Eigen::Index all_rows = 100000;

struct Resolution {
  double duration = 0;    ///< s from the onset on, at most.
  Eigen::Index rows = 0;  ///< If there are more samples than about these, they are smoothed.
};

/// The three modes of the voltages, and then those of the currents.
using Channels = Eigen::Matrix<double, Eigen::Dynamic, 6>;

[[nodiscard]] inline std::span<double> column(Channels& channels, std::size_t number) {
  return {channels.col(static_cast<Eigen::Index>(number)).data(),
          static_cast<std::size_t>(channels.rows())};
}

/// A simulation less the record.
struct Residual {
  Channels channels;
  /// The first so many voltages are not those at the bus, but those at the fault (LoopEquation).
  Eigen::Index loops = 0;
};

struct View {
  std::size_t end = 0;
  double start = 0;  ///< s after the onset, and so negative.
  double interval = 0;
  double smoothing = 0;           ///< s: the standard deviation of the Gaussian.
  Channels samples;               ///< Zero for a measurand that is not recorded.
  std::array<double, 2> noise{};  ///< RMS, of the voltages and of the currents.
  std::array<bool, 2> has{};
  double steady_voltage = 0;  ///< RMS, of a phase before the fault.

  View(const Problem& problem, std::size_t of_end, const Resolution& resolution);
};

}  // namespace bewley::fit
