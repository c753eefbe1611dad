// The members of Observation that give the refusals which several methods share.
#include <fmt/format.h>

#include <algorithm>

#include "locators/observation/observation.hpp"
#include "locators/observation/route.hpp"
#include "locators/phasors/both_ends.hpp"

namespace bewley {
namespace {

using Verdict = FaultAnalysis::Verdict;

Estimate refusal_by(const FaultAnalysis& analysis, std::string_view prefix) {
  if (analysis.verdict == Verdict::unknown)
    return not_applicable(std::string(prefix) + analysis.reason);
  const bool is_faulted = analysis.verdict == Verdict::faulted;
  return unusable(std::string(prefix) + (is_faulted ? analysis.unusable_reason : analysis.reason));
}

}  // namespace

std::optional<Estimate> Observation::phasor_refusal(bool of_both_ends) {
  if (of_both_ends && remote() == nullptr)
    return not_applicable("there is no record from the other end");
  if (line_.wrong_ends) return unusable(*line_.wrong_ends);
  const FaultAnalysis& near = analysis(local());
  const FaultAnalysis& far = of_both_ends ? analysis(*remote()) : near;
  if (std::optional<Estimate> healthy = no_fault()) return healthy;
  if (of_both_ends && !pairing().refusal.empty()) return unusable(pairing().refusal);
  if (of_both_ends && !pairing().mismatch.empty()) return unusable(pairing().mismatch);
  if (near.verdict == Verdict::healthy)
    return unusable("only the remote record shows signs of a fault");
  if (!near.gives_impedance()) return refusal_by(near, "");
  if (far.verdict == Verdict::healthy) return unusable("the remote record shows no fault");
  if (!far.gives_impedance()) return refusal_by(far, "at the remote end, ");
  if (std::optional<Estimate> broken = open_conductor()) return broken;
  // On a teed line, an end without a source is usual, and the other ends feed the fault.
  if ((!near.has_infeed || !far.has_infeed) && !(of_both_ends && ends().size() > 2)) {
    return unusable(fmt::format("the {} end feeds no current into the fault",
                                near.has_infeed ? "remote" : "local"));
  }
  if (line_.has_series_capacitor && !layout_of(line_).has(Joint::Kind::capacitor) && has_checks_) {
    Estimate refusal = unusable(
        "the line has a series capacitor, and its data do not say where; add series_capacitors");
    refusal.fault = fault_kind();
    return refusal;
  }
  if (!line_phasors()) return unusable("the line data give no series reactance: add z1, x1 or l1");
  return std::nullopt;
}

// A healthy remote record does not overrule the local one, since it may be from another time.
std::optional<Estimate> Observation::no_fault() {
  if (std::ranges::none_of(ends(), &End::is_long)) return std::nullopt;
  const FaultAnalysis& near = analysis(local());
  const FaultAnalysis& far = remote() != nullptr ? analysis(*remote()) : near;
  const bool is_healthy =
      near.verdict == Verdict::unknown
          ? far.verdict == Verdict::healthy && far.inception
          : near.verdict == Verdict::healthy &&
                (far.verdict == Verdict::healthy || far.verdict == Verdict::unknown);
  if (!is_healthy) return std::nullopt;
  const auto looks_forward = [this](End* end) { return analysis(*end).looks_forward() == true; };
  if (ends().size() > 1 && !has_all_currents(whole_) && std::ranges::all_of(ends(), looks_forward))
    return unusable(
        "a fault of high resistance cannot be told from a new load at the end that is not "
        "recorded");
  return Estimate{Status::no_fault, (near.verdict == Verdict::healthy ? near : far).reason};
}

std::optional<Estimate> Observation::wave_refusal(bool of_both_ends) {
  if (!has_checks_) return std::nullopt;
  const std::vector<End*> all = ends();
  if (line_.wrong_ends) return unusable(*line_.wrong_ends);
  if (std::optional<Estimate> healthy = no_fault()) return healthy;
  if (of_both_ends && !pairing().refusal.empty()) return unusable(pairing().refusal);
  for (End* const end : of_both_ends ? all : std::vector{&local()}) {
    if (!end->waves().unusable_reason().empty() || !end->waves().begins_in_fault(line_)) continue;
    return unusable(
        fmt::format("the {} record begins too late: its first wave is an echo", role_of(*end)));
  }
  const auto is_energising = [this](End* end) {
    return end->waves().unusable_reason().empty() && end->waves().is_energising(line_);
  };
  if (std::ranges::none_of(all, is_energising)) return std::nullopt;
  // An end of a live line may carry no current. A breaker's wave does not start between the ends.
  if (remote() != nullptr && timed_wave().refusal.empty() && !timed_wave().is_at_end)
    return std::nullopt;
  const auto feeds_fault = [this](End* end) {
    return end->waves().unusable_reason().empty() && end->waves().draws_fault_current(line_);
  };
  const auto is_faulted = [this](End* end) { return analysis(*end).verdict == Verdict::faulted; };
  if (std::ranges::any_of(all, is_faulted) || std::ranges::any_of(all, feeds_fault)) {
    return unusable("the line was switched onto a fault, so the first wave is the breaker's");
  }
  return Estimate{
      Status::no_fault,
      "the first wave is that of the line being switched on, and no fault current follows"};
}

std::optional<Estimate> Observation::open_conductor() {
  if (!has_checks_ || remote() == nullptr || !pairing().refusal.empty()) return std::nullopt;
  const FaultAnalysis& near = analysis(local());
  const FaultAnalysis& far = analysis(*remote());
  const std::optional<LongLine> line = LongLine::of(line_, near.frequency);
  if (!line || near.looks_forward() != true || far.looks_forward() != true) return std::nullopt;
  const std::string phases = stopped_phases({*line, near.phasors()[0], far.phasors()[0]});
  if (phases.empty()) return std::nullopt;
  Estimate refusal = unusable(
      "a conductor is open, since its load stops at both ends; the method "
      "locates only short circuits");
  refusal.fault = (phases == "AC" ? "CA" : phases) + "-open";
  return refusal;
}

}  // namespace bewley
