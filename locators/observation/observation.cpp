#include "locators/observation/observation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/phasors/both_ends.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Verdict = FaultAnalysis::Verdict;

// On a healthy line, the two ends' phasors at mid-line may differ by these fractions.
constexpr double current_tolerance = 0.15;  // Ratio errors of the current transformers.
constexpr double voltage_tolerance = 0.1;
constexpr double charging_tolerance = 0.5;      // The line's capacitance is seldom well known.
constexpr double resolution_tolerance = 0.005;  // A fault recorder measures load coarsely.

double charging_current(const LongLine& line, const ThreePhase& voltage) {
  return std::abs(line.aerial.shunt) * line.length * size_of(voltage);
}

// In amperes: the uncertainty of the load current that passes through the line.
double load_uncertainty(const PhasorInputs& inputs, const ThreePhase& voltage) {
  return charging_tolerance * charging_current(inputs.line, voltage) +
         resolution_tolerance * size_of(inputs.local.change().current);
}

bool gives_impedance(const FaultAnalysis& analysis) {
  return analysis.verdict == Verdict::faulted && analysis.unusable_reason.empty();
}

Estimate refusal_by(const FaultAnalysis& analysis, std::string_view prefix) {
  if (analysis.verdict == Verdict::healthy) return {Status::no_fault, analysis.reason};
  if (analysis.verdict == Verdict::unknown)
    return not_applicable(std::string(prefix) + analysis.reason);
  const bool is_faulted = analysis.verdict == Verdict::faulted;
  return unusable(std::string(prefix) + (is_faulted ? analysis.unusable_reason : analysis.reason));
}

}  // namespace

End::End(const EndRecords& records, const LineData& line)
    : terminal_(*records.record, records.choice, !line.zero.inductance), waves_(terminal_) {
  if (records.oscillography != nullptr)
    oscillography_.emplace(*records.oscillography, ChannelChoice{}, false);
}

Observation::Observation(const EndRecords& local, const EndRecords& remote, const LineData& line)
    : line_(line), local_(local, line) {
  if (remote.record != nullptr) remote_.emplace(remote, line);
}

std::vector<End*> Observation::ends() {
  return remote_ ? std::vector{&local_, &*remote_} : std::vector{&local_};
}

void Observation::analyse() {
  if (local_.analysis_) return;
  for (End* const end : ends()) end->analysis_.emplace(end->phasor_terminal(), line_);
  compare_verdicts();
  check_polarity();
}

// A fault of high resistance may look like a load from each end. But a load does not draw current
// from inside the line, so a differential current shows the fault.
void Observation::compare_verdicts() {
  if (!remote_) return;
  FaultAnalysis& near = local_.analysis_.value();
  FaultAnalysis& far = remote_->analysis_.value();
  if (!near.has_phasors() || !far.has_phasors() || near.was_dead || far.was_dead) return;
  bool is_fault = near.verdict == Verdict::faulted || far.verdict == Verdict::faulted;
  if (const std::optional<LongLine> line = LongLine::of(line_, near.frequency); line && !is_fault) {
    const double duration = std::min(near.steady_duration, far.steady_duration);
    const PhasorInputs inputs{*line, near.phasors(duration)[0], far.phasors(duration)[0]};
    is_fault = near.looks_forward() && far.looks_forward() && differential_ratio(inputs) > 0.5 &&
               size_of(inputs.local.change().current) + size_of(inputs.remote.change().current) >
                   2 * charging_current(*line, inputs.local.before.voltage);
  }
  if (is_fault) near.verdict = far.verdict = Verdict::faulted;
}

const FaultAnalysis& Observation::analysis(End& end) {
  analyse();
  return end.analysis_.value();
}

const std::optional<std::string>& Observation::external_reason() {
  analyse();
  return external_reason_;
}

void Observation::reverse_currents(End& end) {
  end.analysis_.value().reverse_currents();
  end.phasor_terminal().note(
      "the current transformers are reversed; the phasors take them the other way round");
}

