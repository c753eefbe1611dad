#include "locators/waves/echo_scores.hpp"

#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {

void EchoScores::set_candidates(std::vector<EchoCandidate> found, double resolution) {
  std::ranges::sort(found, std::greater{}, &EchoCandidate::likelihood);
  for (const EchoCandidate& candidate : found) {
    const auto is_same = [&](const EchoCandidate& place) {
      return std::abs(place.distance - candidate.distance) <
             resolution + candidate.uncertainty + place.uncertainty;
    };
    const auto same = std::ranges::find_if(candidates, is_same);
    if (same == candidates.end()) {
      candidates.push_back(candidate);
    } else if (candidate.likelihood > (1 - threshold::confidence) * same->likelihood) {
      // Either of two waves that are close together may be the echo.
      same->uncertainty =
          std::max(same->uncertainty, std::abs(same->distance - candidate.distance));
    }
  }
}

Belief EchoScores::belief() const {
  Belief found{{}, next_line};
  double total = next_line + no_echo;
  for (const EchoCandidate& candidate : candidates) {
    total += candidate.likelihood;
    if (candidate.likelihood > threshold::rare_failure * total)
      found.places.push_back({candidate.distance, candidate.uncertainty, candidate.likelihood});
  }
  found.weaken(1 - 1 / total);
  return found;
}

}  // namespace bewley
