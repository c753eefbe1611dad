#include "models/protection/distance_elements.hpp"

namespace bewley::protection {
namespace {

constexpr double low_voltage = 0.05;  // Of the nominal voltage. Below it, the memory polarises.
constexpr double memory_time = 0.1;   // s
constexpr double least_ground_share = 0.05;  // I0 over I1. Less may come from an untransposed line.
constexpr double similar_share = 0.6;  // Two phases with currents this similar may both be faulted.

ComplexValue select(const Value& condition, const ComplexValue& if_true,
                    const ComplexValue& if_false) {
  return {control::select(condition, if_true.real, if_false.real),
          control::select(condition, if_true.imaginary, if_false.imaginary)};
}

Value is_in(const Zone& zone, Characteristic characteristic, const ComplexValue& voltage,
            const ComplexValue& current, const ComplexValue& polarising) {
  if (characteristic == Characteristic::mho)
    return (current * ComplexValue::of(zone.reach) - voltage).dot(polarising) > 0;
  // These are impedances times the square of the current.
  const ComplexValue impedance = voltage * current.conjugate();
  const ComplexValue direction = polarising * current.conjugate();
  const Value resistance =
      impedance.real - impedance.imaginary * (zone.reach.real() / zone.reach.imag());
  return impedance.imaginary <= current.norm() * zone.reach.imag() &&
         magnitude(resistance) <= current.norm() * zone.resistive_reach &&
         (direction * ComplexValue::turn(-min_angle)).imaginary >= 0 &&
         (direction * ComplexValue::turn(-max_angle)).imaginary <= 0;
}

// The phase whose I2 is nearest to I0 in angle: the faulted one of a single-phase fault, or the
// healthy one of a two-phase fault. An inverter may give no I2. The lowest voltage then decides.
PhaseValues special_phase(const MeasuredPhasors& measured, const ComplexValue& zero) {
  const ComplexValue negative = sequence_of(measured.currents, 2);
  constexpr double least_negative_share = 0.2;
  const Value has_negative =
      negative.norm() > zero.norm() * (least_negative_share * least_negative_share);
  PhaseValues scores;
  for (std::size_t k = 0; k < 3; ++k)
    scores.at(k) =
        control::select(has_negative, (negative * ComplexValue::of(phase_turn(k))).dot(zero),
                        -measured.voltages.at(k).norm());
  const Value best = greatest(greatest(scores[0], scores[1]), scores[2]);
  return {scores[0] >= best, scores[1] >= best, scores[2] >= best};
}

}  // namespace

DistanceElements::DistanceElements(CircuitWriter& writer, DistanceSettings settings)
    : writer_(&writer),
      settings_(std::move(settings)),
      last_ungrounded_(writer.variable(-control::huge_signal)),
      memory_(complex_variable(writer)),
      highest_norm_(writer.variable()) {}

void DistanceElements::start(const PhasePhasors& voltages) const {
  set(*writer_, memory_, sequence_of(voltages, 1));
  writer_->set(highest_norm_, memory_.norm());
}

void DistanceElements::remember(const ComplexValue& voltage, const Value& is_line_dead) const {
  const double share = -std::expm1(-1 / (settings_.frequency * samples_per_cycle * memory_time));
  const Value has_voltage = voltage.norm() > highest_norm_ * (4 * low_voltage * low_voltage);
  set(*writer_, memory_,
      memory_ + (voltage - memory_) * control::select(is_line_dead, 1, has_voltage * share));
  writer_->set(highest_norm_, greatest(highest_norm_, memory_.norm()));
}

// A fault's current lags the voltage by the line's angle, or by less if the fault has a resistance.
std::array<Value, 3> DistanceElements::zones_of(const Loop& loop, const Value& is_enabled) const {
  const ComplexValue lag = ComplexValue::turn(std::arg(settings_.zones[0].reach) * 2 / 3);
  const Value is_forward = is_enabled && (loop.current * lag).dot(loop.remembered) > 0;
  const Value is_low = loop.voltage.norm() < loop.remembered.norm() * (low_voltage * low_voltage);
  const ComplexValue polarising = select(is_low, loop.remembered, loop.voltage);
  std::array<Value, 3> zones;
  for (std::size_t k = 0; k < zones.size(); ++k)
    zones.at(k) = is_forward && is_in(settings_.zones.at(k), settings_.characteristic, loop.voltage,
                                      loop.current, polarising);
  return zones;
}

Detection DistanceElements::detect(const MeasuredPhasors& measured,
                                   const AllowedLoops& allowed) const {
  const auto& [voltages, currents] = measured;
  remember(sequence_of(voltages, 1), allowed.is_line_dead);
  const double least_norm = 2 * settings_.minimum_current * settings_.minimum_current;
  const ComplexValue zero = sequence_of(currents, 0);
  const Value is_grounded =
      zero.norm() * 9 > least_norm &&
      zero.norm() > sequence_of(currents, 1).norm() * (least_ground_share * least_ground_share);
  const PhaseValues special = special_phase(measured, zero);
  const PhaseValues norms{currents[0].norm(), currents[1].norm(), currents[2].norm()};
  const auto remembered = [this](std::size_t k) {
    return memory_ * ComplexValue::of(1.0 / phase_turn(k));
  };
  const Value selects_nothing = !allowed.are_all_poles_closed;
  Detection found;
  for (std::size_t k = 0; k < 3; ++k) {
    const std::size_t first = (k + 1) % 3;
    const std::size_t second = (k + 2) % 3;
    const Value has_current = allowed.to_ground.at(k) && norms.at(k) > least_norm;
    const auto to_ground = zones_of(
        {voltages.at(k), currents.at(k) + zero * ComplexValue::of(3.0 * settings_.residual_factor),
         remembered(k)},
        has_current && (selects_nothing || (is_grounded && special.at(k))));
    const Value smaller = least(norms.at(first), norms.at(second));
    const Value are_similar =
        smaller > greatest(norms.at(first), norms.at(second)) * (similar_share * similar_share);
    const ComplexValue across = currents.at(first) - currents.at(second);
    const auto between_phases = zones_of(
        {voltages.at(first) - voltages.at(second), across, remembered(first) - remembered(second)},
        allowed.between_phases.at(k) && least(smaller, across.norm()) > least_norm &&
            (selects_nothing || !is_grounded || special.at(k) || are_similar));
    for (std::size_t zone = 0; zone < 3; ++zone)
      found.zones.at(zone) = found.zones.at(zone) || to_ground.at(zone) || between_phases.at(zone);
    found.to_ground.at(k) = to_ground[0] || to_ground[1] || to_ground[2];
    found.is_between_phases = found.is_between_phases || between_phases[0] || between_phases[1];
    writer_->set(last_ungrounded_,
                 control::select(between_phases[2] && !is_grounded && !selects_nothing,
                                 writer_->time(), last_ungrounded_));
    found.has_current_without_voltage =
        found.has_current_without_voltage ||
        (has_current && voltages.at(k).norm() < highest_norm_ * (low_voltage * low_voltage));
  }
  // Such a fault looks like one to ground while the poles of the other end open one by one.
  found.is_between_phases =
      found.is_between_phases || writer_->time() - last_ungrounded_ < 2 / settings_.frequency;
  return found;
}

}  // namespace bewley::protection