// With one end, a reverse fault is credible only if the impedance in front is at least the line's.
// A smaller impedance means that the current transformers are reversed.
void Observation::check_polarity() {
  if (!phasor_refusal(true)) {
    check_polarity_of_both(phasor_windows(true)[0]);
    compare_loads();
    return;
  }
  const FaultAnalysis& near = analysis(local_);
  if (phasor_refusal(false) || near.was_dead || near.looks_forward()) return;
  constexpr double clearly_less = 0.7;  // The margin covers the errors of one end's phasors.
  if (std::abs(near.source_impedance()) <
      clearly_less * std::abs(phasor_windows(false)[0].line.aerial.series) * line_.length) {
    reverse_currents(local_);
  } else {
    external_reason_ =
        "the fault is behind the recorder, unless its current transformers are reversed";
  }
}

// Before the fault, the load that enters at one end leaves at the other. If the load is too small
// to show the polarity, the through current of an external fault shows it.
void Observation::check_polarity_of_both(const PhasorInputs& inputs) {
  const auto& [line, local, remote] = inputs;
  const ThreePhase near = line.propagate(local.before, line.length / 2).current;
  const ThreePhase far = clock_rotation(inputs, line.length / 2) *
                         line.propagate_back(remote.before, line.length / 2).current;
  const double uncertainty = load_uncertainty(inputs, local.before.voltage);
  const double through_load = size_of(near - far) - size_of(near + far);
  End& first = local_;
  End& second = remote_.value();
  const bool is_first_forward = analysis(first).looks_forward();
  const bool is_second_forward = analysis(second).looks_forward();
  if (through_load < -uncertainty) {
    // One end is reversed. If both still show the same direction, the fault is external.
    if (is_first_forward != is_second_forward) {
      reverse_currents(is_first_forward ? second : first);
      return;
    }
    const auto ratio_with_reversed = [&inputs](FaultPhasors PhasorInputs::*end) {
      PhasorInputs corrected = inputs;
      for (PointState* const state : {&(corrected.*end).before, &(corrected.*end).during})
        state->current = -1.0 * state->current;
      return differential_ratio(corrected);
    };
    if (std::min(ratio_with_reversed(&PhasorInputs::local),
                 ratio_with_reversed(&PhasorInputs::remote)) < current_tolerance) {
      second.phasor_terminal().note(
          "the current transformers are reversed, here or at the local end");
      external_reason_ = "the fault's current passes through the line";
    } else {
      second.phasor_terminal().note(
          "the load does not leave the line as it enters; check the ratios, and for a tap");
      ends_disagree_ = true;
    }
  } else if (differential_ratio(inputs) < current_tolerance) {
    external_reason_ = "the fault's current passes through the line";
  } else if (through_load <= uncertainty || (!is_first_forward && !is_second_forward)) {
    if (!is_first_forward) reverse_currents(first);
    if (!is_second_forward) reverse_currents(second);
  }
}

// A wrong ratio at one end shows before the fault, when both ends see one voltage and one load.
void Observation::compare_loads() {
  if (phasor_refusal(true) || external_reason_ || analysis(local_).was_dead ||
      analysis(remote_.value()).was_dead)
    return;
  const PhasorInputs inputs = phasor_windows(true)[0];
  const auto& [line, local, remote] = inputs;
  const PointState near = line.propagate(local.before, line.length / 2);
  const PointState far = line.propagate_back(remote.before, line.length / 2);
  const Complex rotation = clock_rotation(inputs, line.length / 2);
  const bool voltages_differ =
      size_of(near.voltage - rotation * far.voltage) > voltage_tolerance * size_of(near.voltage);
  const bool currents_differ = size_of(near.current + rotation * far.current) >
                               current_tolerance * (size_of(near.current) + size_of(far.current)) +
                                   load_uncertainty(inputs, near.voltage);
  if (!voltages_differ && !currents_differ) return;
  ends_disagree_ = true;
  remote_.value().phasor_terminal().note(fmt::format(
      "its {} before the fault do not match the local ones; check the ratios, and for a tap",
      voltages_differ ? "voltages" : "currents"));
}

