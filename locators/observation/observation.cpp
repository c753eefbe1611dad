#include "locators/observation/observation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/observation/channel_choice.hpp"
#include "locators/observation/side.hpp"
#include "locators/phasors/both_ends.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Verdict = FaultAnalysis::Verdict;

bool gives_impedance(const FaultAnalysis& analysis) {
  return analysis.verdict == Verdict::faulted && analysis.unusable_reason.empty();
}

Estimate refusal_by(const FaultAnalysis& analysis, std::string_view prefix) {
  if (analysis.verdict == Verdict::unknown)
    return not_applicable(std::string(prefix) + analysis.reason);
  const bool is_faulted = analysis.verdict == Verdict::faulted;
  return unusable(std::string(prefix) + (is_faulted ? analysis.unusable_reason : analysis.reason));
}

}  // namespace

// A method may keep references to the samples, so the channels are settled before any method runs.
Observation::Observation(const EndRecords& local, const EndRecords& remote, const LineData& line)
    : records_{local, remote}, line_(line), local_(local, line_) {
  if (remote.record != nullptr) remote_.emplace(remote, line_);
  choose_channels(local_, this->remote(), line_);
  for (End* const end : ends()) {
    if (end->is_long()) end->check_wiring();
  }
  if (local_.is_long()) analyse();
}

std::unique_ptr<Observation> Observation::without_checks() const {
  auto other = std::make_unique<Observation>(records_[0], records_[1], line_);
  static_cast<void>(other->side());  // It may reverse the currents.
  other->has_checks_ = false;
  other->side_.reset();
  other->timed_wave_.reset();
  for (End* const end : other->ends()) end->waves().accept_any_rate();
  return other;
}

std::vector<End*> Observation::ends() {
  return remote_ ? std::vector{&local_, &*remote_} : std::vector{&local_};
}

const Pairing& Observation::pairing() {
  if (!pairing_) pairing_ = remote_ ? pair_up(local_, *remote_, line_) : Pairing{};
  return *pairing_;
}

void Observation::analyse() {
  if (!analyses_.empty()) return;
  find_faults();
  if (faults_.empty()) {
    const LineState* const first = local_.first_disturbance();
    return examine(first == nullptr ? std::nullopt
                                    : std::optional(Fault{first->start, first->end}));
  }
  select(0);
  while (selected_ + 1 < faults_.size() && side().is_external()) select(selected_ + 1);
  if (selected_ > 0 && side().is_external()) select(0);
}

// A change that only one end notices still ends the state at both.
void Observation::find_faults() {
  const bool has_remote = remote_ && pairing().refusal.empty() && pairing().mismatch.empty();
  const std::vector<LineState>& states = local_.timeline().states();
  if (states.empty()) return;
  const double shortest = threshold::shortest_state / local_.timeline().frequency();
  // The faults after an older one have no healthy state to be compared with, until it is cleared.
  std::optional<double> faulted_until;
  bool has_reference = states[0].condition != Verdict::suspect;
  for (const LineState& state : std::span(states).subspan(1)) {
    has_reference = has_reference || state.was_dead;
    if (!has_reference || state.condition == Verdict::open) continue;
    std::vector<double> edges{state.start};
    for (std::size_t k = 1; has_remote && k < remote_->timeline().states().size(); ++k) {
      const double edge = remote_->timeline().states()[k].start - pairing().offset;
      if (edge > edges.back() + shortest && edge < state.end - shortest) edges.push_back(edge);
    }
    edges.push_back(state.end);
    for (std::size_t k = 1; k < edges.size(); ++k) {
      const Fault fault{edges[k - 1], edges[k], edges[k - 1] == faulted_until};
      if (state.condition != Verdict::faulted) examine(fault);
      if (state.condition != Verdict::faulted && analyses_[0].verdict != Verdict::faulted) continue;
      faulted_until = fault.end;
      // A shorter state within a fault is the transition from one state to the next.
      if (!fault.continues || (fault.end - fault.start) * local_.timeline().frequency() > 1)
        faults_.push_back(fault);
    }
  }
}

const std::vector<Observation::Fault>& Observation::faults() {
  analyse();
  return faults_;
}

std::size_t Observation::selected() {
  analyse();
  return selected_;
}

void Observation::select(std::size_t fault) {
  selected_ = fault;
  examine(faults_.at(fault));
  for (End* const end : ends()) {
    if (const std::optional<double> inception = analysis(*end).inception)
      end->aim_waves(*inception, fault == 0);
  }
}

