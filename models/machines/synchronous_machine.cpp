#include "models/machines/synchronous_machine.hpp"

#include <utility>

namespace bewley::machine {
namespace {

using control::complex_variable;
using control::Stage;

// A balanced set of peak 1 is a space vector of this length.
const double vector_length = std::sqrt(1.5);

DampedRule rule_of(const SynchronousMachine& machine, double radians_per_step) {
  const double weight = machine.frame == SynchronousMachine::Frame::rotor
                            ? (machine.damping_ratio - 1) / (machine.damping_ratio + 1)
                            : 1;
  return {(1 + weight) / radians_per_step, weight};
}

ComplexValue predict(const std::array<Predictor, 2>& predictors, const ComplexValue& present) {
  return {predictors[0].next(present.real), predictors[1].next(present.imaginary)};
}

void start_predicting(const std::array<Predictor, 2>& predictors, const ComplexValue& past) {
  predictors[0].start(past.real);
  predictors[1].start(past.imaginary);
}

}  // namespace

MachineTerminals MachineTerminals::hold(CircuitWriter& writer, PartIndex part, const Nodes& nodes,
                                        Complex voltage, double frequency) {
  MachineTerminals terminals{part, nodes, frequency, voltage};
  const Nodes inner = writer.assembly().inner_nodes(part, "steady", nodes.size());
  for (std::size_t phase = 0; phase < nodes.size(); ++phase) {
    writer.circuit().sources.push_back({part, between(nodes[phase], inner[phase]),
                                        Source::Kind::voltage,
                                        Sinusoid{voltage / phase_turn(phase), frequency}});
    writer.circuit().switches.push_back({.part = part,
                                         .port = between(inner[phase], ground),
                                         .initially_closed = true,
                                         .operations = {{Operation::Action::open, {}}},
                                         .is_internal = true});
    const ComplexValue current =
        writer.read_phasor(CurrentProbe{nodes[phase], {part}, -1}, frequency);
    writer.append(Stage::start_equipment, [&] {
      for (std::size_t sequence = 0; sequence < 3; ++sequence) {
        ComplexValue& sum = terminals.currents.at(sequence);
        sum = sum + current * ComplexValue::of(phase_turn(phase * sequence) / 3.0);
      }
    });
  }
  return terminals;
}

MachineTerminals MachineTerminals::share(CircuitWriter& writer, double of_active_power,
                                         double of_reactive_power) const {
  MachineTerminals shared = *this;
  const ComplexValue along = ComplexValue::of(voltage / std::abs(voltage));
  writer.append(Stage::start_equipment, [&] {
    for (ComplexValue& current : shared.currents) {
      const ComplexValue parts = current * along.conjugate();
      current =
          ComplexValue{parts.real * of_active_power, parts.imaginary * of_reactive_power} * along;
    }
  });
  return shared;
}

// The matrix holds the d axis's resistance, as ATP's does. In the stator frame it holds the mean of
// both axes, so that the part that is predicted is as small as it can be.
RunningMachine::RunningMachine(CircuitWriter& writer, SynchronousMachine machine,
                               MachineTerminals terminals)
    : writer_(&writer),
      data_(std::move(machine)),
      terminals_(std::move(terminals)),
      angular_frequency_(full_turn * terminals_.frequency),
      rule_(rule_of(data_, angular_frequency_ * writer.step())),
      d_(writer, data_.direct, data_.leakage, rule_),
      q_(writer, data_.quadrature, data_.leakage, rule_),
      shaft_(writer, data_.masses, angular_frequency_ / data_.pole_pairs),
      resistance_(is_in_rotor_frame() ? d_.resistance() : (d_.resistance() + q_.resistance()) / 2),
      zero_resistance_(data_.zero_resistance + rule_.rate * data_.zero_reactance),
      watching_(writer.add_routine(Stage::called)),
      voltage_(complex_variable(writer)),
      position_(complex_variable(writer)),
      lead_(complex_variable(writer)),
      terminal_current_(complex_variable(writer)),
      predicted_voltage_(complex_variable(writer)),
      zero_current_(writer.variable()),
      initial_field_voltage_(writer.variable()),
      field_voltage_(writer.variable()),
      force_(writer.variable()),
      current_predictors_{Predictor(writer), Predictor(writer)},
      flux_predictors_{Predictor(writer), Predictor(writer)},
      saturation_predictors_{Predictor(writer), Predictor(writer)} {
  connect();
  writer.append(Stage::start_equipment, [&] {
    start();
    writer.call(watching_);
  });
  const std::size_t preparing = writer.append(Stage::prepare_first_step, [&] { prepare(); });
  writer.append(Stage::equipment, [&] {
    solve();
    writer.call(watching_);
    writer.call(preparing);
  });
}

void RunningMachine::connect() {
  const std::vector<Port> modes = balanced_modes(to_ground(terminals_.nodes));
  for (std::size_t k = 0; k < modes.size(); ++k) {
    writer_->circuit().add_series(terminals_.part, modes[k],
                                  k == ground_mode_index ? zero_resistance_ : resistance_, 0);
    mode_voltages_.at(k) = writer_->read(VoltageProbe{modes[k]});
    injections_.at(k) = writer_->variable();
    writer_->add_current_source(terminals_.part, modes[k], injections_.at(k));
  }
}

Values RunningMachine::loads(const Value& torque, const Value& field_power) const {
  Values all(data_.masses.size());
  all[data_.generator_mass] = torque;
  if (const std::optional<std::size_t> mass = data_.exciter_mass)
    all[*mass] = all[*mass] + field_power / (shaft_.deviation(*mass) + shaft_.synchronous_speed());
  return all;
}

// Improves the magnetomotive force for this flux, and returns the currents that saturation takes.
ComplexValue RunningMachine::saturation_currents(const ComplexValue& magnetising_flux) const {
  if (!data_.saturation) return {};
  const ComplexValue linear = magnetising_flux * (1 / (d_.magnetising() * data_.field_ratio));
  writer_->set(force_, data_.saturation->improve(force_, linear.real, linear.imaginary));
  return {
      magnetising_flux.real / d_.magnetising() * data_.saturation->direct.excess(force_),
      magnetising_flux.imaginary / q_.magnetising() * data_.saturation->quadrature.excess(force_)};
}

// The voltage behind the q axis's reactance lies on the q axis. That reactance may be saturated.
Value RunningMachine::find_rotor_angle(const ComplexValue& air_gap_voltage,
                                       const ComplexValue& stator_current) const {
  const auto angle = [&] {
    const Value excess = data_.saturation ? data_.saturation->quadrature.excess(force_) : 0;
    return (air_gap_voltage + stator_current.times_j() * (q_.magnetising() / (excess + 1)))
               .angle() +
           full_turn / 4;
  };
  constexpr double passes = 100;
  const Value pass = writer_->variable();
  writer_->repeat_while(
      writer_->circuit().parts[terminals_.part].place,
      [&] { return data_.saturation ? pass < passes : 0; },
      [&] {
        static_cast<void>(
            saturation_currents(air_gap_voltage.times_j() * ComplexValue::turn(-angle())));
        writer_->set(pass, pass + 1);
      });
  return angle();
}

// The positive sequence gives the operating point. The negative sequence turns backwards at twice
// the rated frequency in the rotor's frame.
void RunningMachine::start() const {
  const auto& [zero, positive, negative] = terminals_.currents;
  const ComplexValue voltage = ComplexValue::of(terminals_.voltage * vector_length);
  const ComplexValue stator = positive * vector_length;
  const ComplexValue air_gap =
      voltage + stator * ComplexValue{d_.winding_resistance(0), data_.leakage};
  const Value angle = find_rotor_angle(air_gap, stator);
  set(*writer_, position_, ComplexValue::turn(angle));
  set(*writer_, lead_, position_);
  const ComplexValue back = position_.conjugate();
  set(*writer_, voltage_, voltage * back);
  const ComplexValue steady = stator * back;
  const ComplexValue magnetising = air_gap.times_j() * back;
  const ComplexValue saturated = saturation_currents(magnetising);
  const Value field = magnetising.real / d_.magnetising() + saturated.real - steady.real;
  const ComplexValue ripple = negative * position_ * vector_length;
  d_.start(steady.real, field, saturated.real, ripple);
  q_.start(-steady.imaginary, 0, -saturated.imaginary, ripple * ComplexValue{0, -1});
  writer_->set(zero_current_, zero.real * std::sqrt(3.0));
  writer_->set(initial_field_voltage_, field * -d_.winding_resistance(1));
  writer_->set(field_voltage_, initial_field_voltage_);

  const Value mean_torque =
      (air_gap * stator.conjugate()).real * (data_.pole_pairs / angular_frequency_);
  shaft_.start(loads(mean_torque, -field_voltage_ * field),
               loads(quantity(Quantity::torque), -field_voltage_ * d_.current(1)),
               data_.generator_mass, angle / data_.pole_pairs);
  set(*writer_, terminal_current_, current());
  const ComplexValue step_back = ComplexValue::turn(2 * angular_frequency_ * writer_->step());
  start_predicting(current_predictors_, steady + ripple.conjugate() * step_back);
  start_predicting(flux_predictors_, flux() * lead_);
  start_predicting(saturation_predictors_, saturated);
}

// The network was solved with predictions. As in ATP, the windings then get the currents that their
// own equations give for the terminal voltage, so that the errors of prediction do not add up.
void RunningMachine::correct_currents() const {
  const ComplexValue error = predicted_voltage_ + flux().times_j() * speed() -
                             ComplexValue{0, current().imaginary * (resistance_ - q_.resistance())};
  const double xd = d_.step_reactance();
  const double xq = q_.step_reactance();
  const double determinant = d_.resistance() * q_.resistance() + xd * xq;
  const Value direct = writer_->snapshot(
      d_.current(0) - (error.real * q_.resistance() + error.imaginary * xq) * (1 / determinant));
  q_.solve(q_.current(0) +
           (error.imaginary * d_.resistance() - error.real * xd) * (1 / determinant));
  d_.solve(direct);
}

// The rotor's position was predicted. Its error is far below that of the trapezoidal rule.
void RunningMachine::solve() const {
  const ComplexValue back = position_.conjugate();
  set(*writer_, voltage_, ComplexValue{mode_voltages_[0], mode_voltages_[1]} * back);
  const ComplexValue entering =
      ComplexValue{injections_[0], injections_[1]} * back + voltage_ * (1 / resistance_);
  d_.solve(-entering.real);
  q_.solve(entering.imaginary);
  set(*writer_, terminal_current_, current());
  if (is_in_rotor_frame()) correct_currents();
  writer_->set(zero_current_, mode_voltages_[2] * (-1 / zero_resistance_) - injections_[2]);
  shaft_.advance(loads(quantity(Quantity::torque), -field_voltage_ * d_.current(1)));
}

// What the rotor adds to the next step's voltage, in its own frame.
ComplexValue RunningMachine::rotor_voltage() const {
  ComplexValue saturated;
  if (data_.saturation) {
    saturated =
        predict(saturation_predictors_, saturation_currents(flux() - current() * data_.leakage));
  }
  const Value next_field_voltage = writer_->snapshot(initial_field_voltage_ * data_.field_factor);
  const ComplexValue voltage{d_.prepare(field_voltage_, next_field_voltage, saturated.real),
                             -q_.prepare(0, 0, -saturated.imaginary)};
  writer_->set(field_voltage_, next_field_voltage);
  return voltage;
}

// The part of each axis's resistance that is not in the matrix acts on a predicted current. The
// speed voltage is predicted in the frame that turns at the synchronous speed.
void RunningMachine::prepare() const {
  ComplexValue history =
      flux() * rule_.rate - (current() * d_.winding_resistance(0) + voltage_) * rule_.weight;
  const ComplexValue next_current = predict(current_predictors_, current());
  ComplexValue predicted{next_current.real * (resistance_ - d_.resistance()),
                         next_current.imaginary * (resistance_ - q_.resistance())};
  const ComplexValue synchronous =
      ComplexValue::turn((writer_->step_number() + 1) * (angular_frequency_ * writer_->step()));
  const ComplexValue next_lead =
      ComplexValue::turn(shaft_.next_angle(data_.generator_mass) * data_.pole_pairs);
  if (is_in_rotor_frame()) {
    const ComplexValue moving_flux = flux() * speed();
    history = (history - moving_flux.times_j() * rule_.weight) * next_lead * synchronous;
    predicted = predicted -
                (predict(flux_predictors_, moving_flux * lead_) * next_lead.conjugate()).times_j();
  } else {
    history = history * position_;
  }
  set(*writer_, predicted_voltage_, predicted);
  set(*writer_, lead_, next_lead);
  set(*writer_, position_, lead_ * synchronous);
  set(*writer_, {injections_[0], injections_[1]},
      (history + (rotor_voltage() + predicted_voltage_) * position_) * (-1 / resistance_));
  const double zero_memory =
      rule_.rate * data_.zero_reactance - rule_.weight * data_.zero_resistance;
  writer_->set(injections_[2],
               (mode_voltages_[2] * rule_.weight - zero_current_ * zero_memory) / zero_resistance_);
}

Value RunningMachine::watch(const std::function<Value()>& formula) const {
  const Value watched = writer_->variable();
  writer_->append(watching_, [&] { writer_->set(watched, formula()); });
  return watched;
}

Value RunningMachine::quantity(Quantity wanted) const {
  const auto phase_current = [this](std::size_t phase) {
    return (terminal_current_ * position_ *
            ComplexValue::of(1.0 / phase_turn(phase) / vector_length))
               .real +
           zero_current_ / std::sqrt(3.0);
  };
  const auto force = [this] {
    return ComplexValue{d_.magnetising_current(),
                        q_.magnetising_current() * (q_.magnetising() / d_.magnetising())};
  };
  // clang-format off
  switch (wanted) {
    case Quantity::direct_current: return d_.current(0);
    case Quantity::quadrature_current: return q_.current(0);
    case Quantity::zero_current: return zero_current_;
    case Quantity::field_current: return d_.current(1) / data_.field_ratio;
    case Quantity::direct_damper_current: return d_.current(2) / data_.field_ratio;
    case Quantity::first_quadrature_damper_current: return q_.current(1) / data_.field_ratio;
    case Quantity::second_quadrature_damper_current: return q_.current(2) / data_.field_ratio;
    case Quantity::current_a: return phase_current(0);
    case Quantity::current_b: return phase_current(1);
    case Quantity::current_c: return phase_current(2);
    case Quantity::direct_voltage: return voltage_.real;
    case Quantity::quadrature_voltage: return -voltage_.imaginary;
    case Quantity::zero_voltage: return mode_voltages_[2];
    case Quantity::field_voltage: return field_voltage_ * data_.field_ratio;
    case Quantity::magnetomotive_force: return force().modulus() / data_.field_ratio;
    case Quantity::force_angle: return force().angle();
    case Quantity::direct_flux: return d_.flux() / angular_frequency_;
    case Quantity::quadrature_flux: return q_.flux() / angular_frequency_;
    case Quantity::exciter_torque: return loads(0, -field_voltage_ * d_.current(1))[data_.exciter_mass.value_or(0)];
    case Quantity::torque: break;
  }
  // clang-format on
  return (d_.flux() * q_.current(0) - q_.flux() * d_.current(0)) *
         (data_.pole_pairs / angular_frequency_);
}

}  // namespace bewley::machine
