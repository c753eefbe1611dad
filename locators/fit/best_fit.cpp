#include "locators/fit/best_fit.hpp"

#include <algorithm>
#include <functional>

#include "locators/thresholds/thresholds.hpp"

namespace bewley::fit {
namespace {

// The sharp view holds about this many samples, and at least `least_cycles`. More samples add
// little, because the errors of the model then limit the result.
constexpr double enough_samples = 120;
constexpr double least_cycles = 0.5;
// The smooth view holds all of the fault, with this many rows to a cycle, and at least
// `fewest_rows`.
constexpr double rows_per_cycle = 16;
constexpr Eigen::Index fewest_rows = 20;
// Shares of the signals. A model that leaves less unexplained is close enough.
constexpr double close_enough = 0.03;
// If a sharp fit leaves more at low frequencies, it has followed details that the model lacks.
constexpr double trusted_slow_share = 0.015;

Fit fit_with(const LineData& line, const std::vector<FaultSignals>& ends, Model model,
             const Resolution& resolution) {
  Fit fit{std::make_shared<const Problem>(line, ends, model), resolution};
  if (fit.problem->model == model) fit.minima = search(*fit.problem, resolution);
  return fit;
}

// One figure of a fit's best minimum. It is infinite for a poor fit.
template <class Figure>
double figure_of(const Fit& fit, const Figure& figure) {
  return fit.minima.empty() || fit.minima[0].is_poor() ? HUGE_VAL
                                                       : std::invoke(figure, fit.minima[0]);
}

double whole_share(const Minimum& minimum) { return minimum.unexplained.whole; }
double slow_share(const Minimum& minimum) { return minimum.unexplained.slow; }

bool follows_echoes(const Fit& fit) {
  return !fit.minima.empty() && fit.minima[0].unexplained.follows_echoes();
}

// A scenario's network is kept unless the record is clearly not of that network.
bool confirms_network(const Fit& fit) {
  return fit.problem->network && (follows_echoes(fit) || figure_of(fit, slow_share) < close_enough);
}

// As a share of the line. It is empty unless the smooth fit explains its view.
std::optional<double> gap_between(const Fit& smooth, const Fit& sharp) {
  if (!(figure_of(smooth, slow_share) < close_enough) || sharp.minima.empty()) return std::nullopt;
  const Candidate& own = smooth.minima[0].candidate;
  const Candidate& other = sharp.minima[0].candidate;
  return own.hypothesis.side == other.hypothesis.side
             ? std::abs(own.values.fault.place - other.values.fault.place)
             : HUGE_VAL;
}

// Keeps the fit whose figure is less. Of two poor fits, it keeps the one that explains more.
template <class Figure>
void keep_better(Fit& best, Fit other, const Figure& figure) {
  const auto rank = [&figure](const Fit& fit) {
    return std::pair(figure_of(fit, figure),
                     fit.minima.empty() ? HUGE_VAL : whole_share(fit.minima[0]));
  };
  if (rank(other) < rank(best)) best = std::move(other);
}

Fit sharp_fit(const LineData& line, const std::vector<FaultSignals>& ends, double duration) {
  const Resolution sharp{duration, all_rows};
  Fit best = fit_with(line, ends, Model::network, sharp);
  if (confirms_network(best)) return best;
  keep_better(best, fit_with(line, ends, Model::sources, sharp), &Minimum::uncertainty);
  if (figure_of(best, whole_share) > close_enough)
    keep_better(best, fit_with(line, ends, Model::loop, sharp), &Minimum::uncertainty);
  return best;
}

}  // namespace

Fit best_fit(const LineData& line, const std::vector<FaultSignals>& ends) {
  const FaultSignals& signals = ends[0];
  const double wanted =
      std::max(enough_samples * signals.interval, least_cycles / signals.frequency);
  const double duration = std::min(signals.duration, wanted);
  const Resolution smooth{
      signals.duration,
      std::max(fewest_rows, std::lround(rows_per_cycle * signals.duration * signals.frequency))};

  Fit best = sharp_fit(line, ends, duration);
  // A record of waves is too short to be smoothed.
  if (confirms_network(best) ||
      signals.duration * signals.frequency < 2 * threshold::shortest_state)
    return best;
  const bool misses_slow = figure_of(best, slow_share) > trusted_slow_share;
  if (misses_slow || !follows_echoes(best)) {
    Fit smoothed = fit_with(line, ends, Model::smooth, smooth);
    // The gap between the two places widens the sharp fit's interval. If the gap is more than one
    // standard deviation, the smooth fit replaces the sharp one.
    const std::optional<double> gap = gap_between(smoothed, best);
    const bool contradicts = gap && *gap > smoothed.minima[0].uncertainty() / 2;
    if (gap) best.minima[0].deviation = std::hypot(best.minima[0].deviation, *gap);
    if (contradicts) {
      best = std::move(smoothed);
    } else if (misses_slow) {
      keep_better(best, std::move(smoothed), slow_share);
    }
  }
  // Saturation, an arrester or a series capacitor spoils the later part of a fault more.
  if (const double least = least_cycles / signals.frequency;
      std::isinf(figure_of(best, whole_share)) && duration > least)
    keep_better(best, sharp_fit(line, ends, least), whole_share);

  return best;
}

}  // namespace bewley::fit
