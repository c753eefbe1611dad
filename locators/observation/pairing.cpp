#include "locators/observation/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/meeting_point.hpp"
#include "locators/phasors/one_ended_equation.hpp"
#include "locators/phasors/stretches.hpp"
#include "locators/result/decision.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/arrivals.hpp"
#include "locators/waves/clocks.hpp"

namespace bewley {
namespace {

constexpr std::string_view one_station = "both records are from the same end of the line";

// The distances from the two ends add up to the line's length only if the right end is scaled.
// Returns whether the remote end is the suspect one, or nothing if that is not clear.
std::optional<bool> is_remote_suspect(const PhasorInputs& inputs, const FaultKind& kind,
                                      double impedance_ratio) {
  const OneEndedEquation takagi{OneEnded::takagi, kind};
  PhasorInputs reversed{inputs.line, inputs.remote};
  std::ranges::reverse(reversed.line.sections);
  const double length = inputs.line.length;
  const std::optional<double> near = takagi.root_near(inputs, length / 2);
  const std::optional<double> far = takagi.root_near(reversed, length / 2);
  if (!near || !far) return std::nullopt;
  const double if_local = std::abs(*near / impedance_ratio + *far - length);
  const double if_remote = std::abs(*near + *far * impedance_ratio - length);
  if (std::min(if_local, if_remote) > threshold::remainder * std::max(if_local, if_remote))
    return std::nullopt;
  return if_remote < if_local;
}

void blame(Pairing& pairing, End& local, End& remote, const PhasorInputs& inputs,
           const FaultKind& kind) {
  const double voltages = prefault_ratio(inputs, &PointState::voltage);
  const double currents = prefault_ratio(inputs, &PointState::current);
  const bool is_voltage = !(std::abs(std::log(voltages)) < threshold::mismatch / 2);
  const double ratio = is_voltage ? voltages : 1 / currents;
  // An end that shows almost nothing beside the other one has a dead or unused channel.
  const bool is_silent = !(std::abs(std::log(ratio)) < -std::log(threshold::least_current));
  const std::optional<bool> is_remote =
      is_silent ? (is_voltage ? voltages : currents) > 1 : is_remote_suspect(inputs, kind, ratio);
  pairing.mismatch = fmt::format(
      "the two ends' {} do not match before the fault; {}", is_voltage ? "voltages" : "currents",
      is_remote ? fmt::format("the {} ones are suspect", *is_remote ? "remote" : "local")
                : "either end may be wrong");
  if (is_remote != true)
    pairing.ratio_error = std::clamp(std::max(ratio, 1 / ratio) - 1, threshold::mismatch, 1.0);
  (is_remote == false ? local : remote)
      .phasor_terminal()
      .note(fmt::format(
          "its {} before the fault do not match the other end's, {}; check the "
          "channels and the ratios, and for a tap",
          is_voltage ? "voltages" : "currents",
          is_remote ? "and this end is the suspect one" : "and either end may be wrong"));
}

FaultAnalysis first_fault_of(End& end, const LineData& line) {
  const LineState* const state = end.first_disturbance();
  return state != nullptr ? FaultAnalysis(end.phasor_terminal(), end.timeline(), *state, line)
                          : FaultAnalysis(end.phasor_terminal(), end.timeline(), line);
}

void reverse_currents(End& end, WindowPhasors& phasors) {
  end.phasor_terminal().rewire(Measurand::current, {.signs = {-1, -1, -1}});
  end.phasor_terminal().note(
      "the current transformers are reversed; they are taken the other way round");
  phasors.scale(&PointState::current, -1);
}

// V: how well a fault on any branch fits. It is zero if the fault's current passes through.
double least_misfit(const LineData& line, double frequency, const EndPhasors& phasors) {
  double least = HUGE_VAL;
  for (const LineData& route : routes_of(line)) {
    const std::optional<LinePhasors> own = LinePhasors::of(route, frequency, phasors);
    if (!own || !own->has_remote) continue;
    const std::optional<PhasorInputs> plain = as_plain_line(*own);
    if (!plain || passes_through(*plain, 1)) return 0;
    for (const MeetingPoint& point : meeting_points({&*own, 1}).points)
      least = std::min(least, point.misfit);
  }
  return least;
}

// On a line with joints, the load adds up with few choices of the polarities. If several do, the
// reversed end is the only one that sees the fault behind it. An end without load fits either way.
// Current seldom leaves there in an internal fault, so it is reversed unless that fits far worse.
void check_polarities(std::deque<End>& ends, const LineData& line,
                      std::span<const FaultAnalysis> analyses, EndPhasors& phasors) {
  const double frequency = analyses[line.recorders[0].record.value()].frequency;
  const auto adds_up = [&](const EndPhasors& tried) {
    const std::optional<LinePhasors> whole = LinePhasors::of(line, frequency, tried);
    const std::optional<PhasorInputs> plain = whole ? as_plain_line(*whole) : std::nullopt;
    return !plain || (load_passes_through(*plain, 1) && ends_match(*plain));
  };
  const auto reversed_at = [&phasors](std::size_t end) {
    EndPhasors tried = phasors;
    tried[end].value().scale(&PointState::current, -1);
    return tried;
  };
  const bool fits_as_given = adds_up(phasors);
  std::vector<std::size_t> suspects;
  std::vector<std::size_t> backward;
  for (std::size_t k = 0; k < phasors.size(); ++k) {
    if (!phasors[k]) continue;
    if (!fits_as_given && adds_up(reversed_at(k))) suspects.push_back(k);
    if (analyses[k].looks_forward() == false) backward.push_back(k);
  }
  if (backward.size() == 1 && adds_up(reversed_at(backward[0])) &&
      (!fits_as_given || (layout_of(line).has(Joint::Kind::branch) &&
                          least_misfit(line, frequency, reversed_at(backward[0])) <
                              2 * least_misfit(line, frequency, phasors))))
    suspects = backward;
  if (suspects.size() == 1) reverse_currents(ends[suspects[0]], phasors[suspects[0]].value());
}

// Two circuits between the same buses carry the load in the same direction.
void check_parallel_polarity(std::deque<End>& ends, const LineData& line, double frequency,
                             EndPhasors& phasors) {
  const std::optional<LinePhasors> whole = LinePhasors::of(line, frequency, phasors);
  if (!whole || !whole->parallel || !whole->parallel->shares_far_bus) return;
  const ThreePhase& own = whole->path.local.before.current;
  if (size_of(own + whole->parallel->phasors.before.current) >= threshold::remainder * size_of(own))
    return;
  const std::size_t other = layout_of(line).parallel.value().line->recorders[0].record.value();
  reverse_currents(ends[other], phasors[other].value());
}

void compare_ends(Pairing& pairing, End& local, End& remote, const LinePhasors& whole,
                  const FaultAnalysis& near, const LineData& line) {
  const bool is_teed = layout_of(line).has(Joint::Kind::branch);
  const std::optional<PhasorInputs> plain = as_plain_line(whole);
  const bool has_unknown_capacitor =
      line.has_series_capacitor && !whole.has(Joint::Kind::capacitor);
  const PhasorInputs& recorded = whole.path;
  const double offset = pairing.offsets[line.recorders[1].record.value()];
  if (!is_teed && are_alike(recorded) &&
      (!load_passes_through(plain.value_or(recorded), 1) ||
       (load_passes_through(recorded, -1) &&
        is_same_station(local.phasor_terminal().record(), remote.phasor_terminal().record())))) {
    pairing.refusal = one_station;
  } else if (plain && is_teed && !(ends_match(*plain) && load_passes_through(*plain, 1))) {
    pairing.mismatch = "the ends do not match before the fault; any of them may be wrong";
    local.phasor_terminal().note(
        "its voltages or currents before the fault do not match those of the other ends; "
        "check the channels, the ratios and the branches");
  } else if (plain && !ends_match(*plain) && !has_unknown_capacitor) {
    blame(pairing, local, remote, *plain, near.kind);
  } else if (near.inception && remote.first_disturbance() != nullptr) {
    // One fault begins at the same point on the wave at both ends.
    const Complex turn = clock_rotation(recorded, line.length / 2) *
                         std::polar(1.0, -full_turn * near.frequency * offset);
    if (turn.real() > 0 || !whole.joints.empty()) return;
    pairing.is_doubtful = true;
    remote.phasor_terminal().note(
        "its disturbance begins at another point on the wave than the local one, so it may be "
        "another fault");
  }
}

void compare_phasors(Pairing& pairing, std::deque<End>& ends, const LineData& line) {
  const std::size_t local = line.recorders[0].record.value();
  std::vector<FaultAnalysis> analyses;
  EndPhasors phasors(ends.size());
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const FaultAnalysis& own = analyses.emplace_back(first_fault_of(ends[k], line));
    if (ends[k].timeline().unusable_reason().empty() && !own.phasors().empty() && !own.was_dead)
      phasors[k] = own.phasors()[0];
  }
  const FaultAnalysis& near = analyses[local];
  for (std::size_t k = 0; k < ends.size(); ++k) {
    if (near.inception && analyses[k].inception)
      pairing.offsets[k] = analyses[k].inception.value() - *near.inception;
  }
  if (!layout_of(line).joints.empty()) check_polarities(ends, line, analyses, phasors);
  if (layout_of(line).parallel) check_parallel_polarity(ends, line, near.frequency, phasors);
  const std::optional<LinePhasors> whole = LinePhasors::of(line, near.frequency, phasors);
  if (whole && whole->has_remote)
    compare_ends(pairing, ends[local], ends[line.recorders[1].record.value()], *whole, near, line);
}

}  // namespace

