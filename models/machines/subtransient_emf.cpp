#include "models/machines/subtransient_emf.hpp"

#include "models/controls/three_phase_meter.hpp"

namespace bewley::machine {
namespace {

Axis axis_of(CircuitWriter& writer, const UnsaturatedMachine& data, std::size_t axis) {
  const AxisRatings& ratings = data.axes.at(axis);
  return {writer,
          exact_windings(ratings).value_or(classical_windings(ratings)),
          ratings.leakage,
          {2 / (data.angular_frequency * writer.step())}};
}

// The shaft turns at the electrical speed, and the rated power is 1.
Mass mass_of(const UnsaturatedMachine& data) {
  const double square = data.angular_frequency * data.angular_frequency;
  return {2 * data.inertia / square, 1, data.damping / square};
}

}  // namespace

SubtransientEmf::SubtransientEmf(CircuitWriter& writer, const UnsaturatedMachine& data)
    : writer_(&writer),
      data_(data),
      axes_{axis_of(writer, data, 0), axis_of(writer, data, 1)},
      shaft_(writer, {mass_of(data)}, data.angular_frequency),
      lagging_currents_{writer.variable(), writer.variable()},
      lead_(complex_variable(writer)),
      flux_(complex_variable(writer)),
      field_voltage_(writer.variable()) {}

Value SubtransientEmf::torque() const {
  const auto& [d, q] = axes_;
  return d.flux() * q.current(0) - q.flux() * d.current(0);
}

ComplexValue SubtransientEmf::flux_behind_reactance() const {
  const auto of = [this](std::size_t k) {
    const double own = data_.axes.at(k).subtransient;
    return axes_.at(k).flux() - axes_.at(k).current(0) * own +
           lagging_currents_.at(k) * (own - data_.reactance());
  };
  return {of(0), -of(1)};
}

// The voltage behind the q axis's reactance lies on the q axis.
Value SubtransientEmf::start(const ComplexValue& voltage, const ComplexValue& current,
                             const ComplexValue& negative_current) const {
  const auto& [d, q] = axes_;
  const ComplexValue air_gap =
      voltage + current * ComplexValue{data_.axes[0].resistance, data_.axes[0].leakage};
  const Value angle = (air_gap + current.times_j() * q.magnetising()).angle() + full_turn / 4;
  set(*writer_, lead_, ComplexValue::turn(angle));
  const ComplexValue steady = current * lead_.conjugate();
  const Value field = air_gap.times_j().dot(lead_) / d.magnetising() - steady.real;
  const ComplexValue ripple = negative_current * lead_;
  d.start(steady.real, field, 0, ripple);
  q.start(-steady.imaginary, 0, 0, ripple * ComplexValue{0, -1});
  for (std::size_t k = 0; k < 2; ++k) writer_->set(lagging_currents_.at(k), axes_.at(k).current(0));
  set(*writer_, flux_, flux_behind_reactance());
  writer_->set(field_voltage_, field * -d.winding_resistance(1));
  const double per_speed = 1 / data_.angular_frequency;
  shaft_.start({air_gap.dot(current) * per_speed}, {torque() * per_speed}, 0, angle);
  return field * d.magnetising();
}

// The reactance that one axis has beyond X acts on a current that lags by a few steps. That is the
// same as one more, very fast damper winding, and it keeps the prediction stable.
void SubtransientEmf::solve(const ComplexValue& current, const Value& added_power) const {
  const ComplexValue own = current * lead_.conjugate();
  axes_[0].solve(own.real);
  axes_[1].solve(-own.imaginary);
  for (std::size_t k = 0; k < 2; ++k) {
    const double steps = std::max(2.0, 4 * (data_.axes.at(k).subtransient / data_.reactance() - 1));
    control::follow(*writer_, lagging_currents_.at(k), axes_.at(k).current(0), 1, steps);
  }
  shaft_.advance(
      {(torque() - added_power / (speed_deviation() + 1)) * (1 / data_.angular_frequency)});
}

ComplexValue SubtransientEmf::prepare(const Value& field_voltage) const {
  const auto& [d, q] = axes_;
  const Value next_field_voltage = field_voltage * (-d.winding_resistance(1) / d.magnetising());
  static_cast<void>(d.prepare(field_voltage_, next_field_voltage, 0));
  static_cast<void>(q.prepare(0, 0, 0));
  writer_->set(field_voltage_, next_field_voltage);
  const ComplexValue flux = flux_behind_reactance();
  const ComplexValue change = flux - flux_;
  set(*writer_, flux_, flux);
  set(*writer_, lead_, ComplexValue::turn(shaft_.next_angle(0)));
  return (change * (-1 / (data_.angular_frequency * writer_->step())) -
          (flux + change).times_j() * (speed_deviation() + 1)) *
         lead_;
}

}  // namespace bewley::machine
