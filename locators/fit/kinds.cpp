#include "locators/fit/kinds.hpp"

#include <algorithm>

namespace bewley::fit {
namespace {

// An untransposed line, or a parallel one, puts up to this share of a fault's signals in other
// modes.
constexpr double most_outside = 0.25;
// A kind with more modes is tried only if the simpler ones leave out at least this share.
constexpr double least_left = 0.02;

// The share of the changes, beyond their noise, that lies along these phases. It is the larger of
// the voltages' and the currents'.
double share_until(const FaultSignals& signals, double duration, const Eigen::Vector3d& phases) {
  double share = 0;
  for (const auto& set : signals.sets) {
    constexpr double least_change = 1e-3;  // The voltages of an ideal source show no kind.
    if (!set || set->change.norm() < least_change * set->steady.norm()) continue;
    const auto change = set->change.topRows(
        std::min(set->change.rows(), signals.lead + 1 + std::lround(duration / signals.interval)));
    const double excess = (change * phases.normalized()).squaredNorm() -
                          2 * static_cast<double>(change.rows()) * set->noise * set->noise;
    if (excess > 0) share = std::max(share, std::sqrt(excess) / change.norm());
  }
  return share;
}

}  // namespace

std::vector<Hypothesis> plausible_kinds(const FaultSignals& signals, double duration) {
  const auto share_along = [&](const Eigen::Vector3d& phases) {
    return share_until(signals, duration, phases);
  };
  const double ground = share_along(Eigen::Vector3d::Ones());
  std::vector<Hypothesis> kinds;
  double left_by_one_phase = 1;
  double left_by_two_phases = 1;
  for (std::size_t special = 0; special < 3; ++special) {
    const auto phase = [special](std::size_t offset) -> Eigen::Vector3d {
      return Eigen::Vector3d::Unit(static_cast<Eigen::Index>((special + offset) % 3));
    };
    const double across = share_along(phase(1) - phase(2));
    const double others = std::hypot(ground, share_along(2 * phase(0) - phase(1) - phase(2)));
    if (across < most_outside)
      kinds.insert(kinds.end(), {{{1, special, true}}, {{1, special, true}, true}});
    if (others < most_outside) kinds.push_back({{2, special, false}});
    left_by_one_phase = std::min(left_by_one_phase, across);
    left_by_two_phases = std::min(left_by_two_phases, others);
  }
  if (std::min(left_by_one_phase, left_by_two_phases) < least_left) return kinds;
  if (ground < most_outside) kinds.push_back({{3, 0, false}});
  for (std::size_t special = 0; special < 3 && (ground > 0 || kinds.empty()); ++special)
    kinds.push_back({{2, special, true}});
  return kinds;
}

}  // namespace bewley::fit
