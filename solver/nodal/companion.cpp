#include "solver/nodal/companion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <numbers>

#include "records/base/limits.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

// Beside a surge impedance of hundreds of ohms, a plain conductance above 1 / this costs 5 digits.
constexpr double tiny_resistance = 1e-2;

bool is_tiny(double resistance) { return resistance > 0 && resistance < tiny_resistance; }

bool ever_does(const Switch& contact, Operation::Action action) {
  return std::ranges::count(contact.operations, action, &Operation::action) > 0;
}

Delay delay_of(const Circuit& circuit, const DelayLine& line, double step, SteppingMode mode) {
  constexpr double rounding = 1e-9;
  const double steps = line.travel_time / step;
  const double least = mode == SteppingMode::atp ? 1 : shortest_delay;
  if (!(steps + rounding >= least)) {
    circuit.refuse(line.part, fmt::format("has a travel time of {}, which is less than {}",
                                          format_quantity(line.travel_time, Dimension::time),
                                          mode == SteppingMode::atp ? "a step" : "2 steps"));
  }
  const double whole = std::floor(steps + rounding);
  return {static_cast<std::size_t>(whole), steps - whole < rounding ? 0 : steps - whole};
}

void check_memory_of_lines(const Circuit& circuit, double step) {
  double steps = 0;
  for (const DelayLine& line : circuit.lines) {
    steps += line.travel_time / step;
    if (steps <= limits::steps_in_lines) continue;
    circuit.refuse(line.part,
                   fmt::format("brings the lines' travel times to {:.3g} steps; the limit is {:g}",
                               steps, limits::steps_in_lines));
  }
}

void list_watched_switches(Companion& companion) {
  const Circuit& circuit = *companion.circuit;
  constexpr auto at_current_zero = Operation::Action::open_at_current_zero;
  std::vector<bool> is_tripped(circuit.switches.size());
  for (const Controls::Command& command : circuit.controls.commands) {
    if (command.opening == at_current_zero) is_tripped[command.contact] = true;
  }
  for (std::size_t k = 0; k < circuit.switches.size(); ++k) {
    const bool is_gap = ever_does(circuit.switches[k], Operation::Action::arm);
    if (is_gap) companion.gaps.push_back(k);
    if (is_gap || is_tripped[k] || ever_does(circuit.switches[k], at_current_zero))
      companion.breakers.push_back(k);
  }
}

Layout lay_out(const Companion& companion) {
  const Circuit& circuit = *companion.circuit;
  std::size_t drops = 0;
  for (const Resistor& resistor : circuit.resistors) drops += is_tiny(resistor.resistance) ? 1 : 0;
  for (const Switch& contact : circuit.switches) drops += is_tiny(contact.resistance) ? 1 : 0;
  const std::size_t ends = 2 * circuit.lines.size();
  Layout layout;
  layout.variables = {0, circuit.nodes.size() + drops};
  layout.histories = {layout.variables.end(), circuit.inductors.size() + circuit.capacitors.size()};
  layout.compensation_currents = {layout.histories.end(), circuit.nonlinears.size()};
  const std::vector<DispersiveLine>& dispersive = companion.dispersive;
  layout.end_memories = {layout.compensation_currents.end(), 2 * dispersive.size()};
  layout.pole_memories = {layout.end_memories.end(),
                          dispersive.empty() ? 0 : dispersive.back().pole(2, 0)};
  layout.end_inputs = {layout.pole_memories.end(), layout.end_memories.count};
  layout.arrivals = {layout.end_inputs.end(), ends};
  layout.pulses = {layout.arrivals.end(), companion.pulses.size()};
  layout.sinusoids = {layout.pulses.end(), circuit.sources.size() - companion.pulses.size()};
  layout.oscillators = {layout.sinusoids.end(), 2 * companion.frequencies.size()};
  layout.waves = {layout.oscillators.end(), ends};
  layout.readings = {layout.waves.end(), circuit.controls.readings.size()};
  layout.launches = {layout.readings.end(), ends};
  layout.probes = {layout.launches.end(), circuit.probes.size()};
  layout.breaker_currents = {layout.probes.end(), companion.breakers.size()};
  layout.gap_voltages = {layout.breaker_currents.end(), companion.gaps.size()};
  layout.drives = {layout.gap_voltages.end(), circuit.nonlinears.size()};
  return layout;
}

