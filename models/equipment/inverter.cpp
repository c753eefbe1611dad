#include "models/equipment/inverter.hpp"

#include <fmt/format.h>

#include "models/controls/three_phase_meter.hpp"

namespace bewley {
namespace {

using control::ComplexValue;
using control::Stage;
using control::Value;

// In per unit of the rating, unless a unit is given.
constexpr double conductance = 0.03;        // A step of the voltage by 1 passes this much current.
constexpr double clamping_voltage = 1.6;    // The DC link lets no higher voltage stand.
constexpr double dead_band = 0.1;           // No reactive current is added within it.
constexpr double blocking_voltage = 1.3;    // The inverter stops if the voltage stays above it...
constexpr double blocking_time = 0.1;       // ...for this many seconds, as it does in an island.
constexpr double power_time = 0.02;         // s. A faster power control is unstable on a weak grid.
constexpr double lock_gain = 60;            // 1/s. The loop has a natural frequency of 30 rad/s,
constexpr double lock_integral_gain = 900;  // and is critically damped.

// The state of the controls. The positive sequence is seen from the frame that turns at the rated
// frequency, and the negative sequence from the frame that turns backwards.
class InverterControls {
 public:
  InverterControls(control::CircuitWriter& writer, const Inverter& inverter)
      : writer_(&writer), inverter_(&inverter) {}

  void start(const control::ThreePhaseMeter& voltage, Complex current) const {
    const double per_volt = 1 / inverter_->rating.peak_voltage();
    set(*writer_, positive_, sequence_of(voltage.steady, 1) * per_volt);
    set(*writer_, negative_, sequence_of(voltage.steady, 2).conjugate() * per_volt);
    writer_->set(angle_, positive_.angle());
    writer_->set(first_voltage_, positive_.modulus());
    writer_->set(slow_voltage_, first_voltage_);
    set(*writer_, first_current_, ComplexValue::of(current) * ComplexValue::turn(-angle_));
    set(*writer_, current_, first_current_);
  }

  /// `turn` is exp(j w t) of the solved step.
  void advance(const ComplexValue& voltage, const ComplexValue& turn) const {
    const double gain =
        -std::expm1(-writer_->step() * full_turn * inverter_->frequency / std::numbers::sqrt2);
    const ComplexValue error = (voltage - positive_ * turn - negative_ * turn.conjugate()) * gain;
    set(*writer_, positive_, positive_ + error * turn.conjugate());
    set(*writer_, negative_, negative_ + error * turn);
    const Value size = positive_.modulus();
    lock(size);
    control::follow(*writer_, slow_voltage_, size, writer_->step(), power_time);
    writer_->set(time_too_high_, select(size > blocking_voltage || is_blocked(),
                                        time_too_high_ + writer_->step(), 0));
    follow_references(size);
  }

  /// The source's current for the step at `turn`, less the `steady` phasor that it started with.
  [[nodiscard]] ComplexValue added_current(const ComplexValue& turn, Complex steady) const {
    const Value supplied = select(is_blocked(), 0, conductance);
    set(*writer_, locked_, ComplexValue::turn(angle_));
    return (current_ * locked_ + positive_ * supplied - ComplexValue::of(steady)) * turn +
           (negative_current_ + negative_ * supplied) * turn.conjugate();
  }

  [[nodiscard]] Value frequency() const { return slip_ / full_turn + inverter_->frequency; }

 private:
  [[nodiscard]] Value is_blocked() const { return time_too_high_ > blocking_time; }

  // In a deep sag the inverter sees mostly the voltage of its own current, so it keeps its
  // frequency.
  void lock(const Value& size) const {
    constexpr double lowest_voltage = 0.8;
    const double largest_slip = 0.1 * full_turn * inverter_->frequency;
    const Value error = (positive_ * locked_.conjugate()).imaginary;
    const Value change =
        select(size > lowest_voltage, error * (lock_integral_gain * writer_->step()), 0);
    writer_->set(slip_, control::clamp(slip_ + change, -largest_slip, largest_slip));
    writer_->set(angle_, (error * lock_gain + slip_) * writer_->step() + angle_);
  }

  void follow_references(const Value& size) const {
    const Value limit = select(is_blocked(), 0, inverter_->current_limit);
    const Value fall = first_voltage_ - size;
    const Value wanted =
        first_current_.imaginary -
        (fall - control::clamp(fall, -dead_band, dead_band)) * inverter_->voltage_support;
    const ComplexValue negative = negative_.times_j() * -inverter_->negative_gain;
    const Value negative_size = inverter_->negative_gain == 0 ? 0 : negative.modulus();
    const Value scale = least(limit / (magnitude(wanted) + negative_size), 1);
    const Value reactive = wanted * scale;
    const Value room = limit - negative_size * scale;
    const Value most_active = apply(control::Opcode::sqrt, room * room - reactive * reactive);
    const Value active = control::clamp(first_current_.real * first_voltage_ / slow_voltage_,
                                        -most_active, most_active);
    const auto follow = [this](const ComplexValue& state, const ComplexValue& reference) {
      control::follow(*writer_, state.real, reference.real, writer_->step(),
                      inverter_->response_time);
      control::follow(*writer_, state.imaginary, reference.imaginary, writer_->step(),
                      inverter_->response_time);
    };
    follow(current_, {active, reactive});
    follow(negative_current_, negative * scale);
  }