void Observation::examine(std::optional<Fault> fault) {
  const double offset = pairing().offset;
  side_.reset();
  timed_wave_.reset();
  analyses_.clear();
  for (End* const end : ends()) {
    Timeline& timeline = end->timeline();
    const double shift = end == &local_ ? 0 : offset;
    if (timeline.states().empty()) {
      analyses_.emplace_back(end->phasor_terminal(), timeline, line_);
    } else {
      const LineState* const own = end->first_disturbance();
      const bool is_suspect = timeline.states()[0].condition == Verdict::suspect && faults_.empty();
      analyses_.emplace_back(end->phasor_terminal(), timeline,
                             own == nullptr || is_suspect ? timeline.states()[0]
                             : fault ? timeline.part(fault->start + shift, fault->end + shift)
                                     : *own,
                             line_);
    }
    if (is_reversed_.at(analyses_.size() - 1)) analyses_.back().reverse_currents();
  }
  if (!remote_ || !pairing().refusal.empty() || !analyses_[0].has_phasors() ||
      !analyses_[1].has_phasors() || analyses_[0].was_dead || analyses_[1].was_dead)
    return;
  const bool is_first = faults_.empty() || (fault && fault->start == faults_[0].start);
  if (analyses_[0].verdict == Verdict::faulted ||
      (analyses_[1].verdict == Verdict::faulted && is_first) || shows_differential_current())
    analyses_[0].verdict = analyses_[1].verdict = Verdict::faulted;
}

// A fault of high resistance may look like a load from each end. But a load does not draw current
// from inside the line.
bool Observation::shows_differential_current() {
  const std::optional<LongLine> line = LongLine::of(line_, analyses_[0].frequency);
  if (!line || !pairing().mismatch.empty() || analyses_[0].looks_forward() != true ||
      analyses_[1].looks_forward() != true)
    return false;
  const PhasorInputs inputs{*line, analyses_[0].phasors()[0], analyses_[1].phasors()[0]};
  return !passes_through(inputs, 1) &&
         size_of(inputs.local.change().current) + size_of(inputs.remote.change().current) >
             2 * std::abs(line->aerial.shunt) * line->length * size_of(inputs.local.before.voltage);
}

std::optional<Estimate> Observation::open_conductor() {
  if (!has_checks_ || !remote_ || !pairing().refusal.empty()) return std::nullopt;
  const std::optional<LongLine> line = LongLine::of(line_, analysis(local_).frequency);
  const auto looks_forward = [](const FaultAnalysis& each) { return each.looks_forward() == true; };
  if (!line || !std::ranges::all_of(analyses_, looks_forward)) return std::nullopt;
  const std::string phases =
      stopped_phases({*line, analyses_[0].phasors()[0], analyses_[1].phasors()[0]});
  if (phases.empty()) return std::nullopt;
  Estimate refusal = unusable(
      "a conductor is open, since its load stops at both ends; the method "
      "locates only short circuits");
  refusal.fault = (phases == "AC" ? "CA" : phases) + "-open";
  return refusal;
}

const FaultAnalysis& Observation::analysis(End& end) {
  analyse();
  return analyses_.at(&end == &local_ ? 0 : 1);
}

const TimedWave& Observation::timed_wave() {
  if (!timed_wave_) timed_wave_ = time_wave(local_.waves(), remote_.value().waves(), line_, {});
  return *timed_wave_;
}

const Side& Observation::side() {
  analyse();
  if (!side_) weigh_directions();
  return side_.value();
}

void Observation::weigh_directions() {
  side_.emplace();
  if (!has_checks_ || no_fault() || open_conductor()) return;
  SideEvidence evidence;
  const bool has_remote = remote_ && pairing().refusal.empty() && !pairing().is_doubtful;
  const std::optional<LongLine> line = LongLine::of(line_, analyses_[0].frequency);
  for (std::size_t k = 0; k < (has_remote ? 2 : 1); ++k) {
    End& end = *ends()[k];
    SideEvidence::End& own = evidence.ends.at(k);
    own.has_own_wave_sensors = end.has_oscillography();
    if (end.waves().unusable_reason().empty() && !wave_refusal(k == 1))
      own.wave_is_forward = end.waves().is_from_line();
    if (own.wave_is_forward && is_reversed_.at(k) && !end.has_oscillography())
      own.wave_is_forward = !*own.wave_is_forward;
    if (!gives_impedance(analyses_[k]) || (k == 1 && !pairing().mismatch.empty())) continue;
    own.is_forward = analyses_[k].looks_forward();
    own.is_impedance_small =
        line && own.is_forward == false && !line_.has_series_capacitor &&
        analyses_[k].is_inductive() &&
        std::abs(analyses_[k].source_impedance()) <
            (1 - threshold::remainder) * std::abs(line->aerial.series) * line->length;
  }
  if (has_remote && line && pairing().mismatch.empty() && gives_impedance(analyses_[0]) &&
      gives_impedance(analyses_[1]) && !analyses_[0].was_dead && !analyses_[1].was_dead) {
    const PhasorInputs inputs{*line, analyses_[0].phasors()[0], analyses_[1].phasors()[0]};
    evidence.load_passes = {load_passes_through(inputs, 1), load_passes_through(inputs, -1)};
    // A saturated current transformer makes a false differential current.
    if (passes_through(inputs, 1) || !(analyses_[0].is_distorted() || analyses_[1].is_distorted()))
      evidence.fault_current_passes = {passes_through(inputs, 1), passes_through(inputs, -1)};
  }
  if (has_remote && timed_wave().refusal.empty() && !wave_refusal(true)) {
    const TimedWave& wave = timed_wave();
    using enum SideEvidence::Timing;
    evidence.timing = !wave.is_at_end ? between : wave.delay > 0 ? at_local_end : at_remote_end;
    if (!evidence.ends[0].wave_is_forward || !evidence.ends[1].wave_is_forward)
      evidence.wave_currents_agree = wave.currents_agree;
    if (!evidence.load_passes && wave.load_passes && !local_.has_oscillography())
      evidence.load_passes = {*wave.load_passes, !*wave.load_passes};
  }
  const WeighedSide weighed = weigh_side(evidence);
  side_ = weighed.side;
  // The first fault settles the polarity for the whole record.
  for (std::size_t k = 0; k < analyses_.size() && selected_ == 0; ++k) {
    if (weighed.reversed.at(k) < 1 - threshold::remainder) continue;
    is_reversed_.at(k) = !is_reversed_.at(k);
    analyses_[k].reverse_currents();
    ends()[k]->phasor_terminal().note(
        "the current transformers are reversed; they are taken the other way round");
  }
  if (weighed.one_reversed > threshold::confidence && is_reversed_ == std::array{false, false})
    ends().back()->phasor_terminal().note(
        "the current transformers are reversed, here or at the other end");
}

