#include "locators/fit/fit_method.hpp"

#include "locators/fit/reconstruct.hpp"
#include "locators/fit/verdict.hpp"

namespace bewley {
namespace {

std::optional<Estimate> refusal_of(const LineData& line) {
  if (line.feeder) return not_applicable("the line is a feeder, with loads and laterals");
  if (!layout_of(line).joints.empty())
    return not_applicable("the line has equipment or branches on it");
  if (line.has_series_capacitor)
    return unusable("the line has a series capacitor, which its arrester bypasses in part");
  if (!line.positive.inductance)
    return not_applicable("the line data give no series reactance: add z1, x1 or l1");
  return std::nullopt;
}

Estimate estimate_from(const LineData& line, const std::vector<fit::FaultSignals>& ends) {
  const fit::Fit found = fit::best_fit(line, ends);
  Estimate estimate = fit::verdict_of(found);
  if (!found.minima.empty()) estimate.reconstruct = [found] { return fit::reconstruct(found); };
  return estimate;
}

// The other circuit's current shifts the place by up to a third, and the fit is still good. Echoes
// are not shifted.
bool is_misled_by_coupling(const Estimate& estimate, Observation& observation) {
  return layout_of(observation.line()).parallel && observation.has_checks() &&
         estimate.status <= Status::ambiguous && estimate.fault.value_or("").ends_with('G') &&
         !observation.line().network && !observation.local().waves().unusable_reason().empty();
}

Estimate locate_by_fit(Observation& observation, const FitMethod& method) {
  LineData line = observation.line();
  if (!method.uses_network) line.network.reset();
  if (auto refusal = refusal_of(line)) return *std::move(refusal);
  if (std::ranges::any_of(observation.ends(), [](End* end) {
        return end->terminal().record().origin.filter_cycles > 0;
      }))
    return not_applicable("the relay has filtered the samples");
  if (auto refusal = observation.open_conductor()) return *std::move(refusal);
  auto local = fit::find_fault_signals(observation, observation.local(), method.signal);
  if (auto* const refusal = std::get_if<Estimate>(&local)) return std::move(*refusal);
  std::vector ends{std::get<fit::FaultSignals>(std::move(local))};
  const Pairing& pairing = observation.pairing();
  if (pairing.ratio_error > 0) return unusable(pairing.mismatch);
  if (End* const far = observation.remote(); far != nullptr && pairing.refusal.empty() &&
                                             pairing.mismatch.empty() && !pairing.is_doubtful) {
    auto remote = fit::find_fault_signals(observation, *far, method.signal);
    if (auto* const signals = std::get_if<fit::FaultSignals>(&remote))
      ends.push_back(std::move(*signals));
  }
  Estimate estimate = estimate_from(line, ends);
  if (estimate.status != Status::unusable || ends.size() == 1) return estimate;
  // The remote record may be of another event, or have a wrong ratio.
  ends.pop_back();
  Estimate alone = estimate_from(line, ends);
  if (alone.status == Status::unusable) return estimate;
  alone.reason += "; the remote record does not fit, and is left out";
  return alone;
}

}  // namespace

Estimate FitMethod::operator()(Observation& observation) const {
  if (const Side& side = observation.side(); side.is_external())
    return {Status::external, side.reason};
  const std::optional<Estimate> refusal = observation.wave_refusal(false);
  if (refusal && refusal->status != Status::no_fault) return *refusal;
  if (refusal && !observation.analysis(observation.local()).inception) return *refusal;
  // A stroke that causes no flashover leaves the line healthy, and still has a place.
  Estimate estimate = locate_by_fit(observation, *this);
  if (is_misled_by_coupling(estimate, observation))
    return unusable("it has no model of the parallel circuit, which matters for a fault to ground");
  return refusal && (estimate.status != Status::located || estimate.fault != fit::stroke_name)
             ? *refusal
             : estimate;
}

}  // namespace bewley
