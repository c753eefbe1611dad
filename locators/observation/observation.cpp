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
  is_route_known_ = route.has_evidence;
}

void Observation::examine(std::optional<Fault> fault) {
  static_cast<void>(pairing());  // It may connect the channels in another way.
  if (layout_of(whole_).has(Joint::Kind::branch)) line_ = whole_;
  is_route_known_ = false;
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

std::optional<std::string> Observation::fault_kind() {
  const FaultAnalysis& near = analysis(local());
  if (!near.gives_impedance() || near.is_clipped) return std::nullopt;
  const std::optional<LinePhasors> line =
      side().is_internal() && !near.was_dead ? line_phasors() : std::nullopt;
  const std::optional<PhasorInputs> both = line ? as_plain_line(*line) : std::nullopt;
  if (!both) return near.kind.name();
  const Complex rotation = clock_rotation(*both, both->line.length / 2);
  return FaultKind::of(both->local.change().current + rotation * both->remote.change().current)
      .name();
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
