#include "solver/dae/system.hpp"

#include <Eigen/KLUSupport>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numbers>

#include "records/base/constants.hpp"
#include "solver/nodal/measurements.hpp"

namespace bewley {
namespace {

Form sum_of(Form first, const Form& second, double factor) {
  add_scaled(first, second, factor);
  return first;
}

}  // namespace

DaeSystem::DaeSystem(const Companion& companion, const std::vector<bool>& closed,
                     double time_constant)
    : source(&companion), lag(time_constant) {
  const Layout& layout = companion.layout;
  while (size() < layout.sinusoids.end()) {
    const Slot slot = add_variable();
    if (slot >= layout.compensation_currents.first) values[slot] = {{slot, 1}};
  }
  const Topology topology(companion, closed);
  add_nodes(topology);
  add_storage();
  measure(topology);
  for (std::size_t end = 0; end < layout.launches.count; ++end) {
    if (companion.circuit->lines[end / 2].dispersion) add_dispersive_end(end);
  }
  first_follower = size();
  for (Slot slot = layout.launches.first; slot < layout.size(); ++slot) {
    const std::size_t follower = add_follower(measured[slot]);
    if (slot < layout.launches.end()) launches.push_back(follower);
  }
}

std::size_t DaeSystem::add_variable() {
  rates.emplace_back();
  values.emplace_back();
  return size() - 1;
}

std::size_t DaeSystem::add_follower(const Form& input) {
  const std::size_t follower = add_variable();
  rates[follower] = {{follower, lag}};
  values[follower] = sum_of({{follower, 1}}, input, -1);
  return follower;
}

// Each fraction's state is x' = pole (x - input), so that it is as large as the input.
Form DaeSystem::add_filter(const Rational& function, const Form& input) {
  Form output = sum_of({}, input, function.constant);
  for (const auto& [pole, residue] : function.fractions) {
    const Complex time = -1.0 / pole;
    const Complex gain = residue * time;
    const std::size_t real = add_variable();
    rates[real] = {{real, time.real()}};
    values[real] = sum_of({{real, 1}}, input, -1);
    output.push_back({real, pole.imag() == 0 ? gain.real() : 2 * gain.real()});
    if (pole.imag() == 0) continue;
    const std::size_t imaginary = add_variable();
    rates[real].push_back({imaginary, -time.imag()});
    rates[imaginary] = {{imaginary, time.real()}, {real, time.imag()}};
    values[imaginary] = {{imaginary, 1}};
    output.push_back({imaginary, -2 * gain.imag()});
  }
  return output;
}

// Kirchhoff's law for each unknown. The other voltages follow from the ideal elements, or are held.
void DaeSystem::add_nodes(const Topology& topology) {
  for (std::size_t k = 0; k < source->elements.size(); ++k) {
    const Element& element = source->elements[k];
    Form current;
    if (element.given != no_slot) current.push_back({element.given, 1});
    if (k >= source->first_line_end)
      add_scaled(current, element.drop == no_slot ? *element.port : Form{{element.drop, 1}},
                 element.conductance);
    for (const Term& row : topology.voltages[k].unknown)
      add_scaled(values[topology.unknowns[row.index]], current, row.weight);
  }
  for (const auto& [slot, value] : topology.dependent) {
    values[slot] = sum_of({{slot, 1}}, value, -1);
    if (values[slot].empty()) rates[slot] = {{slot, 1}};
  }
}

void DaeSystem::add_storage() {
  Slot current = source->layout.histories.first;
  for (const Inductor& coil : source->circuit->inductors) {
    rates[current] = {{current, coil.inductance}};
    values[current] = sum_of({{current, coil.resistance}}, coil.port, -1);
    ++current;
  }
  for (const Capacitor& capacitor : source->circuit->capacitors) {
    const std::size_t voltage = capacitor_voltages.emplace_back(add_variable());
    values[voltage] = sum_of({{voltage, 1}}, capacitor.port, -1);
    rates[current] = {{voltage, capacitor.capacitance}};
    values[current] = {{current, -1}};
    ++current;
  }
}

void DaeSystem::measure(const Topology& topology) {
  const Layout& layout = source->layout;
  measured.resize(layout.size());
  for (Slot slot = 0; slot < layout.sinusoids.end(); ++slot) measured[slot] = {{slot, 1}};
  for (std::size_t k = 0; k < source->first_line_end; ++k) {
    const Element& element = source->elements[k];
    add_scaled(measured[element.given], *element.port, -element.conductance);
  }
  Formulas formulas(source->parameters, false);
  const Rows rows = measurements(*source, topology, formulas);
  const Coefficients coefficients = formulas.finish();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const auto& [slot, weight] : rows.terms(row))
      add_scaled(measured[rows.target(row)], measured[slot], coefficients[weight]);
  }
}

