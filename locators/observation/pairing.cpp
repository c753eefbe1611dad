#include "locators/observation/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/one_ended_equation.hpp"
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

void compare_phasors(Pairing& pairing, End& local, End& remote, const LineData& data) {
  const auto first_fault = [&data](End& end) {
    const LineState* const state = end.first_disturbance();
    return state != nullptr ? FaultAnalysis(end.phasor_terminal(), end.timeline(), *state, data)
                            : FaultAnalysis(end.phasor_terminal(), end.timeline(), data);
  };
  const FaultAnalysis near = first_fault(local);
  const FaultAnalysis far = first_fault(remote);
  if (near.inception && far.inception) pairing.offset = *far.inception - *near.inception;
  const std::optional<LongLine> line = LongLine::of(data, near.frequency);
  const auto has_both = [](End& end, const FaultAnalysis& analysis) {
    return end.timeline().unusable_reason().empty() && !analysis.phasors().empty() &&
           !analysis.was_dead;
  };
  if (!line || !has_both(local, near) || !has_both(remote, far)) return;
  const PhasorInputs inputs{*line, near.phasors()[0], far.phasors()[0]};
  if (are_alike(inputs) &&
      (!load_passes_through(inputs, 1) ||
       (load_passes_through(inputs, -1) &&
        is_same_station(local.phasor_terminal().record(), remote.phasor_terminal().record())))) {
    pairing.refusal = one_station;
  } else if (!ends_match(inputs) && !data.has_series_capacitor) {
    blame(pairing, local, remote, inputs, near.kind);
  } else if (near.inception && far.inception) {
    // One fault begins at the same point on the wave at both ends.
    const Complex turn = clock_rotation(inputs, data.length / 2) *
                         std::polar(1.0, -full_turn * near.frequency * pairing.offset);
    if (turn.real() > 0) return;
    pairing.is_doubtful = true;
    remote.phasor_terminal().note(
        "its disturbance begins at another point on the wave than the local one, so it may be "
        "another fault");
  }
}

}  // namespace

void Pairing::qualify(Estimate& estimate) const {
  if (!is_doubtful || estimate.status > Status::ambiguous) return;
  estimate.belief = belief_of(estimate);
  estimate.belief->weaken(0.5);
  estimate.reason += ", if both records show the same fault";
}

Pairing pair_up(End& local, End& remote, const LineData& line) {
  Pairing pairing;
  for (const auto terminal : {&End::terminal, &End::phasor_terminal}) {
    const std::optional<double> days =
        days_between((local.*terminal)().record(), (remote.*terminal)().record());
    if (!days) continue;
    pairing.is_doubtful = true;
    (remote.*terminal)().note(
        fmt::format("it is dated {:.0f} days {} the local record, so it may show another fault",
                    std::abs(*days), *days > 0 ? "after" : "before"));
  }
  if (local.is_long() && remote.is_long() && remote.check_wiring_by(local))
    pairing.is_doubtful = true;
  compare_phasors(pairing, local, remote, line);
  if (pairing.refusal.empty() && are_from_one_end(local.waves(), remote.waves(), line))
    pairing.refusal = one_station;
  if (!pairing.refusal.empty())
    remote.terminal().note("it shows the same signals as the local record, so it is not used");
  return pairing;
}

}  // namespace bewley
