#include "solver/dae/wave_history.hpp"

#include <algorithm>
#include <cmath>

namespace bewley {

WaveHistory::WaveHistory(const DaeSystem& system, const SteadyState& steady)
    : launches_(system.launches), tones_(steady.tones), arrivals_(launches_.size()) {
  for (std::size_t end = 0; end < launches_.size(); end += 2) delays_.push_back(system.delay(end));
}

std::size_t WaveHistory::entries_until(double time) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(times_, time) - times_.begin());
}

void WaveHistory::add(double time, std::span<const double> values, std::span<const double> rates) {
  if (launches_.empty()) return;
  if (times_.size() == times_.capacity()) {
    const std::size_t stale =
        std::max<std::size_t>(1, entries_until(time - std::ranges::max(delays_))) - 1;
    if (2 * stale > times_.size()) {
      times_.erase(times_.begin(), times_.begin() + static_cast<std::ptrdiff_t>(stale));
      entries_.erase(entries_.begin(),
                     entries_.begin() + static_cast<std::ptrdiff_t>(2 * stale * launches_.size()));
    }
  }
  times_.push_back(time);
  for (const std::size_t launch : launches_)
    entries_.insert(entries_.end(), {values[launch], rates[launch]});
}

std::span<const double> WaveHistory::arrivals(double time) {
  if (time == arrivals_time_) return arrivals_;
  arrivals_time_ = time;
  const std::size_t stride = 2 * launches_.size();
  for (std::size_t line = 0; line < delays_.size(); ++line) {
    const double sent = time - delays_[line];
    const std::size_t later = entries_until(sent);
    for (const std::size_t end : {2 * line, 2 * line + 1}) {
      double& arrival = arrivals_[end] = 0;
      if (later == 0) {
        for (const Tone& tone : tones_)
          arrival += (tone.phasors[launches_[end]] * std::polar(1.0, tone.angular_frequency * sent))
                         .real();
        continue;
      }
      const double* const first = &entries_[(later - 1) * stride + 2 * end];
      arrival = first[0];
      if (later == times_.size()) continue;
      const double span = times_[later] - times_[later - 1];
      const double share = (sent - times_[later - 1]) / span;
      const double rise = first[stride] - first[0];
      arrival += share * (rise + (1 - share) * ((1 - share) * (span * first[1] - rise) -
                                                share * (span * first[stride + 1] - rise)));
    }
  }
  return arrivals_;
}

double WaveHistory::longest_step(double time, double least_step) const {
  constexpr std::size_t most_passed = 12;
  double longest = HUGE_VAL;
  for (const double delay : delays_) {
    const std::size_t last = entries_until(time - delay) + most_passed;
    longest = std::min(longest, delay);
    if (last < times_.size())
      longest = std::min(longest, std::max(least_step, times_[last] + delay - time));
  }
  return longest;
}

}  // namespace bewley
