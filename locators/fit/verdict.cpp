#include "locators/fit/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "locators/thresholds/thresholds.hpp"

namespace bewley::fit {
namespace {

// A rival whose cost is within this of the best has at least a twentieth of its probability.
constexpr double rival_margin = 3;
// A share of the line. Closer to the far bus than this, the model cannot tell on which side of the
// bus a fault is.
constexpr double at_the_bus = 0.05;

double resistance_of(const Candidate& candidate) {
  return std::max(0.0, ohms(candidate.values.fault.resistance));
}

std::string_view signals_of(const Problem& problem) {
  if (!problem.has(0, currents) && !problem.has(1, currents)) return "voltages";
  return problem.has(problem.reference, voltages) ? "voltages and currents" : "currents";
}

std::string basis_of(const Fit& fit) {
  const Problem& problem = *fit.problem;
  return fmt::format("{:.0f} ms of {}{}{}{}", 1e3 * fit.resolution.duration,
                     problem.model == Model::smooth ? "smoothed " : "", signals_of(problem),
                     problem.ends.size() > 1 ? " at both ends" : "",
                     problem.network ? ", in the scenario's network" : "");
}

std::string_view side_text(Side side) {
  return side == Side::behind_local ? "behind the recorder" : "beyond the far bus";
}

std::optional<Estimate> refusal_of(const Problem& problem, const Minimum& best) {
  if (best.is_poor()) {
    return unusable(
        fmt::format("no fault explains the record: the best fit leaves {:.0f} % of it unexplained",
                    100 * best.unexplained.whole));
  }
  if (!problem.network && !problem.shows_impedance(0) && !problem.shows_impedance(1) &&
      !best.unexplained.follows_echoes()) {
    return unusable(fmt::format(
        "{} alone show the place only by their echoes, and no simulation has those echoes",
        signals_of(problem)));
  }
  const double resistance = resistance_of(best.candidate);
  if (best.candidate.hypothesis.kind.phases < 3 || resistance < threshold::heaviest_load)
    return std::nullopt;
  return Estimate{Status::no_fault,
                  fmt::format("the change is balanced, like a load of {:.0f} ohm", resistance)};
}

// A place within the interval of a better one is not a rival.
void add_place(double distance, double uncertainty, Estimate& estimate) {
  const double widest = estimate.uncertainty.value_or(0);
  const auto is_near = [&](double other) { return std::abs(distance - other) < widest; };
  if (std::ranges::any_of(estimate.candidates, is_near)) return;
  estimate.candidates.push_back(distance);
  estimate.uncertainty = std::max(widest, uncertainty);
}

// Only the currents at the far bus tell on which side of it a nearby fault is.
bool is_at_far_bus(const Problem& problem, const Minimum& minimum) {
  return minimum.candidate.hypothesis.side == Side::beyond_remote && !problem.has(1, currents) &&
         minimum.candidate.values.fault.place < std::fmin(minimum.uncertainty(), 1) + at_the_bus;
}

// Adds the places of the best minimum and of its rivals. Returns the side of an external one.
std::optional<Side> add_places(const Fit& fit, Estimate& estimate) {
  const Problem& problem = *fit.problem;
  const double length = problem.line.length;
  std::optional<Side> external;
  for (const Minimum& minimum : fit.minima) {
    const auto& [hypothesis, values, cost] = minimum.candidate;
    if (cost > fit.minima[0].candidate.cost + rival_margin) break;
    const double uncertainty = std::fmin(minimum.uncertainty(), 1);
    if (hypothesis.side == Side::on_line) {
      add_place(problem.distance_of(values), length * uncertainty, estimate);
      continue;
    }
    external = external.value_or(hypothesis.side);
    if (is_at_far_bus(problem, minimum)) add_place(length, length * uncertainty, estimate);
  }
  return external;
}

// The minima's costs are their negative log-likelihoods. An external fault near the far bus may as
// well be on the line, unless the currents at that bus are recorded.
Belief belief_in(const Fit& fit, bool may_be_behind) {
  const Problem& problem = *fit.problem;
  const double length = problem.line.length;
  Belief belief;
  double total = 0;
  for (const Minimum& minimum : fit.minima) {
    const auto& [hypothesis, values, cost] = minimum.candidate;
    const double weight = std::exp(fit.minima[0].candidate.cost - cost);
    const double uncertainty = std::fmin(minimum.uncertainty(), 1);
    const bool is_on_line = hypothesis.side == Side::on_line;
    const bool is_either = is_on_line ? may_be_behind : is_at_far_bus(problem, minimum);
    total += weight;
    if (!is_on_line || is_either) belief.external += is_either ? weight / 2 : weight;
    if (is_on_line || is_either) {
      belief.places.push_back({is_on_line ? problem.distance_of(values) : length,
                               length * uncertainty, is_either ? weight / 2 : weight});
    }
  }
  belief.weaken(1 - 1 / total);
  return belief;
}

Estimate judge_places(const Fit& fit) {
  const Candidate& best = fit.minima[0].candidate;
  Estimate estimate{.status = Status::ambiguous, .fault = best.hypothesis.name()};
  const std::optional<Side> external = add_places(fit, estimate);
  const bool lacks_direction = !fit.problem->has(0, currents) && fit.problem->ends.size() == 1;
  if (external && estimate.candidates.empty()) {
    estimate.status = Status::external;
    estimate.reason = fmt::format("only a fault {} fits ", side_text(*external));
  } else if (external) {
    estimate.reason = fmt::format("a fault {} also fits ", side_text(*external));
  } else if (lacks_direction && fit.problem->network && fit.problem->network->has_other_lines) {
    estimate.reason = "a fault on another line from this bus may also fit ";
  } else if (estimate.candidates.size() > 1) {
    estimate.reason = "several places fit ";
  } else if (estimate.uncertainty > threshold::widest_interval * fit.problem->line.length) {
    estimate.reason = "a wide range of places fits ";
  } else {
    estimate.status = Status::located;
    estimate.distance = std::exchange(estimate.candidates, {}).at(0);
    estimate.reason = "a simulation fits ";
    if (!best.hypothesis.is_stroke) estimate.details = {{"resistance_ohm", resistance_of(best)}};
  }
  estimate.belief = belief_in(fit, estimate.reason.starts_with("a fault on another"));
  estimate.reason += basis_of(fit);
  if (lacks_direction && estimate.distance && !fit.problem->network)
    estimate.reason += ", if the fault is on this line: voltages show no direction";
  return estimate;
}

}  // namespace

Estimate verdict_of(const Fit& fit) {
  if (fit.minima.empty()) return unusable("no simulation comes near the record");
  std::optional<Estimate> refusal = refusal_of(*fit.problem, fit.minima[0]);
  Estimate estimate = refusal ? *std::move(refusal) : judge_places(fit);
  const Candidate& best = fit.minima[0].candidate;
  estimate.guess = best.hypothesis.side == Side::on_line ? fit.problem->distance_of(best.values)
                   : best.hypothesis.side == Side::beyond_remote ? fit.problem->line.length
                                                                 : 0;
  estimate.details.push_back({"unexplained_percent", 100 * fit.minima[0].unexplained.whole});
  return estimate;
}

}  // namespace bewley::fit
