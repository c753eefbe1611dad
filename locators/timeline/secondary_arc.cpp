#include "locators/timeline/secondary_arc.hpp"

#include <algorithm>

namespace bewley {
namespace {

// The third harmonic over the fundamental. It is 33 % in a square wave, and a few per cent in a
// healthy network.
constexpr double burning_share = 0.08;
constexpr double clean_share = 0.03;
// The induced voltage over the healthy one. Less is a fault that stays, and more is a bus's
// voltage.
constexpr double lowest_recovery = 0.02;
constexpr double highest_recovery = 0.7;
constexpr double least_burning_cycles = 3;  // A shorter distortion is the transient of the opening.

struct Window {
  double centre = 0;
  double fundamental = 0;
  double third = 0;
  double healthy = 0;  ///< The largest phase's fundamental.
};

}  // namespace

std::optional<double> find_arc_extinction(const Timeline& timeline, std::size_t phase,
                                          double opening, double closing) {
  const Oscillogram& signals = timeline.signals();
  if (!signals.has(Oscillogram::voltages + phase)) return std::nullopt;
  const double cycle = 1 / timeline.frequency();
  constexpr double longest_dead_time = 5;  // s
  const double end =
      std::min({closing - cycle / 4, signals.time().back(), opening + longest_dead_time});
  std::vector<Window> windows;
  for (double centre = opening + least_burning_cycles * cycle; centre + cycle < end;
       centre += cycle / 2) {
    const auto fit = [&](double harmonic) {
      return signals.fit(centre - cycle, centre + cycle, harmonic / cycle, false).state.voltage;
    };
    const ThreePhase fundamental = fit(1);
    windows.push_back({centre, std::abs(fundamental.of.at(phase)), std::abs(fit(3).of.at(phase)),
                       fundamental.largest()});
  }
  const auto last_burning = std::find_if(windows.rbegin(), windows.rend(), [](const Window& each) {
    return each.third > burning_share * each.fundamental;
  });
  if (last_burning == windows.rend() || windows.back().centre < last_burning->centre + 2 * cycle)
    return std::nullopt;
  const bool stays_out = std::all_of(windows.rbegin(), last_burning, [&](const Window& each) {
    return each.centre < last_burning->centre + 1.25 * cycle ||
           each.third < clean_share * each.fundamental;
  });
  const double recovery = windows.back().fundamental / windows.back().healthy;
  if (!stays_out || !(recovery > lowest_recovery && recovery < highest_recovery))
    return std::nullopt;
  return last_burning->centre;
}

}  // namespace bewley
