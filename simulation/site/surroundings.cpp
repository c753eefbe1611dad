#include "simulation/site/surroundings.hpp"

#include <algorithm>

#include "records/three_phase.hpp"
#include "simulation/recording/wiring.hpp"
#include "simulation/site/protected_line.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

// A resistor of this size takes the line's place at each end, so that an open end has a solution.
constexpr double stand_in = 400;
// ohm. It is added to the network's impedances, so that an ideal source has an admittance.
constexpr double least_impedance = 1e-6;
// The phases of the test currents: an aerial mode in which each phase takes part, and the ground
// mode.
constexpr std::array<std::array<double, 3>, 2> test_modes{
    {{0.7886751345948129, -0.5773502691896258, -0.2113248654051871},
     {0.5773502691896258, 0.5773502691896258, 0.5773502691896258}}};

// The three phases of one quantity among a circuit's probes.
struct Probed {
  std::vector<std::size_t> probes;
  double scale = 1;

  [[nodiscard]] ThreePhase in(const PhasorSolution& solution) const {
    ThreePhase phasors{};
    for (std::size_t k = 0; k < probes.size(); ++k)
      phasors.of.at(k) = scale * solution.probes[probes[k]];
    return phasors;
  }
  [[nodiscard]] Complex mode_in(const PhasorSolution& solution, std::size_t mode) const {
    const auto& [a, b, c] = test_modes.at(mode);
    return dot(in(solution), {{a, b, c}});
  }
};

// One end of the line. The recorded quantities have no probes if no recorder has them.
struct LineEnd {
  Nodes nodes;
  Probed voltage;
  Probed current;
  Probed recorded_voltage;
  Probed recorded_current;
};

class HealthyNetwork final : public NetworkResponse {
 public:
  HealthyNetwork(const Scenario& scenario, const Site& site)
      : network_(scenario.network),
        line_(site.component.value()),
        looks_forward_(site.looks_forward) {
    const std::array numbers{std::optional(site.local), site.remote};
    for (std::size_t end = 0; end < 2; ++end) {
      if (!numbers.at(end)) continue;
      Recorder& recorder =
          recorders_.at(end).emplace(scenario.recorders.all[numbers.at(end).value()]);
      recorder.sampling.grid = {};
      recorder.imperfections = {};
    }
  }

  [[nodiscard]] Summary summary() const override {
    Assembly assembly = assemble(network_, {}, unstepped);
    const std::array ports = add_probes(assembly);
    ModelCache cache({.is_shared = false});
    const PhasorSolution steady = solve_at(assembly.circuit, network_.frequency.value(),
                                           assembly.circuit.initially_closed(), cache);
    Summary summary;
    for (std::size_t end = 0; end < 2; ++end) {
      const LineEnd& port = ports.at(end);
      End& own = summary.ends.at(end) = {port.voltage.in(steady).sequence(1),
                                         port.current.in(steady).sequence(1)};
      if (port.recorded_voltage.probes.empty()) continue;
      own.recorded_voltage = port.recorded_voltage.in(steady).sequence(1);
      own.antialias = recorders_.at(end).value().sampling.antialias;
    }
    const Line& line = std::get<Line>(network_.components[line_].model);
    const LineData data = seen_from(network_, network_.components[line_], looks_forward_);
    summary.ends[0].source = {data.local_source.positive, data.local_source.zero};
    summary.ends[1].source = {data.remote_source.positive, data.remote_source.zero};
    summary.is_dispersive =
        std::ranges::count(line.sections, LineSection::Model::frequency_dependent,
                           &LineSection::model) > 0;
    summary.is_coupled = line.coupling || assembly.routes.at(name()).is_second_circuit;
    return summary;
  }

  [[nodiscard]] std::vector<Point> at(std::span<const Complex> frequencies) const override {
    Assembly assembly = assemble(with_plain_line(), {}, unstepped, true);
    const std::array ports = add_probes(assembly);
    Circuit& circuit = assembly.circuit;
    std::erase_if(circuit.lines, [this](const DelayLine& line) { return line.part == part(); });
    circuit.negative_sequences.clear();
    for (Source& source : circuit.sources) source.waveform = Pulse{};
    // Each test current has a frequency of its own as a label, so that it is solved alone.
    std::vector<double> labels;
    for (const LineEnd& port : ports) {
      for (const Port& phase : to_ground(port.nodes))
        circuit.add_series(part(), phase, stand_in, 0);
    }
    for (const auto& mode : test_modes) {
      for (const LineEnd& port : ports) {
        Port phases;
        for (std::size_t k = 0; k < 3; ++k)
          add_scaled(phases, between(port.nodes[k], ground), mode.at(k));
        labels.push_back(static_cast<double>(labels.size() + 1));
        circuit.sources.push_back(
            {part(), phases, Source::Kind::current, Sinusoid{-1, labels.back()}});
      }
    }
    ModelCache cache({.is_shared = false});
    const LaplaceSolver solver(circuit, circuit.initially_closed(), cache);
    std::vector<Point> points;
    for (const Complex s : frequencies) {
      const std::vector<PhasorSolution> tests = solver.solve(s, labels);
      points.push_back({reduce(ports, std::span(tests).first(2), 0),
                        reduce(ports, std::span(tests).last(2), 1)});
    }
    return points;
  }

