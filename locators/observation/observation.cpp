#include "locators/observation/observation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/observation/assignment.hpp"
#include "locators/observation/channel_choice.hpp"
#include "locators/observation/route.hpp"
#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/stretches.hpp"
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

Observation::Observation(const EndRecords& local, const EndRecords& remote, const LineData& line)
    : Observation(remote.record != nullptr ? std::vector{local, remote} : std::vector{local},
                  line) {}

// A method may keep references to the samples, so the channels are settled before any method runs.
Observation::Observation(std::vector<EndRecords> records, LineData line)
    : records_(std::move(records)), whole_(std::move(line)) {
  if (!whole_.recorders[0].record) assign_records(whole_, records_);
  line_ = whole_;
  for (const EndRecords& each : records_) ends_.emplace_back(each, whole_);
  is_reversed_.resize(ends_.size());
  choose_channels(local(), remote(), line_);
  const std::optional<ParallelCircuit>& circuit = layout_of(line_).parallel;
  for (End& end : ends_) {
    if (&end != &local() && &end != remote()) choose_channels(end, nullptr, line_);
    if (end.is_long() && !(&end == parallel() && circuit.value().has_only_residual))
      end.check_wiring();
  }
  if (local().is_long() || ends_.size() > 2 || circuit || !layout_of(line_).joints.empty())
    analyse();
}

std::unique_ptr<Observation> Observation::without_checks() const {
  auto other = std::make_unique<Observation>(records_, whole_);
  static_cast<void>(other->side());  // It may reverse the currents.
  other->has_checks_ = false;
  other->side_.reset();
  other->timed_wave_.reset();
  for (End& end : other->ends_) end.waves().accept_any_rate();
  return other;
}

std::size_t Observation::number_of(const End& end) const {
  return static_cast<std::size_t>(
      std::ranges::find(ends_, &end, [](const End& each) { return &each; }) - ends_.begin());
}

std::vector<End*> Observation::ends() {
  std::vector<End*> all{&local()};
  const std::function<void(const LineData&)> add = [&](const LineData& path) {
    if (End* const end = end_at(path.recorders[1])) all.push_back(end);
    for (const Joint& joint : layout_of(path).joints) {
      if (joint.branch) add(*joint.branch);
    }
  };
  add(whole_);
  return all;
}

End* Observation::parallel() {
  const std::optional<ParallelCircuit>& circuit = layout_of(whole_).parallel;
  return circuit ? end_at(circuit->line->recorders[0]) : nullptr;
}

std::string Observation::role_of(const End& end) {
  if (&end == &local()) return "local";
  if (&end == end_at(whole_.recorders[1])) return "remote";
  for (const LineData& route : routes_of(whole_)) {
    if (&end != end_at(route.recorders[1])) continue;
    const std::string& name = route.recorders[1].name;
    return name.empty() || name == "local" || name == "remote"
               ? "end of " + layout_of(route).legs.back().name
               : name;
  }
  return "parallel";
}

const Pairing& Observation::pairing() {
  if (!pairing_) pairing_ = pair_up(ends_, whole_);
  return *pairing_;
}

void Observation::analyse() {
  if (!analyses_.empty()) return;
  for (const bool may_change_circuit : {true, false}) {
    find_faults();
    if (faults_.empty()) {
      const LineState* const first = local().first_disturbance();
      examine(first == nullptr ? std::nullopt : std::optional(Fault{first->start, first->end}));
      follow_fault();
    } else {
      select(0);
    }
    if (!may_change_circuit || !prefers_other_circuit()) break;
    line_ = whole_ = other_circuit_of(whole_);
    pairing_.reset();
    faults_.clear();
  }
  while (selected_ + 1 < faults_.size() && side().is_external()) select(selected_ + 1);
  if (selected_ > 0 && side().is_external()) select(0);
}

