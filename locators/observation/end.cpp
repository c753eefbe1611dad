#include "locators/observation/end.hpp"

#include <algorithm>
#include <cmath>

#include "locators/phasors/wiring.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/clocks.hpp"

namespace bewley {
namespace {

// Phasors that do not stand well above their fit's error, or above `least`, are no evidence.
ThreePhase if_clear(const ThreePhase& phasors, double fit_error, double least = 0) {
  return size_of(phasors.aerial()) > fit_error / threshold::remainder + least ? phasors
                                                                              : ThreePhase{};
}

WiringEvidence voltage_evidence(const LineState& first, const LineState* fault) {
  return {if_clear(first.during.state.voltage, first.during.voltage_fit_error),
          fault == nullptr || fault->condition != LineState::Condition::faulted || fault->was_dead
              ? ThreePhase{}
              : if_clear(fault->change().voltage, fault->before.voltage_fit_error)};
}

}  // namespace

End::End(const EndRecords& records, const LineData& line)
    : line_(&line),
      terminal_(*records.record, records.choice, !line.zero.inductance),
      waves_(terminal_) {
  if (records.oscillography != nullptr)
    oscillography_.emplace(*records.oscillography, records.oscillography_choice, false);
}

std::vector<Terminal*> End::terminals() {
  return oscillography_ ? std::vector{&terminal_, &*oscillography_} : std::vector{&terminal_};
}

Timeline& End::timeline() {
  if (!timeline_ || timeline_->revision() != phasor_terminal().revision())
    timeline_.emplace(phasor_terminal(), *line_);
  return timeline_.value();
}

const LineState* End::first_disturbance() {
  const std::vector<LineState>& states = timeline().states();
  if (states.size() < 2) return nullptr;
  const auto fault =
      std::ranges::find(states, LineState::Condition::faulted, &LineState::condition);
  return fault != states.end() ? &*fault : &states[1];
}

bool End::is_long() {
  const Record& record = phasor_terminal().record();
  return !record.phasors.empty() ||
         (record.time.back() - record.time[0]) * line_->frequency.value_or(usual_power_frequency) >
             1 + threshold::remainder;
}

void End::check_wiring() {
  const std::vector<LineState>& states = timeline().states();
  if (states.empty() || !timeline().signals().has(Oscillogram::currents)) return;
  const LineState* const fault = first_disturbance();
  WiringEvidence reference = voltage_evidence(states[0], fault);
  const WiringEvidence own{
      if_clear(states[0].during.state.current, states[0].during.current_fit_error,
               threshold::least_current * reference.before.balanced() / usual_surge_impedance),
      fault == nullptr ? ThreePhase{}
                       : if_clear(fault->change().current, fault->during.current_fit_error)};
  // Without voltages, the currents must at least be balanced.
  if (size_of(reference.before) == 0 && std::abs(own.before.zero()) > own.before.balanced()) {
    const double sense =
        std::abs(own.before.sequence(1)) < std::abs(own.before.sequence(-1)) ? 1 : -1;
    reference.before = {
        {1, std::polar(1.0, -sense * full_turn / 3), std::polar(1.0, sense * full_turn / 3)}};
  }
  if (unbalance_of(reference.before) > threshold::most_unbalance * reference.before.balanced())
    return;
  if (const std::optional<PhaseConnection> wiring = find_wiring(reference, own)) {
    phasor_terminal().rewire(Measurand::current, *wiring);
    phasor_terminal().note(describe_currents(*wiring));
  }
}

bool End::check_wiring_by(End& other) {
  if (first_disturbance() == nullptr || other.first_disturbance() == nullptr) return false;
  const std::optional<PhaseConnection> wiring =
      find_wiring(voltage_evidence(other.timeline().states()[0], other.first_disturbance()),
                  voltage_evidence(timeline().states()[0], first_disturbance()));
  if (!wiring || wiring->signs != PhaseConnection{}.signs) return false;
  for (const Measurand measurand : {Measurand::voltage, Measurand::current}) {
    if (phasor_terminal().three_phases(measurand) != nullptr)
      phasor_terminal().rewire(measurand, *wiring);
  }
  phasor_terminal().note(
      "its phases are not in the order of the local phases, or it shows another fault; they are "
      "taken in the order " +
      order_of(*wiring));
  return true;
}

// A separate record of waves belongs to the first fault, unless its clock says otherwise.
void End::aim_waves(double inception, bool is_first) {
  const double reach = threshold::settling / timeline().frequency();
  const bool follows_disturbance = inception > timeline().states()[0].end + reach;
  std::optional<double> start;
  if (follows_disturbance) start = inception - reach / 2;
  if (start && oscillography_) {
    const std::optional<double> offset = time_between(oscillography_->record(), terminal_.record());
    const bool overlaps = offset && inception - *offset > terminal_.record().time[0] - reach &&
                          inception - *offset < terminal_.record().time.back();
    start = overlaps ? *start - *offset : is_first ? -HUGE_VAL : HUGE_VAL;
  }
  waves_.begin_at(start.value_or(-HUGE_VAL));
}

}  // namespace bewley
