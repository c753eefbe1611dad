// The places that a train of echoes suggests, each with its likelihood.
#pragma once

#include <vector>

#include "locators/result/belief.hpp"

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

}  // namespace bewley