// If both circuits of a double line are recorded, the methods work on the faulted one.
bool Observation::prefers_other_circuit() {
  const std::optional<ParallelCircuit>& circuit = layout_of(whole_).parallel;
  if (parallel() == nullptr || circuit.value().has_only_residual || !circuit.value().shares_bus[0])
    return false;
  const std::optional<LinePhasors> line = line_phasors();
  if (line && line->parallel) {
    if (const std::optional<double> excess = line->parallel->excess(line->path.local))
      return *excess < -threshold::resolution;
  }
  const auto is_forward = [this](End& end) {
    const std::optional<bool> by_phasors = own_analysis(end).looks_forward();
    return by_phasors || !end.waves().unusable_reason().empty() ? by_phasors
                                                                : end.waves().is_from_line();
  };
  return is_forward(local()) == false && is_forward(*parallel()) == true;
}

// A change that only one end notices still ends the state at both.
void Observation::find_faults() {
  const bool is_paired = pairing().refusal.empty() && pairing().mismatch.empty();
  const std::vector<LineState>& states = local().timeline().states();
  if (states.empty()) return;
  const double shortest = threshold::shortest_state / local().timeline().frequency();
  std::vector<double> changes;
  for (End* const end : ends()) {
    for (std::size_t k = 1; is_paired && end != &local() && k < end->timeline().states().size();
         ++k)
      changes.push_back(end->timeline().states()[k].start - offset_of(*end));
  }
  std::ranges::sort(changes);
  // The faults after an older one have no healthy state to be compared with, until it is cleared.
  std::optional<double> faulted_until;
  bool has_reference = states[0].condition != Verdict::suspect;
  for (const LineState& state : std::span(states).subspan(1)) {
    has_reference = has_reference || state.was_dead;
    if (!has_reference || state.condition == Verdict::open) continue;
    std::vector<double> edges{state.start};
    for (const double edge : changes) {
      if (edge > edges.back() + shortest && edge < state.end - shortest) edges.push_back(edge);
    }
    edges.push_back(state.end);
    for (std::size_t k = 1; k < edges.size(); ++k) {
      const Fault fault{edges[k - 1], edges[k], edges[k - 1] == faulted_until};
      if (state.condition != Verdict::faulted) examine(fault);
      if (state.condition != Verdict::faulted && own_analysis(local()).verdict != Verdict::faulted)
        continue;
      faulted_until = fault.end;
      // A shorter state within a fault is the transition from one state to the next.
      if (!fault.continues || (fault.end - fault.start) * local().timeline().frequency() > 1)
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
  for (End& end : ends_) {
    if (const std::optional<double> inception = own_analysis(end).inception)
      end.aim_waves(*inception, fault == 0);
  }
  follow_fault();
}

void Observation::follow_fault() {
  if (!layout_of(whole_).has(Joint::Kind::branch) || ends().size() < 2 || whole_.wrong_ends) return;
  Route route = choose_route(whole_, ends_, analyses_, end_phasors(0));
  line_ = std::move(route.line);
  route_finding_ = std::move(route.finding);
}

void Observation::examine(std::optional<Fault> fault) {
  static_cast<void>(pairing());  // It may connect the channels in another way.
  if (layout_of(whole_).has(Joint::Kind::branch)) line_ = whole_;
  side_.reset();
  timed_wave_.reset();
  analyses_.clear();
  for (End& end : ends_) {
    Timeline& timeline = end.timeline();
    const double shift = offset_of(end);
    if (timeline.states().empty()) {
      analyses_.emplace_back(end.phasor_terminal(), timeline, line_);
    } else {
      const LineState* const own = end.first_disturbance();
      const bool is_suspect = timeline.states()[0].condition == Verdict::suspect && faults_.empty();
      analyses_.emplace_back(end.phasor_terminal(), timeline,
                             own == nullptr || is_suspect ? timeline.states()[0]
                             : fault ? timeline.part(fault->start + shift, fault->end + shift)
                                     : *own,
                             line_);
    }
  }
  if (parallel() != nullptr || !layout_of(line_).joints.empty()) align_windows();
  for (std::size_t k = 0; k < ends_.size(); ++k) {
    if (is_reversed_[k]) analyses_[k].reverse_currents();
  }
  std::vector<FaultAnalysis*> live;
  for (End* const end : ends()) {
    if (own_analysis(*end).has_phasors() && !own_analysis(*end).was_dead)
      live.push_back(&own_analysis(*end));
  }
  if (live.size() < 2 || live[0] != &own_analysis(local()) || !pairing().refusal.empty()) return;
  const bool is_first = faults_.empty() || (fault && fault->start == faults_[0].start);
  const auto is_faulted = [](const FaultAnalysis* each) {
    return each->verdict == Verdict::faulted;
  };
  if (!is_faulted(live[0]) && !(is_first && std::ranges::any_of(live, is_faulted)) &&
      !shows_differential_current())
    return;
  for (FaultAnalysis* const each : live) each->verdict = Verdict::faulted;
}

// The currents of several records are added or subtracted. They swing, above all with a series
// capacitor, so their phasors must be from the same time.
void Observation::align_windows() {
  const auto is_timed = [this](const End& end) {
    return own_analysis(end).has_phasors() && own_analysis(end).inception;
  };
  if (!is_timed(local())) return;
  double start = -HUGE_VAL;
  double stop = HUGE_VAL;
  for (const End& end : ends_) {
    if (!is_timed(end)) continue;
    const double inception = own_analysis(end).inception.value() - offset_of(end);
    start = std::max(start, inception);
    stop = std::min(stop, inception + own_analysis(end).duration);
  }
  if ((stop - start) * local().timeline().frequency() < 2 * threshold::shortest_state) return;
  const auto [from, to] = local().timeline().window(start, stop);
  for (End& end : ends_) {
    if (is_timed(end))
      own_analysis(end).measure(end.timeline().signals(), from + offset_of(end),
                                to + offset_of(end), line_);
  }
}

EndPhasors Observation::end_phasors(std::size_t window) {
  EndPhasors all(ends_.size());
  for (End& end : ends_) {
    const FaultAnalysis& own = own_analysis(end);
    const bool is_trusted = &end == &local() || &end == parallel() || pairing().mismatch.empty();
    if (is_trusted && own.has_phasors() && window < own.phasors().size())
      all[number_of(end)] = own.phasors()[window];
  }
  return all;
}

std::optional<LinePhasors> Observation::line_phasors() {
  return LinePhasors::of(line_, own_analysis(local()).frequency, end_phasors(0));
}

// A fault of high resistance may look like a load from each end. But a load does not draw current
// from inside the line.
bool Observation::shows_differential_current() {
  const std::optional<LinePhasors> line = line_phasors();
  const std::optional<PhasorInputs> inputs = line ? as_plain_line(*line) : std::nullopt;
  if (!inputs || own_analysis(local()).looks_forward() != true ||
      own_analysis(*remote()).looks_forward() != true)
    return false;
  return !passes_through(*inputs, 1) &&
         size_of(inputs->local.change().current) + size_of(inputs->remote.change().current) >
             2 * std::abs(inputs->line.aerial.shunt) * line_.length *
                 size_of(inputs->local.before.voltage);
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

std::optional<std::string> Observation::fault_kind() {
  const FaultAnalysis& near = analysis(local());
  if (!gives_impedance(near) || near.is_clipped) return std::nullopt;
  const std::optional<LinePhasors> line =
      side().is_internal() && !near.was_dead ? line_phasors() : std::nullopt;
  const std::optional<PhasorInputs> both = line ? as_plain_line(*line) : std::nullopt;
  if (!both) return near.kind.name();
  const Complex rotation = clock_rotation(*both, both->line.length / 2);
  return FaultKind::of(both->local.change().current + rotation * both->remote.change().current)
      .name();
}

std::optional<bool> Observation::is_fault_on_own_circuit() {
  if (parallel() == nullptr || !gives_impedance(analysis(local())) ||
      analysis(local()).is_distorted() ||
      (analysis(*parallel()).has_phasors() && analysis(*parallel()).is_distorted()))
    return std::nullopt;
  const std::optional<LinePhasors> line = line_phasors();
  return line && line->parallel ? line->parallel->is_fault_on_own_circuit(line->path.local)
                                : std::nullopt;
}

const FaultAnalysis& Observation::analysis(End& end) {
  analyse();
  return own_analysis(end);
}

const TimedWave& Observation::timed_wave() {
  if (!timed_wave_) timed_wave_ = time_wave(local().waves(), remote()->waves(), line_, {});
  return *timed_wave_;
}

const Side& Observation::side() {
  analyse();
  if (!side_) weigh_directions();
  return side_.value();
}

SideEvidence Observation::gather_evidence() {
  SideEvidence evidence{.is_on_own_circuit = is_fault_on_own_circuit()};
  const bool has_remote =
      remote() != nullptr && pairing().refusal.empty() && !pairing().is_doubtful;
  const std::optional<LinePhasors> line = line_phasors();
  const LineLayout& layout = layout_of(line_);
  const bool is_teed = layout.has(Joint::Kind::branch) || layout.has(Joint::Kind::infeed);
  for (std::size_t k = 0; k < (has_remote ? 2 : 1); ++k) {
    End& end = k == 0 ? local() : *remote();
    const FaultAnalysis& shown = own_analysis(end);
    SideEvidence::End& own = evidence.ends.at(k);
    own.has_own_wave_sensors = end.has_oscillography();
    if (end.waves().unusable_reason().empty() && !wave_refusal(k == 1))
      own.wave_is_forward = end.waves().is_from_line();
    if (own.wave_is_forward && is_reversed_[number_of(end)] && !end.has_oscillography())
      own.wave_is_forward = !*own.wave_is_forward;
    if (!gives_impedance(shown) || (k == 1 && !pairing().mismatch.empty())) continue;
    own.is_forward = shown.looks_forward();
    own.is_impedance_small =
        line && own.is_forward == false && !line_.has_series_capacitor && !is_teed &&
        !layout.parallel && shown.is_inductive() &&
        std::abs(shown.source_impedance()) <
            (1 - threshold::remainder) * std::abs(line->path.line.aerial.series) * line_.length;
  }
  const auto is_comparable = [this](End* end) {
    return gives_impedance(own_analysis(*end)) && !own_analysis(*end).was_dead;
  };
  const std::optional<PhasorInputs> inputs =
      has_remote && line && is_comparable(&local()) && is_comparable(remote())
          ? as_plain_line(*line)
          : std::nullopt;
  if (inputs) {
    // The polarities on a teed line are settled already. A measured load fits either polarity.
    if (!layout.has(Joint::Kind::load))
      evidence.load_passes = {load_passes_through(*inputs, 1),
                              !is_teed && load_passes_through(*inputs, -1)};
    // A saturated current transformer makes a false differential current.
    const auto is_distorted = [this](End* end) {
      return own_analysis(*end).has_phasors() && own_analysis(*end).is_distorted();
    };
    const bool passes = passes_through(*inputs, 1);
    if (passes || std::ranges::none_of(ends(), is_distorted))
      evidence.fault_current_passes = {passes, !is_teed && passes_through(*inputs, -1)};
    // On such a line, the current may flow out at one end although the fault is on the line.
    if (!passes && evidence.fault_current_passes && evidence.load_passes &&
        (is_teed || layout.has(Joint::Kind::capacitor))) {
      for (SideEvidence::End& own : evidence.ends) {
        if (own.is_forward == false && (*evidence.load_passes)[0]) own.is_forward.reset();
      }
    }
  }
  if (has_remote && timed_wave().refusal.empty() && !wave_refusal(true)) {
    const TimedWave& wave = timed_wave();
    using enum SideEvidence::Timing;
    evidence.timing = !wave.is_at_end ? between : wave.delay > 0 ? at_local_end : at_remote_end;
    if (!evidence.ends[0].wave_is_forward || !evidence.ends[1].wave_is_forward)
      evidence.wave_currents_agree = wave.currents_agree;
    if (!evidence.load_passes && wave.load_passes && !local().has_oscillography() && !is_teed &&
        !layout.has(Joint::Kind::load))
      evidence.load_passes = {*wave.load_passes, !*wave.load_passes};
  }
  return evidence;
}

void Observation::weigh_directions() {
  side_.emplace();
  if (!has_checks_ || no_fault() || open_conductor()) return;
  const WeighedSide weighed = weigh_side(gather_evidence());
  side_ = weighed.side;
  // The first fault settles the polarity for the whole record.
  const std::array both{&local(), remote()};
  for (std::size_t k = 0; k < 2 && both.at(k) != nullptr && selected_ == 0; ++k) {
    if (weighed.reversed.at(k) < 1 - threshold::remainder) continue;
    is_reversed_[number_of(*both.at(k))].flip();
    own_analysis(*both.at(k)).reverse_currents();
    both.at(k)->phasor_terminal().note(
        "the current transformers are reversed; they are taken the other way round");
  }
  if (weighed.one_reversed > threshold::confidence && std::ranges::count(is_reversed_, true) == 0)
    (remote() != nullptr ? *remote() : local())
        .phasor_terminal()
        .note("the current transformers are reversed, here or at the other end");
}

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
  if (!gives_impedance(near)) return refusal_by(near, "");
  if (far.verdict == Verdict::healthy) return unusable("the remote record shows no fault");
  if (!gives_impedance(far)) return refusal_by(far, "at the remote end, ");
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

std::vector<LinePhasors> Observation::phasor_windows(bool of_both_ends) {
  static_cast<void>(side());  // It may reverse the currents.
  std::size_t count = analysis(local()).phasors().size();
  for (const FaultAnalysis& each : analyses_) {
    if (each.has_phasors() &&
        (of_both_ends || remote() == nullptr || &each != &own_analysis(*remote())))
      count = std::min(count, each.phasors().size());
  }
  std::vector<LinePhasors> windows;
  for (std::size_t k = 0; k < count; ++k) {
    EndPhasors phasors = end_phasors(k);
    if (!of_both_ends && remote() != nullptr) phasors[number_of(*remote())].reset();
    windows.push_back(LinePhasors::of(line_, own_analysis(local()).frequency, phasors).value());
    windows.back().is_bypassed =
        k == 0 ? Stretches(windows[0]).is_bypassed() : windows[0].is_bypassed;
  }
  return windows;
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

std::vector<std::string> Observation::findings() {
  std::vector<std::string> all;
  for (const auto speed : {line_.positive.wave_speed(), line_.stated_wave_speed}) {
    if (!speed || *speed <= fastest_credible_wave) continue;
    all.push_back(fmt::format(
        "the line data imply waves at {:.2f} times the speed of light, so its length, reactance, "
        "susceptance or travel time is wrong, or it has a series capacitor",
        *speed / speed_of_light));
  }
  for (End& end : ends_) {
    for (Terminal* const terminal : end.terminals()) {
      const std::optional<double> stated = terminal->record().origin.frequency;
      if (stated && line_.frequency &&
          std::abs(*stated - *line_.frequency) > threshold::frequency_drift &&
          std::abs(end.timeline().frequency() - *stated) > threshold::frequency_drift) {
        terminal->note(fmt::format("the file says {:g} Hz, but the line is at {:g} Hz", *stated,
                                   *line_.frequency));
      }
      std::ranges::copy(terminal->record().warnings, std::back_inserter(all));
      for (const std::string& finding : terminal->findings())
        all.push_back(role_of(end) + ": " + finding);
    }
  }
  return all;
}

}  // namespace bewley