void list_elements(Companion& companion) {
  const Circuit& circuit = *companion.circuit;
  const Layout& layout = companion.layout;
  std::vector<Element>& elements = companion.elements;
  elements.reserve(layout.histories.count + layout.arrivals.count + circuit.switches.size() +
                   circuit.sources.size() + circuit.resistors.size() + circuit.nonlinears.size());
  const auto add_dynamic = [&](PartIndex part, const Port& port, double conductance) {
    elements.push_back({part, &port, false, conductance, layout.histories[elements.size()]});
  };
  Slot next_drop = circuit.nodes.size();
  const auto add_resistive = [&](PartIndex part, const Port& port, double resistance) {
    elements.push_back({part, &port, resistance == 0, resistance == 0 ? 0 : 1 / resistance, no_slot,
                        is_tiny(resistance) ? next_drop++ : no_slot});
  };
  // Without a step any rate will do, because the phasor solution removes it again. A rate near the
  // power frequency costs no digits.
  constexpr double any_rate = 300;
  const double rate = companion.step == unstepped ? any_rate : 2 / companion.step;
  for (const Inductor& coil : circuit.inductors) {
    add_dynamic(coil.part, coil.port, 1 / (coil.resistance + rate * coil.inductance));
  }
  for (const Capacitor& capacitor : circuit.capacitors) {
    add_dynamic(capacitor.part, capacitor.port, rate * capacitor.capacitance);
  }
  companion.first_line_end = elements.size();
  Slot next_arrival = layout.arrivals.first;
  for (const DelayLine& line : circuit.lines) {
    constexpr double any_conductance = 1.0 / 300;
    const double conductance = line.dispersion ? any_conductance : line_end(line).conductance;
    for (const Port& end : line.ends)
      elements.push_back({line.part, &end, false, conductance, next_arrival++});
  }
  for (std::size_t k = 0; k < layout.end_memories.count; ++k) {
    const DispersiveLine& line = companion.dispersive[k / 2];
    Element& end = elements[companion.first_line_end + 2 * line.line + k % 2];
    end.conductance = line.conductance();
    end.memory = layout.end_memories[k];
  }
  companion.first_switch = elements.size();
  for (const Switch& contact : circuit.switches) {
    add_resistive(contact.part, contact.port, contact.resistance);
  }
  companion.first_source = elements.size();
  Slot next_pulse = layout.pulses.first;
  Slot next_sinusoid = layout.sinusoids.first;
  for (const Source& source : circuit.sources) {
    const bool pulse = std::holds_alternative<Pulse>(source.waveform);
    elements.push_back({source.part, &source.port, source.kind == Source::Kind::voltage, 0,
                        pulse ? next_pulse++ : next_sinusoid++});
  }
  for (const Resistor& resistor : circuit.resistors) {
    add_resistive(resistor.part, resistor.port, resistor.resistance);
  }
  for (std::size_t k = 0; k < circuit.nonlinears.size(); ++k) {
    const Nonlinear& branch = circuit.nonlinears[k];
    elements.push_back({branch.part, &branch.port, false, 0, layout.compensation_currents[k]});
  }
}

std::vector<std::size_t> find_memory_owners(const Companion& companion) {
  std::vector<std::size_t> owners(companion.layout.end_memories.count);
  const auto port_of = [&companion](std::size_t end) -> const Port& {
    return companion.circuit->lines[companion.dispersive[end / 2].line].ends.at(end % 2);
  };
  const auto are_alike = [](const Recursion::Mode& first, const Recursion::Mode& second) {
    return first.decay == second.decay && first.gain == second.gain;
  };
  for (std::size_t end = 0; end < owners.size(); ++end) {
    owners[end] = end;
    const DispersiveLine& line = companion.dispersive[end / 2];
    if (line.is_impedance || !companion.circuit->initial.is_empty()) continue;
    constexpr std::size_t ends_of_stretch = 12;  // One stretch of a double circuit has this many.
    for (std::size_t other = end - std::min(end, ends_of_stretch); other < end; ++other) {
      const DispersiveLine& before = companion.dispersive[other / 2];
      if (port_of(other) == port_of(end) && !before.is_impedance &&
          std::ranges::equal(before.characteristic.modes, line.characteristic.modes, are_alike))
        owners[end] = owners[other];
    }
  }
  return owners;
}