 private:
  [[nodiscard]] const std::string& name() const { return network_.components[line_].part.name; }
  [[nodiscard]] PartIndex part() const { return network_.first_component() + line_; }

  // The line becomes three delay lines without inner nodes or coupling, which can then be taken
  // out.
  [[nodiscard]] Network with_plain_line() const {
    Network network = network_;
    for (Component& component : network.components) {
      auto* const line = std::get_if<Line>(&component.model);
      if (line != nullptr && line->coupling &&
          (component.part.name == name() || line->coupling->line.name == name()))
        line->coupling.reset();
    }
    Line& line = std::get<Line>(network.components[line_].model);
    line.sections.resize(1);
    line.sections[0].model = LineSection::Model::distributed;
    line.sections[0].data.length = line.data.length;
    line.sections[0].modes = {line.sections[0].modes.constants};
    return network;
  }

  [[nodiscard]] std::array<LineEnd, 2> add_probes(Assembly& assembly) const {
    std::vector<Probe>& probes = assembly.circuit.probes;
    std::array<LineEnd, 2> ports;
    for (std::size_t end = 0; end < 2; ++end) {
      LineEnd& port = ports.at(end);
      const auto& points = assembly.routes.at(name()).points;
      port.nodes = ((end == 0) == looks_forward_ ? points.front() : points.back()).nodes;
      for (const Node node : port.nodes) {
        port.voltage.probes.push_back(probes.size());
        probes.emplace_back(VoltageProbe{between(node, ground)});
        port.current.probes.push_back(probes.size());
        probes.emplace_back(CurrentProbe{node, {part()}});
      }
      if (!recorders_.at(end)) continue;
      const Wiring wiring = wire(recorders_.at(end).value(), assembly);
      for (std::size_t k = 0; k < wiring.probes.size() && wiring.probes.size() % 3 == 0; ++k) {
        Probed& recorded = k < 3 ? port.recorded_voltage : port.recorded_current;
        recorded.probes.push_back(wiring.probes[k]);
        recorded.scale = wiring.channels[k].to_primary();
      }
    }
    return ports;
  }

  // From one mode's test current into each end in turn.
  static Mode reduce(const std::array<LineEnd, 2>& ports, std::span<const PhasorSolution> tests,
                     std::size_t mode) {
    Mode reduced;
    std::array<Complex, 2> impedances;
    for (std::size_t end = 0; end < 2; ++end) {
      const LineEnd& port = ports.at(end);
      const auto gain = [&](const Probed& recorded, const Probed& actual) {
        constexpr double negligible = 1e-9;
        const Complex value = actual.mode_in(tests[end], mode);
        return recorded.probes.empty() || std::abs(value) < negligible
                   ? 1
                   : recorded.mode_in(tests[end], mode) / value;
      };
      reduced.voltage_gain.at(end) = gain(port.recorded_voltage, port.voltage);
      reduced.current_gain.at(end) = gain(port.recorded_current, port.current);
      impedances.at(end) = port.voltage.mode_in(tests[end], mode) + least_impedance;
    }
    const Complex across = ports[1].voltage.mode_in(tests[0], mode);
    const Complex determinant = impedances[0] * impedances[1] - across * across;
    reduced.own = {impedances[1] / determinant - 1 / stand_in,
                   impedances[0] / determinant - 1 / stand_in};
    reduced.mutual = -across / determinant;
    return reduced;
  }

  Network network_;
  std::size_t line_;
  bool looks_forward_;
  std::array<std::optional<Recorder>, 2> recorders_;
};

}  // namespace

std::shared_ptr<const NetworkResponse> surroundings_of(const Scenario& scenario, const Site& site) {
  if (!site.component || !scenario.network.frequency) return nullptr;
  const auto* const line = std::get_if<Line>(&scenario.network.components[*site.component].model);
  if (line == nullptr || line->phases != 3) return nullptr;
  return std::make_shared<const HealthyNetwork>(scenario, site);
}

}  // namespace bewley
