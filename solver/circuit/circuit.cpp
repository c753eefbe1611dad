#include "solver/circuit/circuit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bewley {

void add_scaled(Form& sum, const Form& addend, double factor) {
  // If two weights cancel to this relative size, the remainder is rounding error.
  constexpr double cancellation = 1e-12;
  for (const Term& term : addend) {
    const double weight = factor * term.weight;
    if (weight == 0) continue;
    const auto same = std::find_if(sum.begin(), sum.end(),
                                   [&](const Term& other) { return other.index == term.index; });
    if (same == sum.end()) {
      sum.push_back({term.index, weight});
    } else {
      same->weight += weight;
      if (std::abs(same->weight) <= cancellation * std::abs(weight)) sum.erase(same);
    }
  }
}

Port between(Node from, Node to) {
  if (from == to) return {};
  if (from == ground) return {{to, -1}};
  if (to == ground) return {{from, 1}};
  return {{from, 1}, {to, -1}};
}

Node Circuit::add_node(std::string name) {
  nodes.push_back(std::move(name));
  return nodes.size() - 1;
}

std::vector<bool> Circuit::initially_closed() const {
  std::vector<bool> closed;
  closed.reserve(switches.size());
  for (const Switch& contact : switches) closed.push_back(contact.initially_closed);
  return closed;
}

PartIndex Circuit::add_part(std::string name, Place place) {
  parts.push_back({std::move(name), std::move(place)});
  return parts.size() - 1;
}

void Circuit::add_series(PartIndex part, Port port, double resistance, double inductance) {
  if (inductance == 0) {
    resistors.push_back({part, std::move(port), resistance});
  } else {
    inductors.push_back({part, std::move(port), resistance, inductance});
  }
}

void Circuit::add_capacitance(PartIndex part, Port port, double capacitance) {
  if (capacitance != 0) capacitors.push_back({part, std::move(port), capacitance});
}

Nonlinear& Circuit::add_nonlinear_resistor(PartIndex part, Port port, Curve curve) {
  const double slope = curve.first_slope();
  resistors.push_back({part, port, 1 / slope});
  return nonlinears.emplace_back(Nonlinear{part, std::move(port), std::move(curve), slope});
}

Nonlinear& Circuit::add_nonlinear_inductor(PartIndex part, Port port, Curve curve,
                                           std::optional<double> linear_slope) {
  const double slope = linear_slope.value_or(curve.first_slope());
  inductors.push_back({part, port, 0, 1 / slope});
  return nonlinears.emplace_back(
      Nonlinear{part, std::move(port), std::move(curve), slope, inductors.size() - 1});
}

void Circuit::add_ideal_transformer(PartIndex part, Port primary, const Port& secondary,
                                    double ratio) {
  add_scaled(primary, secondary, -ratio);
  resistors.push_back({part, std::move(primary), 0});
}

void Circuit::refuse(PartIndex part, std::string_view cause) const {
  throw InputError(parts[part].place, parts[part].name + ' ' + std::string(cause));
}

}  // namespace bewley