// i = Y v + arrival, and -H (Y v + i) leaves for the other end.
void DaeSystem::add_dispersive_end(std::size_t end) {
  const Dispersion& dispersion = *source->circuit->lines[end / 2].dispersion;
  const Element& element = source->elements[source->first_line_end + end];
  const Form current = sum_of({{element.given, 1}}, *element.port, element.conductance);
  Form own;
  if (dispersion.is_impedance) {
    own = {{add_variable(), 1}};
    Form balance = sum_of(add_filter(dispersion.characteristic, own), *element.port, -1);
    values[own[0].index] = std::move(balance);
  } else {
    own = add_filter(dispersion.characteristic, *element.port);
  }
  values[element.given] = sum_of(current, own, -1);
  const std::size_t wave = add_variable();
  values[wave] = sum_of(sum_of({{wave, 1}}, own, 1), current, 1);
  measured[source->layout.launches[end ^ 1U]] = add_filter(dispersion.propagation, {{wave, 1}});
}

SteadyState DaeSystem::steady_state() const {
  const Circuit& circuit = *source->circuit;
  const auto count = static_cast<Eigen::Index>(size());
  std::vector<Tone> tones;
  for (const Source& first : circuit.sources) {
    const auto* const wave = std::get_if<Sinusoid>(&first.waveform);
    const double omega = wave == nullptr ? 0 : 2 * std::numbers::pi * wave->frequency;
    if (wave == nullptr || std::ranges::count(tones, omega, &Tone::angular_frequency) > 0) continue;
    std::vector<Eigen::Triplet<Complex>> entries;
    for (std::size_t row = 0; row < size(); ++row) {
      for (const Term& term : rates[row])
        entries.emplace_back(row, term.index, Complex(0, omega * term.weight));
      for (const Term& term : values[row]) entries.emplace_back(row, term.index, term.weight);
    }
    for (std::size_t end = 0; end < launches.size(); ++end)
      entries.emplace_back(source->layout.arrivals[end], launches[end],
                           -std::polar(1.0, -omega * delay(end)));
    Eigen::VectorXcd inputs = Eigen::VectorXcd::Zero(count);
    for (std::size_t k = 0; k < circuit.sources.size(); ++k) {
      const auto* const other = std::get_if<Sinusoid>(&circuit.sources[k].waveform);
      if (other != nullptr && other->frequency == wave->frequency)
        inputs[static_cast<Eigen::Index>(source->elements[source->first_source + k].given)] =
            other->peak;
    }
    Eigen::SparseMatrix<Complex> matrix(count, count);
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::KLU<Eigen::SparseMatrix<Complex>> factors(matrix);
    if (factors.info() != Eigen::Success)
      circuit.refuse(first.part, "drives a lossless resonance, so there is no steady state");
    const Eigen::VectorXcd solution = factors.solve(inputs);
    tones.push_back({omega, {solution.begin(), solution.end()}});
  }
  return SteadyState(std::move(tones));
}

}  // namespace bewley