std::optional<Estimate> Observation::phasor_refusal(bool of_both_ends) {
  if (of_both_ends && !remote_) return not_applicable("there is no record from the other end");
  const FaultAnalysis& near = analysis(local_);
  const FaultAnalysis& far = of_both_ends ? analysis(remote_.value()) : near;
  if (is_healthy()) return no_fault();
  if (of_both_ends && ends_disagree_) return unusable("the two ends do not match before the fault");
  if (near.verdict == Verdict::healthy)
    return unusable("only the remote record shows signs of a fault");
  if (!gives_impedance(near)) return refusal_by(near, "");
  if (far.verdict == Verdict::healthy) return unusable("the remote record shows no fault");
  if (!gives_impedance(far)) return refusal_by(far, "at the remote end, ");
  if (line_.has_series_capacitor)
    return unusable("the line has a series capacitor, which its arrester bypasses in part");
  if (!line_.positive.inductance)
    return unusable("the line data give no series reactance: add z1, x1 or l1");
  return std::nullopt;
}

std::vector<PhasorInputs> Observation::phasor_windows(bool of_both_ends) {
  const FaultAnalysis& near = analysis(local_);
  const FaultAnalysis& far = of_both_ends ? analysis(remote_.value()) : near;
  const LongLine line = LongLine::of(line_, near.frequency).value();
  const double duration = std::min(near.steady_duration, far.steady_duration);
  const std::vector<FaultPhasors> local = near.phasors(duration);
  const std::vector<FaultPhasors> remote =
      of_both_ends ? far.phasors(duration) : std::vector<FaultPhasors>(local.size());
  std::vector<PhasorInputs> windows;
  for (std::size_t k = 0; k < std::min(local.size(), remote.size()); ++k)
    windows.push_back({line, local[k], remote[k]});
  return windows;
}

// A healthy remote record does not overrule the local one, since it may be from another time.
bool Observation::is_healthy() {
  const Verdict near = analysis(local_).verdict;
  const Verdict far = remote_ ? analysis(*remote_).verdict : Verdict::unknown;
  if (near == Verdict::unknown)
    return far == Verdict::healthy && analysis(remote_.value()).inception;
  return near == Verdict::healthy && (far == Verdict::healthy || far == Verdict::unknown);
}

Estimate Observation::no_fault() {
  return refusal_by(
      analysis(analysis(local_).verdict == Verdict::healthy ? local_ : remote_.value()), "");
}

std::optional<Estimate> Observation::wave_refusal(bool of_both_ends) {
  const std::vector<End*> all = ends();
  if (is_healthy()) return no_fault();
  for (End* const end : of_both_ends ? all : std::vector{&local_}) {
    if (!end->waves().unusable_reason().empty() || !end->waves().begins_in_fault(line_)) continue;
    return unusable(fmt::format("the {} record begins too late: its first wave is an echo",
                                end == &local_ ? "local" : "remote"));
  }
  const auto is_energising = [this](End* end) {
    return end->waves().unusable_reason().empty() && end->waves().is_energising(line_);
  };
  if (std::ranges::none_of(all, is_energising)) return std::nullopt;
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

std::vector<std::string> Observation::findings() {
  std::vector<std::string> all;
  for (const auto speed : {line_.positive.wave_speed(), line_.stated_wave_speed}) {
    if (!speed || *speed <= fastest_credible_wave) continue;
    all.push_back(fmt::format(
        "the line data imply waves at {:.2f} times the speed of light, so its length, reactance, "
        "susceptance or travel time is wrong, or it has a series capacitor",
        *speed / speed_of_light));
  }
  for (End* const end : ends()) {
    for (Terminal* const terminal :
         {&end->terminal_, end->oscillography_ ? &*end->oscillography_ : nullptr}) {
      if (terminal == nullptr) continue;
      const std::optional<double> stated = terminal->record().origin.frequency;
      if (stated && line_.frequency &&
          std::abs(*stated - *line_.frequency) > grid_frequency_drift &&
          std::abs(analysis(*end).frequency - *stated) > grid_frequency_drift) {
        terminal->note(fmt::format("the file says {:g} Hz, but the line is at {:g} Hz", *stated,
                                   *line_.frequency));
      }
      std::ranges::copy(terminal->record().warnings, std::back_inserter(all));
      for (const std::string& finding : terminal->findings())
        all.push_back((end == &local_ ? "local: " : "remote: ") + finding);
    }
  }
  return all;
}

}  // namespace bewley
