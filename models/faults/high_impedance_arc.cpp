#include "models/faults/high_impedance_arc.hpp"

#include <bit>

#include "models/controls/circuit_writer.hpp"
#include "records/base/random.hpp"

namespace bewley {
namespace {

using control::Value;

// The minimal standard generator of Park and Miller, which is exact in floating point. Each arc has
// its own, so that its draws do not depend on the rest of the circuit.
class Draws {
 public:
  Draws(control::Writer& writer, std::uint64_t seed)
      : writer_(&writer), state_(writer.variable(static_cast<double>(seed % (modulus - 1) + 1))) {}

  /// Uniform between -1 and 1.
  [[nodiscard]] Value next() const {
    constexpr double multiplier = 48271;
    writer_->set(state_, apply(control::Opcode::remainder, state_ * multiplier, modulus));
    return state_ * (2.0 / modulus) - 1;
  }

 private:
  static constexpr std::uint32_t modulus = 2'147'483'647;

  control::Writer* writer_;
  Value state_;
};

}  // namespace

HighImpedanceArc HighImpedanceArc::read(const Field& field) {
  field.allow({"model", "positive_voltage", "negative_voltage", "positive_resistance",
               "negative_resistance", "variation", "seed"});
  const auto size = [&field](std::string_view key, Dimension dimension) {
    return field[key].real(dimension, Sign::positive);
  };
  HighImpedanceArc arc{
      {size("positive_voltage", Dimension::voltage), size("negative_voltage", Dimension::voltage)},
      {size("positive_resistance", Dimension::resistance),
       size("negative_resistance", Dimension::resistance)}};
  arc.variation =
      field.find_real("variation", Dimension::none, Sign::not_negative).value_or(arc.variation);
  if (arc.variation >= 1) field["variation"].refuse("it must be below 100 %, as in 10 % or 0.1");
  // Any number is a seed, so that a study can draw it from a distribution.
  arc.seed = std::bit_cast<std::uint64_t>(
      field.find_real("seed", Dimension::none, Sign::not_negative).value_or(0));
  return arc;
}

// A symmetric arc of the highest possible voltage lies in series with a source that lowers that
// voltage for the present polarity. The source changes while no current flows.
void HighImpedanceArc::add(Assembly& assembly, const ArcPlace& place) const {
  control::CircuitWriter writer(assembly);
  const double highest = std::max(voltages[0], voltages[1]) * (1 + variation);
  const Node first = assembly.inner_node(place.part, "arc source");
  const Node second = assembly.inner_node(place.part, "arc resistance");
  const Value offset = writer.variable();
  const Value resistance = writer.variable(resistances[0]);
  writer.add_voltage_source(place.part, between(place.root, first), offset);
  writer.add_controlled_branch(place.part, between(first, second),
                               ControlledValue::Kind::resistance, resistance, resistances[0]);
  add_arc_voltage(assembly.circuit, place.part, between(second, place.end), highest);
  const Value voltage = writer.read(VoltageProbe{between(place.conductor, place.end)});
  const Value polarity = writer.variable();
  const Draws draws(
      writer, derive_seed(seed, std::string(1, assembly.circuit.nodes[place.conductor].back())));
  const double hysteresis = std::min(voltages[0], voltages[1]) * (1 - variation) / 4;
  writer.append(control::Stage::equipment, [&] {
    writer.when(magnitude(voltage) > hysteresis && voltage * polarity <= 0, [&] {
      writer.set(polarity, select(voltage, 1, -1));
      const Value threshold =
          select(voltage, voltages[0], voltages[1]) * (draws.next() * variation + 1);
      writer.set(offset, (threshold - highest) * polarity);
      writer.set(resistance,
                 select(voltage, resistances[0], resistances[1]) * (draws.next() * variation + 1));
    });
  });
  writer.finish();
}

}  // namespace bewley
