#include "simulation/engines/frequency_response.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "records/base/strings.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

// A bus, a sensor's output or a deck's node; with ".b", one phase of it.
std::vector<Port> ports_at(const Assembly& assembly, const Reference& point) {
  if (!assembly.named_nodes.empty()) {
    const auto node = assembly.named_nodes.find(upper_case(point.name));
    if (node == assembly.named_nodes.end())
      point.refuse("the deck has no such node" + suggestion(point.name, assembly.named_nodes));
    return {between(node->second, ground)};
  }
  ByName<std::vector<Port>> all;
  for (const auto& [name, sensor] : assembly.current_sensors) all[name] = sensor.outputs;
  for (const auto& [name, sensor] : assembly.sensors) all[name] = sensor.outputs;
  for (const auto& [name, bus] : assembly.buses) all[name] = to_ground(bus.nodes);
  const auto [name, phase] = split_terminal(point.name);
  const auto found = all.find(name);
  if (found == all.end()) point.refuse("no bus or sensor has that name" + suggestion(name, all));
  if (phase >= found->second.size()) point.refuse("that has one phase");
  return phase ? std::vector<Port>(1, found->second[*phase]) : found->second;
}

// An ideal source would short-circuit the test source, so the test source replaces it.
void remove_ideal_sources(const std::vector<Port>& driven, Circuit& circuit) {
  const auto touches = [&driven](const Port& port) {
    return std::ranges::any_of(driven, [&port](const Port& each) {
      return std::ranges::count(port, each[0].index, &Term::index) > 0;
    });
  };
  std::erase_if(circuit.sources, [&](const Source& source) {
    return touches(source.port) ||
           std::ranges::any_of(circuit.resistors, [&](const Resistor& joint) {
             return joint.part == source.part && joint.resistance == 0 && touches(joint.port);
           });
  });
}

}  // namespace

FrequencyResponse::FrequencyResponse(const Assembly& assembly,
                                     const std::array<Reference, 2>& points, bool injects,
                                     bool is_zero_sequence)
    : circuit_(assembly.circuit) {
  using std::numbers::pi;
  circuit_.probes = {VoltageProbe{ports_at(assembly, points[1])[0]}};
  for (Source& source : circuit_.sources) source.waveform = Pulse{};
  const std::vector<Port> driven = ports_at(assembly, points[0]);
  if (!injects) remove_ideal_sources(driven, circuit_);
  first_test_source_ = circuit_.sources.size();
  const PartIndex part = circuit_.add_part("the scan", points[0].place);
  for (std::size_t k = 0; k < driven.size(); ++k) {
    const double angle = is_zero_sequence ? 0 : -2 * pi / 3 * static_cast<double>(k);
    circuit_.sources.push_back({part, driven[k],
                                injects ? Source::Kind::current : Source::Kind::voltage,
                                Sinusoid{std::polar(1.0, injects ? angle + pi : angle)}});
  }
}

std::complex<double> FrequencyResponse::at(double frequency) {
  for (Source& source : std::span(circuit_.sources).subspan(first_test_source_))
    std::get<Sinusoid>(source.waveform).frequency = frequency;
  return solve_at(circuit_, frequency, circuit_.initially_closed(), cache_).probes[0];
}

// Near a resonance, the square of a dip or of a peak's inverse is a parabola.
double FrequencyResponse::extreme(double low, double high, bool is_peak) {
  const auto depth = [&](double frequency) {
    return std::pow(std::norm(at(frequency)), is_peak ? -1 : 1);
  };
  constexpr int bits = 24;
  return boost::math::tools::brent_find_minima(depth, low, high, bits).first;
}

}  // namespace bewley
