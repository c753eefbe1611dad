// The members of Observation that gather the evidence for the side on which the fault lies.
#include <algorithm>

#include "locators/observation/observation.hpp"
#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/stretches.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

bool has_tee(const LineLayout& layout) {
  return layout.has(Joint::Kind::branch) || layout.has(Joint::Kind::infeed);
}

}  // namespace

std::optional<bool> Observation::is_fault_on_own_circuit() {
  if (parallel() == nullptr || !analysis(local()).gives_impedance() ||
      analysis(local()).is_distorted() ||
      (analysis(*parallel()).has_phasors() && analysis(*parallel()).is_distorted()))
    return std::nullopt;
  const std::optional<LinePhasors> line = line_phasors();
  return line && line->parallel ? line->parallel->is_fault_on_own_circuit(line->path.local)
                                : std::nullopt;
}

void Observation::compare_currents(const LinePhasors& line, SideEvidence& evidence) {
  const auto is_comparable = [this](End* end) {
    return own_analysis(*end).gives_impedance() && !own_analysis(*end).was_dead;
  };
  const std::optional<PhasorInputs> inputs =
      is_comparable(&local()) && is_comparable(remote()) ? as_plain_line(line) : std::nullopt;
  if (!inputs) return;
  const LineLayout& layout = layout_of(line_);
  const bool is_teed = has_tee(layout);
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

SideEvidence Observation::gather_evidence() {
  SideEvidence evidence{.is_on_own_circuit = is_fault_on_own_circuit()};
  const bool has_remote =
      remote() != nullptr && pairing().refusal.empty() && !pairing().is_doubtful;
  const std::optional<LinePhasors> line = line_phasors();
  const LineLayout& layout = layout_of(line_);
  const bool is_teed = has_tee(layout);
  for (std::size_t k = 0; k < (has_remote ? 2 : 1); ++k) {
    End& end = k == 0 ? local() : *remote();
    const FaultAnalysis& shown = own_analysis(end);
    SideEvidence::End& own = evidence.ends.at(k);
    own.has_own_wave_sensors = end.has_oscillography();
    if (end.waves().unusable_reason().empty() && !wave_refusal(k == 1))
      own.wave_is_forward = end.waves().is_from_line();
    if (own.wave_is_forward && is_reversed_[number_of(end)] && !end.has_oscillography())
      own.wave_is_forward = !*own.wave_is_forward;
    if (!shown.gives_impedance() || ((k == 1 || is_teed) && !pairing().mismatch.empty())) continue;
    own.is_forward = shown.looks_forward();
    own.is_impedance_small =
        line && own.is_forward == false && !line_.has_series_capacitor && !is_teed &&
        !layout.parallel && shown.is_inductive() &&
        std::abs(shown.source_impedance()) <
            (1 - threshold::remainder) * std::abs(line->path.line.aerial.series) * line_.length;
  }
  if (has_remote && line) compare_currents(*line, evidence);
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

}  // namespace bewley
