// The likelihood that a fault at each distance, or one on the next line, produced a train of
// echoes.
#pragma once

#include <vector>

#include "locators/result/belief.hpp"
#include "locators/waves/echo_train.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {

struct EchoCandidate {
  double distance = 0;
  double uncertainty = 0;
  double likelihood = 0;  ///< Relative to that of the waves being there by chance.
  int echoes = 0;         ///< The number of echoes that this distance explains.
};

struct EchoScores {
  std::vector<EchoCandidate> candidates;  ///< One for each place, the best first.
  double next_line = 0;                   ///< The likelihood of a fault on a neighbouring line.
  double no_echo = 0;     ///< That of a fault on the line whose echoes are all missed.
  double blind_zone = 0;  ///< m: the uncertainty of a place whose echoes run together.

  /// Keeps the best of the `found` candidates for each place.
  void set_candidates(std::vector<EchoCandidate> found, double resolution);
  [[nodiscard]] Belief belief() const;
};

/// What the first wave shows.
struct EchoPriors {
  /// The probability that the local bus has less impedance than the line, so that it inverts a
  /// voltage wave.
  double low_impedance = 0.5;
  bool is_one_phase = false;   ///< Such a fault lets a large part of each wave pass.
  bool is_reflected = false;   ///< The local bus is seen to reflect.
  bool is_capacitive = false;  ///< It is mainly a capacitance, which delays each echo.
};

[[nodiscard]] EchoScores score_echoes(const EchoTrain& train, const LineData& line,
                                      const EchoPriors& priors);

}  // namespace bewley