void Pairing::qualify(Estimate& estimate) const {
  if (!is_doubtful || estimate.status > Status::ambiguous) return;
  estimate.belief = belief_of(estimate);
  estimate.belief->weaken(0.5);
  estimate.reason += ", if both records show the same fault";
}

Pairing pair_up(std::deque<End>& ends, const LineData& line) {
  Pairing pairing{.offsets = std::vector<double>(ends.size())};
  if (ends.size() == 1) return pairing;
  End& local = ends[line.recorders[0].record.value()];
  for (End& other : ends) {
    if (&other == &local || &other.phasor_terminal().record() == &local.phasor_terminal().record())
      continue;
    for (const auto terminal : {&End::terminal, &End::phasor_terminal}) {
      const std::optional<double> days =
          days_between((local.*terminal)().record(), (other.*terminal)().record());
      if (!days) continue;
      pairing.is_doubtful = true;
      (other.*terminal)().note(
          fmt::format("it is dated {:.0f} days {} the local record, so it may show another fault",
                      std::abs(*days), *days > 0 ? "after" : "before"));
    }
    if (local.is_long() && other.is_long() && other.check_wiring_by(local))
      pairing.is_doubtful = true;
  }
  compare_phasors(pairing, ends, line);
  const std::optional<std::size_t> far = line.recorders[1].record;
  if (!far) return pairing;
  End& remote = ends[*far];
  if (pairing.refusal.empty() && !layout_of(line).has(Joint::Kind::branch) &&
      are_from_one_end(local.waves(), remote.waves(), line))
    pairing.refusal = one_station;
  if (!pairing.refusal.empty())
    remote.terminal().note("it shows the same signals as the local record, so it is not used");
  return pairing;
}

}  // namespace bewley