  control::CircuitWriter* writer_;
  const Inverter* inverter_;
  ComplexValue positive_ = complex_variable(*writer_);
  ComplexValue negative_ = complex_variable(*writer_);
  Value angle_ = writer_->variable();                 ///< Of the phase-locked loop.
  Value slip_ = writer_->variable();                  ///< rad/s, above the rated frequency.
  ComplexValue locked_ = complex_variable(*writer_);  ///< exp(j angle)
  Value first_voltage_ = writer_->variable();
  Value slow_voltage_ = writer_->variable();
  Value time_too_high_ = writer_->variable();
  ComplexValue first_current_ = complex_variable(*writer_);
  ComplexValue current_ = complex_variable(*writer_);  ///< Ip - j Iq
  ComplexValue negative_current_ = complex_variable(*writer_);
};

// `current` is the steady phasor at the terminals, and `source` that of the source, in per unit.
void add_controls(const Inverter& inverter, Assembly& assembly, PartIndex part, const Nodes& nodes,
                  Complex current, Complex source) {
  control::CircuitWriter writer(assembly);
  const auto voltage = control::ThreePhaseMeter::of_voltages(writer, nodes, inverter.frequency);
  const InverterControls controls(writer, inverter);
  const ComplexValue turn = complex_variable(writer);
  const control::PhaseValues added{writer.variable(), writer.variable(), writer.variable()};
  for (std::size_t k = 0; k < 3; ++k)
    writer.add_current_source(part, between(ground, nodes[k]), added.at(k));
  const Value frequency = writer.variable();
  writer.offer(part, {"frequency", "Hz"}, frequency);
  writer.append(Stage::start_equipment, [&] { controls.start(voltage, current); });
  const std::size_t preparing = writer.append(Stage::prepare_first_step, [&] {
    set(writer, turn,
        ComplexValue::turn((writer.step_number() + 1) *
                           (full_turn * inverter.frequency * writer.step())));
    const ComplexValue amperes =
        controls.added_current(turn, source) * inverter.rating.peak_current();
    for (std::size_t k = 0; k < 3; ++k) writer.set(added.at(k), phase_of(amperes, k));
    writer.set(frequency, controls.frequency());
  });
  writer.append(Stage::equipment, [&] {
    controls.advance(voltage.space_vector() * (1 / inverter.rating.peak_voltage()), turn);
    writer.call(preparing);
  });
  writer.finish();
}

// The star point's leakage gives a voltage to a bus behind a delta winding.
void add_conductance(const Rating& rating, Assembly& assembly, PartIndex part, const Nodes& nodes) {
  constexpr double leakage_resistance = 1000;
  constexpr double clamping_slope = 10;
  const Curve::Point knee{clamping_voltage * rating.peak_voltage(),
                          clamping_voltage * conductance * rating.peak_current()};
  const Curve curve = Curve::through(
      std::array{knee, Curve::Point{knee.drive + rating.peak_voltage(),
                                    knee.current + clamping_slope * rating.peak_current()}});
  const Node star = assembly.inner_node(part, "star");
  for (const Node node : nodes)
    assembly.circuit.add_nonlinear_resistor(part, between(node, star), curve);
  assembly.circuit.add_series(part, between(star, ground), leakage_resistance * rating.impedance(),
                              0);
}

}  // namespace

Inverter Inverter::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "rating", "rated_voltage", "current_limit", "voltage_support",
               "negative_sequence", "negative_gain", "response_time"},
              Dispatch::keys);
  Inverter inverter{field["bus"].reference(), Dispatch::read(field, context), Rating::read(field),
                    context.frequency.value()};
  if (inverter.dispatch.type == FlowType::slack)
    field["flow"].refuse("an inverter follows the grid, so it must be pq or pv");
  inverter.current_limit = field.find_real("current_limit", Dimension::none, Sign::positive)
                               .value_or(inverter.current_limit);
  inverter.voltage_support = field.find_real("voltage_support", Dimension::none, Sign::not_negative)
                                 .value_or(inverter.voltage_support);
  inverter.response_time = field.find_real("response_time", Dimension::time, Sign::positive)
                               .value_or(inverter.response_time);
  constexpr double usual_gain = 2;
  const double gain =
      field.find_real("negative_gain", Dimension::none, Sign::positive).value_or(usual_gain);
  if (const auto behaviour = field.find("negative_sequence"))
    inverter.negative_gain = behaviour->choice<double>({{"suppressed", 0}, {"inductive", gain}});
  return inverter;
}

void Inverter::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("an inverter there would have no voltage");
  const Nodes nodes = assembly.connect(bus, 3);
  add_conductance(rating, assembly, part, nodes);
  const std::optional<OperatingPoint> point = assembly.operating_point(part);
  if (!point)
    return assembly.flow_terminals.push_back(
        {part, bus, dispatch, conductance / rating.impedance()});
  const Complex current = point->current() / rating.peak_current();
  constexpr double rounding = 1e-9;
  if (std::abs(current) > current_limit + rounding) {
    assembly.circuit.refuse(
        part, fmt::format("needs {:.3f} pu of current in the load flow, but its limit is {:g} pu",
                          std::abs(current), current_limit));
  }
  const Complex source = current + conductance * point->voltage / rating.peak_voltage();
  for (std::size_t k = 0; k < 3; ++k) {
    assembly.circuit.sources.push_back(
        {part, between(ground, nodes[k]), Source::Kind::current,
         Sinusoid{source * rating.peak_current() / phase_turn(k), frequency}});
  }
  if (assembly.step != unstepped) add_controls(*this, assembly, part, nodes, current, source);
}

}  // namespace bewley