std::optional<Estimate> Observation::phasor_refusal(bool of_both_ends) {
  if (of_both_ends && !remote_) return not_applicable("there is no record from the other end");
  if (line_.wrong_ends) return unusable(*line_.wrong_ends);
  const FaultAnalysis& near = analysis(local_);
  const FaultAnalysis& far = of_both_ends ? analysis(remote_.value()) : near;
  if (std::optional<Estimate> healthy = no_fault()) return healthy;
  if (of_both_ends && !pairing().refusal.empty()) return unusable(pairing().refusal);
  if (of_both_ends && !pairing().mismatch.empty()) return unusable(pairing().mismatch);
  if (near.verdict == Verdict::healthy)
    return unusable("only the remote record shows signs of a fault");
  if (!gives_impedance(near)) return refusal_by(near, "");
  if (far.verdict == Verdict::healthy) return unusable("the remote record shows no fault");
  if (!gives_impedance(far)) return refusal_by(far, "at the remote end, ");
  if (std::optional<Estimate> broken = open_conductor()) return broken;
  if (!near.has_infeed || !far.has_infeed) {
    return unusable(fmt::format("the {} end feeds no current into the fault",
                                near.has_infeed ? "remote" : "local"));
  }
  if (line_.has_series_capacitor && has_checks_)
    return unusable("the line has a series capacitor, which its arrester bypasses in part");
  if (!line_.positive.inductance)
    return unusable("the line data give no series reactance: add z1, x1 or l1");
  return std::nullopt;
}

std::vector<PhasorInputs> Observation::phasor_windows(bool of_both_ends) {
  static_cast<void>(side());  // It may reverse the currents.
  const std::vector<WindowPhasors>& local = analysis(local_).phasors();
  const LongLine line = LongLine::of(line_, analysis(local_).frequency).value();
  const std::vector<WindowPhasors> remote =
      of_both_ends ? analysis(remote_.value()).phasors() : std::vector<WindowPhasors>(local.size());
  std::vector<PhasorInputs> windows;
  for (std::size_t k = 0; k < std::min(local.size(), remote.size()); ++k)
    windows.push_back({line, local[k], remote[k]});
  return windows;
}

// A healthy remote record does not overrule the local one, since it may be from another time.
std::optional<Estimate> Observation::no_fault() {
  if (std::ranges::none_of(ends(), &End::is_long)) return std::nullopt;
  const FaultAnalysis& near = analysis(local_);
  const FaultAnalysis& far = remote_ ? analysis(*remote_) : near;
  const bool is_healthy =
      near.verdict == Verdict::unknown
          ? far.verdict == Verdict::healthy && far.inception
          : near.verdict == Verdict::healthy &&
                (far.verdict == Verdict::healthy || far.verdict == Verdict::unknown);
  if (!is_healthy) return std::nullopt;
  return Estimate{Status::no_fault, (near.verdict == Verdict::healthy ? near : far).reason};
}

std::optional<Estimate> Observation::wave_refusal(bool of_both_ends) {
  if (!has_checks_) return std::nullopt;
  const std::vector<End*> all = ends();
  if (line_.wrong_ends) return unusable(*line_.wrong_ends);
  if (std::optional<Estimate> healthy = no_fault()) return healthy;
  if (of_both_ends && !pairing().refusal.empty()) return unusable(pairing().refusal);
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
    for (Terminal* const terminal : end->terminals()) {
      const std::optional<double> stated = terminal->record().origin.frequency;
      if (stated && line_.frequency &&
          std::abs(*stated - *line_.frequency) > threshold::frequency_drift &&
          std::abs(end->timeline().frequency() - *stated) > threshold::frequency_drift) {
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
