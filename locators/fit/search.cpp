#include "locators/fit/search.hpp"

#include <algorithm>
#include <utility>

#include "locators/fit/kinds.hpp"
#include "locators/fit/prefault.hpp"
#include "locators/fit/priors.hpp"

namespace bewley::fit {
namespace {

using Candidates = std::vector<Candidate>;

constexpr Eigen::Index smoothest_rows = 20;
// Places that differ by less than this share of the line are one minimum.
constexpr double same_place = 0.015;
// A candidate whose cost exceeds the best by this much is dropped. In a rough stage, the costs are
// less certain than in the finest one.
constexpr double rough_margin = 12;
// If more than this share is still unexplained, the search from the first echoes is repeated with
// more starting places. That is needed without an anti-alias filter, because ringing above the
// sampling rate then makes the minima narrower.
constexpr double hardly_explained = 0.3;

constexpr Effort rough{.rounds = 3, .steps = 4, .adjusts_all = false};
constexpr Effort quick{.rounds = 1, .steps = 4, .adjusts_all = false};
constexpr Effort fine{.rounds = 3, .steps = 4};
constexpr Effort thorough{.rounds = 8, .steps = 4};

bool is_same_place(const Candidate& one, const Candidate& other) {
  return one.hypothesis.side == other.hypothesis.side &&
         std::abs(one.values.fault.place - other.values.fault.place) < same_place;
}

// A fault with a stroke of no charge is the same fault, found twice.
bool is_needless_stroke(const Candidate& candidate, const Candidates& better) {
  return candidate.hypothesis.is_stroke && std::ranges::any_of(better, [&](const Candidate& other) {
           return !other.hypothesis.is_stroke && is_same_place(other, candidate);
         });
}

// A fitted stroke can hide small errors of the model. So it counts as a stroke only if its surge is
// at least half of the line's voltage. Otherwise it is a fault to ground.
void drop_weak_stroke(Candidate& candidate, const Problem& problem) {
  if (!candidate.hypothesis.is_stroke) return;
  constexpr double least_share = 0.5;
  FaultUnknowns<double>& fault = candidate.values.fault;
  const double resistance = ohms(fault.resistance);
  // A surge that is shorter than two samples looks like a small shift of the fault's time.
  const double duration = std::max(std::exp(fault.tail), 2 * problem.ends[0].interval);
  const double surge =
      std::abs(fault.charge) / duration * resistance / (1 + 2 * resistance / usual_surge_impedance);
  const double steady =
      voltage_at_fault(problem, Side::on_line, candidate.values, {}).norm() / std::numbers::sqrt3;
  if (surge > least_share * steady) return;
  candidate.hypothesis.is_stroke = false;
  fault.charge = 0;
}

// Keeps the best few of each side, and one of each minimum. The best on the line is always kept.
void keep_best(Candidates& all, std::size_t most) {
  std::ranges::stable_sort(all, {}, &Candidate::cost);
  Candidates kept;
  for (const Candidate& candidate : all) {
    const auto is_same_side = [&candidate](const Candidate& other) {
      return other.hypothesis.side == candidate.hypothesis.side;
    };
    const auto is_same = [&](const Candidate& other) {
      return is_same_place(other, candidate) &&
             other.hypothesis.has_same_kind(candidate.hypothesis);
    };
    const auto earlier = static_cast<std::size_t>(std::ranges::count_if(kept, is_same_side));
    const bool is_first_on_line = earlier == 0 && candidate.hypothesis.side == Side::on_line;
    const bool is_near = candidate.cost < all[0].cost + rough_margin;
    if (std::isfinite(candidate.cost) && (is_first_on_line || is_near) && earlier < most &&
        std::ranges::none_of(kept, is_same) && !is_needless_stroke(candidate, kept))
      kept.push_back(candidate);
  }
  all = std::move(kept);
}

void advance(Candidates& all, Stage& stage, const Effort& effort, std::size_t most) {
  for (Candidate& candidate : all) stage.adjust(candidate, effort);
  keep_best(all, most);
}

Candidate expected(const Problem& problem, const Hypothesis& hypothesis) {
  return {hypothesis, expected_values(problem, hypothesis)};
}

Candidate moved(Candidate candidate, double place, Side side = Side::on_line) {
  candidate.hypothesis.side = side;
  candidate.values.fault.place = place;
  return candidate;
}

// Voltages alone are the same whichever line leads from the bus to the fault.
void add_external(const Problem& problem, Candidates& all) {
  if (all.empty()) return;
  const Candidate best = all[0];
  for (const double place : {0.05, 0.4}) {
    all.push_back(moved(best, place, Side::beyond_remote));
    if (problem.has(0, currents)) all.push_back(moved(best, place, Side::behind_local));
  }
}

Candidates from_smoothed(const Problem& problem, const std::vector<Hypothesis>& kinds,
                         double duration) {
  Stage smoothest(problem, {duration, smoothest_rows});
  Candidates all;
  for (const Hypothesis& kind : kinds)
    smoothest.scale_sources(all.emplace_back(expected(problem, kind)));
  advance(all, smoothest, rough, 3);
  for (const Candidate& candidate : Candidates(all)) {
    for (const double place : {0.05, 0.3, 0.6, 0.9}) all.push_back(moved(candidate, place));
  }
  add_external(problem, all);
  advance(all, smoothest, rough, 3);
  Stage smooth(problem, {duration, 2 * smoothest_rows});
  advance(all, smooth, fine, 2);
  return all;
}

// The places are tried in steps that move the first echo by about half a sample, and the arrivals
// in steps of a quarter. `density` divides both steps.
Candidates from_first_echoes(const Problem& problem, const std::vector<Hypothesis>& kinds,
                             double duration, int density) {
  const double interval = problem.ends[0].interval;
  const double round_trip = 2 * problem.line.travel_time(problem.line.length);
  const double first = std::min(duration, std::max(2 * round_trip, 14 * interval));
  const int places = density * std::clamp(static_cast<int>(2 * round_trip / interval), 6, 30);
  Stage earliest(problem, {first, all_rows});
  Candidates all;
  for (const Hypothesis& kind : kinds) {
    for (int k = 0; k < places; ++k) {
      Candidate best{kind};
      for (int tick = -density; tick < 4 * density; ++tick) {
        const double arrival = (tick + 0.5) / (4 * density);
        Candidate candidate = moved(expected(problem, kind), (k + 0.5) / places);
        for (std::size_t end = 0; end < problem.ends.size(); ++end)
          candidate.values.arrivals.at(end) = arrival * problem.ends[end].interval;
        earliest.scale_sources(candidate);
        earliest.judge(candidate);
        if (candidate.cost < best.cost) best = candidate;
      }
      all.push_back(best);
    }
  }
  keep_best(all, 16);
  advance(all, earliest, quick, 8);
  advance(all, earliest, rough, 5);
  add_external(problem, all);
  for (double length = 2.5 * first; length < duration; length *= 2.5) {
    Stage longer(problem, {length, all_rows});
    advance(all, longer, rough, 3);
  }
  return all;
}

// A line that rings has minima close beside each other, and the search may end in the wrong one.
Candidates neighbours_of(const Candidate& best, Stage& stage) {
  Candidates all;
  for (const double shift : {-0.1, -0.035, 0.035, 0.1}) {
    const double place = best.values.fault.place + shift;
    if (place > 0 && place < 1) all.push_back(moved(best, place));
  }
  advance(all, stage, rough, 2);
  std::erase_if(all, [&best](const Candidate& other) { return is_same_place(other, best); });
  return all;
}

// A standard deviation, as a share of the line. The infeed from the far end makes the fault's
// resistance look larger. If the infeed's angle is wrong, a part of that resistance looks like the
// line's reactance, and moves the place.
double deviation_by_infeed(const Problem& problem, const Candidate& candidate,
                           const Unexplained& left) {
  // rad, one standard deviation. A load of 12 % of the bus's short-circuit power changes the
  // infeed's angle by 0.12 rad, and few loads are larger.
  constexpr double infeed_angle = 0.06;
  const Hypothesis& hypothesis = candidate.hypothesis;
  const bool knows_infeed = problem.network || problem.has(1, currents);
  // A place that comes from the echoes does not depend on the infeed.
  const bool uses_echoes = problem.model < Model::loop && left.follows_echoes();
  if (knows_infeed || uses_echoes || hypothesis.side != Side::on_line || hypothesis.is_stroke)
    return 0;
  const double line = problem.line.omega * problem.line.total(0).inductance;
  const double ground = problem.line.omega * problem.line.total(ground_mode).inductance;
  const double loop = hypothesis.kind.phases == 1 ? (2 * line + ground) / 3 : line;
  const auto& [local, remote] = candidate.values.buses;
  const double place = candidate.values.fault.place;
  const double near = std::exp(local.aerial.reactance) + place * line;
  const auto far = [&](double source) { return std::exp(source) + (1 - place) * line; };
  const double apparent =
      ohms(candidate.values.fault.resistance) * (1 + near / far(remote.aerial.reactance));
  // The fit may find a far source that is much too weak, so its prior sets the least infeed.
  const double expected = expected_values(problem, hypothesis).buses[1].aerial.reactance;
  const double share = near / (near + far(std::min(remote.aerial.reactance, expected)));
  return apparent * share * infeed_angle / loop;
}

// The standard deviation from what the model leaves out, and the record can hardly show.
double unmodelled(const Problem& problem, const Candidate& candidate, const Unexplained& left,
                  double duration) {
  constexpr double line_trap = 0.25e-3;  // H, between the voltage transformer and the line.
  // A share of the distance, for a fault to ground on a double circuit.
  constexpr double of_coupling = 0.07;
  // A share of the distance. The loop equation takes the recorded voltages as they are, so a CCVT's
  // transient and unexplained echoes leak into it. They leak more in less than a cycle.
  constexpr double leakage = 0.015;
  // A share of the distance. A CCVT of a higher quality factor rings for longer, not more strongly.
  constexpr double most_of_ccvt = 0.05;
  const double inductance = problem.line.sections.front().modes[0].inductance * problem.line.length;
  const bool is_coupled = problem.is_coupled && candidate.hypothesis.kind.is_grounded;
  const double of_transients =
      std::hypot(left.follows_echoes() ? leakage * left.fast / Unexplained::most_fast : leakage,
                 std::min(ccvt_quality(candidate.values.sensors[0].ccvt), most_of_ccvt)) /
      std::sqrt(std::min(1.0, duration * problem.ends[0].frequency));
  const double share =
      std::hypot(is_coupled ? of_coupling : 0, problem.model >= Model::loop ? of_transients : 0,
                 candidate.values.length);
  return std::hypot(problem.network ? 0 : line_trap / inductance,
                    share * candidate.values.fault.place,
                    deviation_by_infeed(problem, candidate, left));
}

}  // namespace

bool Minimum::is_poor() const {
  constexpr double most_slow = 0.2;
  constexpr double most_whole = 0.5;
  return !(unexplained.slow < most_slow && unexplained.whole < most_whole);
}

std::vector<Minimum> search(const Problem& problem, const Resolution& resolution) {
  const std::vector<Hypothesis> kinds = plausible_kinds(problem.ends[0], resolution.duration);
  Stage finest(problem, resolution);
  Candidates all;
  const auto add = [&](Candidates more) {
    advance(more, finest, fine, 3);
    all.insert(all.end(), more.begin(), more.end());
    keep_best(all, 3);
  };
  add(from_smoothed(problem, kinds, resolution.duration));
  const auto left = [&] { return all.empty() ? Unexplained{1, 1, 1} : finest.unexplained(all[0]); };
  const bool is_sure = problem.shows_impedance(0) && left().follows_echoes();
  if (!is_sure && problem.model < Model::loop) {
    add(from_first_echoes(problem, kinds, resolution.duration, 1));
    if (!problem.shows_impedance(0) && left().whole > hardly_explained)
      add(from_first_echoes(problem, kinds, resolution.duration, 4));
  }
  const auto on_line = std::ranges::find(
      all, Side::on_line, [](const Candidate& candidate) { return candidate.hypothesis.side; });
  if (on_line != all.end() && !(is_sure && problem.network)) add(neighbours_of(*on_line, finest));
  for (Candidate& candidate : all) drop_weak_stroke(candidate, problem);
  advance(all, finest, thorough, 3);
  std::vector<Minimum> minima;
  for (const Candidate& candidate : all) {
    const Unexplained rest = finest.unexplained(candidate);
    const double of_model = unmodelled(problem, candidate, rest, resolution.duration);
    minima.push_back({candidate, std::hypot(finest.deviation(candidate), of_model), rest});
  }
  return minima;
}

}  // namespace bewley::fit