void list_parameters(Companion& companion) {
  const Circuit& circuit = *companion.circuit;
  std::vector<double>& values = companion.parameters;
  ParameterLayout& layout = companion.parameter;
  values.reserve(3 * companion.elements.size());
  auto finish_range = [&values, first = std::size_t{0}]() mutable {
    const std::size_t start = std::exchange(first, values.size());
    return SlotRange{start, first - start};
  };
  for (const Element& element : companion.elements) values.push_back(element.conductance);
  finish_range();
  for (std::size_t k = 0; k < circuit.inductors.size(); ++k)
    values.push_back(companion.elements[k].conductance * circuit.inductors[k].resistance);
  layout.inductor_losses = finish_range();
  for (const DelayLine& line : circuit.lines)
    values.push_back(line.dispersion ? 0 : line_end(line).loss);
  layout.line_losses = finish_range();
  for (const Delay& delay : companion.delays) values.push_back(delay.fraction);
  layout.delay_fractions = finish_range();
  for (const double frequency : companion.frequencies)
    values.push_back(2 * std::sin(std::numbers::pi * frequency * companion.step));
  layout.oscillator_gains = finish_range();
  for (const Source& source : circuit.sources) {
    const auto* const wave = std::get_if<Sinusoid>(&source.waveform);
    if (wave == nullptr || companion.step == unstepped) continue;
    const double half_angle = std::numbers::pi * wave->frequency * companion.step;
    values.push_back(wave->peak.real() + wave->peak.imag() * std::tan(half_angle));
    values.push_back(-wave->peak.imag() / std::cos(half_angle));
  }
  layout.sinusoids = finish_range();
  for (const DispersiveLine& line : companion.dispersive) {
    for (const Recursion::Mode& pole : line.characteristic.modes)
      values.insert(values.end(), {pole.decay.real(), line.memory_scale() * pole.gain.real()});
  }
  layout.poles = finish_range();
  for (const Nonlinear& branch : circuit.nonlinears)
    values.push_back(branch.linear_slope == 0 ? 0 : 1 / branch.linear_slope);
  layout.inductances = finish_range();
}

}  // namespace

LineEnd line_end(const DelayLine& line) {
  const double impedance = line.surge_impedance + line.resistance / 4;
  return {1 / impedance, (line.surge_impedance - line.resistance / 4) / impedance};
}

Companion::Companion(const Circuit& described, double time_step, SteppingMode stepping)
    : circuit(&described), step(time_step), mode(stepping) {
  if (step != unstepped) check_memory_of_lines(described, step);
  for (std::size_t k = 0; k < described.lines.size() && step != unstepped; ++k) {
    const DelayLine& line = described.lines[k];
    delays.push_back(delay_of(described, line, step, mode));
    stride = std::min(stride, std::bit_floor(delays.back().whole));
    if (!line.dispersion) continue;
    dispersive.push_back({k, Recursion(line.dispersion->characteristic, step),
                          Recursion(line.dispersion->propagation, step),
                          line.dispersion->is_impedance,
                          dispersive.empty() ? 0 : dispersive.back().pole(2, 0)});
  }
  for (std::size_t k = 0; k < described.sources.size(); ++k) {
    const auto* const sinusoid = std::get_if<Sinusoid>(&described.sources[k].waveform);
    if (sinusoid == nullptr) {
      pulses.push_back(k);
    } else if (step == unstepped) {
      continue;
    } else if (!(sinusoid->frequency > 0 && 2 * sinusoid->frequency * step < 1)) {
      described.refuse(described.sources[k].part,
                       fmt::format("runs at {}, which a step of {} cannot follow",
                                   format_quantity(sinusoid->frequency, Dimension::frequency),
                                   format_quantity(step, Dimension::time)));
    } else {
      oscillators.push_back(static_cast<std::size_t>(
          std::ranges::find(frequencies, sinusoid->frequency) - frequencies.begin()));
      if (oscillators.back() == frequencies.size()) frequencies.push_back(sinusoid->frequency);
    }
  }
  list_watched_switches(*this);
  for (std::size_t k = 0; k < described.probes.size(); ++k) {
    if (const auto* const probe = std::get_if<SignalProbe>(&described.probes[k]))
      signal_probes.emplace_back(k, probe->signal);
  }
  layout = lay_out(*this);
  list_elements(*this);
  memory_owners = find_memory_owners(*this);
  list_parameters(*this);
  key.emplace(*this);
}

std::optional<std::size_t> Companion::find_dispersive(std::size_t line) const {
  const auto found = std::ranges::lower_bound(dispersive, line, {}, &DispersiveLine::line);
  if (found == dispersive.end() || found->line != line) return std::nullopt;
  return static_cast<std::size_t>(found - dispersive.begin());
}

std::vector<std::size_t> Companion::blocks() const {
  const std::size_t count = layout.compensation_currents.end();
  boost::disjoint_sets_with_storage<> sets(count);
  for (const Element& element : elements) {
    if (element.port->empty()) continue;
    const Node first = element.port->front().index;
    for (const Term& term : *element.port) sets.union_set(first, term.index);
    if (element.drop != no_slot) sets.union_set(first, element.drop);
    if (element.given < count) sets.union_set(first, element.given);
  }
  std::vector<std::size_t> numbers(count);
  for (Slot slot = 0; slot < count; ++slot) numbers[slot] = sets.find_set(slot);
  return numbers;
}

}  // namespace bewley
