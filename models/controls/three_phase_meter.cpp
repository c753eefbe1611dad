#include "models/controls/three_phase_meter.hpp"

namespace bewley::control {
namespace {

template <class ProbeAt>
ThreePhaseMeter measure(CircuitWriter& writer, const Nodes& nodes, double frequency,
                        const ProbeAt& probe_at) {
  ThreePhaseMeter meter;
  for (std::size_t phase = 0; phase < 3; ++phase) {
    meter.steady.at(phase) = writer.read_phasor(probe_at(nodes.at(phase)), frequency);
    meter.present.at(phase) = {writer, writer.circuit().controls.readings.back().signal};
  }
  return meter;
}

}  // namespace

ThreePhaseMeter ThreePhaseMeter::of_voltages(CircuitWriter& writer, const Nodes& nodes,
                                             double frequency) {
  return measure(writer, nodes, frequency,
                 [](Node node) { return VoltageProbe{between(node, ground)}; });
}

ThreePhaseMeter ThreePhaseMeter::of_currents(CircuitWriter& writer, const Nodes& nodes,
                                             const std::vector<PartIndex>& parts,
                                             double frequency) {
  return measure(writer, nodes, frequency, [&parts](Node node) {
    return CurrentProbe{node, parts};
  });
}

ComplexValue ThreePhaseMeter::space_vector() const {
  const auto& [a, b, c] = present;
  return {(b + c) * (-1.0 / 3) + a * (2.0 / 3), (b - c) * std::numbers::inv_sqrt3};
}

ComplexValue sequence_of(const PhasePhasors& phasors, std::size_t sequence) {
  ComplexValue sum;
  for (std::size_t phase = 0; phase < 3; ++phase)
    sum = sum + phasors.at(phase) * ComplexValue::of(phase_turn(phase * sequence) / 3.0);
  return sum;
}

Value phase_of(const ComplexValue& vector, std::size_t phase) {
  return vector.dot(ComplexValue::of(phase_turn(phase)));
}

void follow(Writer& writer, const Value& state, const Value& input, double interval,
            double time_constant) {
  writer.set(state, (input - state) * -std::expm1(-interval / time_constant) + state);
}

}  // namespace bewley::control
