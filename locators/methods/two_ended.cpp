#include "locators/methods/two_ended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/meeting_point.hpp"

namespace bewley {
namespace {

// A place just outside its stretch is put just inside, so that it is on the right side of the
// joint.
double place_of(const MeetingPoint& point, const Stretches& stretches) {
  const double inside =
      std::min(1.0, (stretches.end(point.stretch) - stretches.start(point.stretch)) / 2);
  const double length = stretches.start(stretches.size());
  const double start = stretches.start(point.stretch);
  const double end = stretches.end(point.stretch);
  return std::clamp(point.distance, start > 0 ? start + inside : 0,
                    end < length ? end - inside : length);
}

// The error that causes the mismatch also shifts the distance, by an unknown amount.
double uncertainty_of(const MeetingPoint& point, const std::vector<LinePhasors>& windows) {
  const auto method = [&point](const LinePhasors& inputs) {
    const std::optional<MeetingPoint> varied = moved(point, inputs);
    return varied ? std::optional(varied->distance) : std::nullopt;
  };
  return std::hypot(phasor_uncertainty(method, point.distance, windows), 2 * point.mismatch) +
         point.reach;
}

std::string reason_for(const MeetingPoint& point, const Stretches& stretches) {
  if (point.assumed)
    return "between two capacitors whose varistors may conduct, so the interval is wide";
  return stretches.from_both_ends(point.stretch).value().has_unknown()
             ? "where the ends' phasors fit a resistive fault"
             : "where the voltages from the two ends meet";
}

Estimate refusal_without_place(const LinePhasors& line, Observation& observation) {
  if (line.joints.empty())
    return unusable("the two ends' voltages meet nowhere; the records may be of different events");
  Estimate refusal =
      unusable(line.path.line.has_ground
                   ? "the fault may lie between two conducting varistors or two infeeds, where no "
                     "end gives the voltage"
                   : "with a series capacitor or an infeed, a fault to ground needs the line's z0");
  refusal.fault = observation.fault_kind();
  return refusal;
}

}  // namespace

std::optional<Estimate> two_ended_refusal(Observation& observation) {
  if (auto refusal = observation.phasor_refusal(true)) return refusal;
  if (const Side& side = observation.side(); side.is_external())
    return Estimate{Status::external, side.reason};
  if (std::ranges::any_of(observation.ends(),
                          [&](End* end) { return observation.analysis(*end).is_clipped; }))
    return unusable("a channel is clipped during the fault");
  return std::nullopt;
}

Estimate locate_two_ended(Observation& observation) {
  if (const auto refusal = two_ended_refusal(observation)) return *refusal;
  const std::vector<LinePhasors> windows = observation.phasor_windows(true);
  if (std::ranges::any_of(observation.ends(),
                          [&](End* end) { return observation.analysis(*end).was_dead; }))
    return unusable("the line was dead before the fault, so its ends' clocks cannot be matched");
  const Stretches stretches(windows[0]);
  const auto [points, has_blind_stretch, least_misfit] = meeting_points(windows);
  if (points.empty()) return refusal_without_place(windows[0], observation);

  const MeetingPoint& best = points[0];
  const double length = windows[0].path.line.length;
  const double place = place_of(best, stretches);
  double uncertainty = uncertainty_of(best, windows);
  if (has_blind_stretch && best.misfit > excluding_misfit * least_misfit)
    return refusal_without_place(windows[0], observation);
  if (std::abs(best.distance - place) > uncertainty) {
    return doubted(best.distance,
                   fmt::format("current is lost on the line, but the voltages meet at "
                               "{:.1f} km; check the ratios and the line's data",
                               best.distance / 1e3));
  }
  if (uncertainty > length)
    return doubted(best.distance, "the line loses too little current to give a distance");

  Estimate estimate{Status::located, reason_for(best, stretches), place};
  estimate.fault = best.kind.name();
  if (best.resistance) estimate.details.push_back({"resistance_ohm", *best.resistance});
  for (const MeetingPoint& rival : std::span(points).subspan(1)) {
    const double other = place_of(rival, stretches);
    if (std::min(rival.misfit, rival.unexplained_misfit.value_or(HUGE_VAL)) >
            excluding_misfit * std::hypot(best.misfit, least_misfit) ||
        std::abs(other - place) < uncertainty)
      continue;
    estimate.status = Status::ambiguous;
    estimate.reason = "with the series capacitor or the infeed, two places fit the phasors";
    estimate.distance.reset();
    estimate.candidates = {place, other};
    uncertainty = std::max(uncertainty, uncertainty_of(rival, windows));
    break;
  }
  estimate.uncertainty = uncertainty;
  observation.pairing().qualify(estimate);
  return estimate;
}

}  // namespace bewley
