#include "solver/nodal/topology.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

#include "solver/nodal/elimination.hpp"

namespace bewley {
namespace {

bool is_in_circuit(const Companion& companion, const std::vector<bool>& closed,
                   std::size_t element) {
  const bool is_switch = element >= companion.first_switch && element < companion.first_source;
  return !is_switch || closed[element - companion.first_switch];
}

bool is_current_source(const Element& element) {
  return !element.ideal && element.conductance == 0;
}

// With every port short-circuited, the nodes whose voltage is still free are the floating ones.
Elimination short_every_port(const Companion& companion, const std::vector<bool>& closed) {
  const std::size_t nodes = companion.circuit->nodes.size();
  Elimination shorted(nodes, nodes);
  const auto is_settled = [&shorted](const Term& term) {
    return !shorted.is_free(term.index) && shorted.value(term.index).empty();
  };
  for (const bool to_ground : {true, false}) {  // Grounded ports first need the least substitution.
    for (std::size_t k = 0; k < companion.elements.size(); ++k) {
      const Element& element = companion.elements[k];
      if ((element.port->size() == 1) != to_ground || is_current_source(element)) continue;
      if (!is_in_circuit(companion, closed, k)) continue;
      if (!std::ranges::all_of(*element.port, is_settled)) shorted.impose(*element.port);
    }
  }
  return shorted;
}

// The elimination's symbols stand for the voltages of the ideal elements, and then for those of the
// held nodes.
class Constraints {
 public:
  Constraints(const Companion& companion, const std::vector<bool>& closed, Topology& topology)
      : companion_(&companion),
        topology_(&topology),
        variables_(companion.layout.variables.count),
        elimination_(variables_, companion.circuit->nodes.size()) {
    impose_ideal_elements();
    hold_floating_parts(short_every_port(companion, closed));
  }

  void list_variables() {
    for (Slot slot = 0; slot < variables_; ++slot) {
      numbers_.push_back(topology_->unknowns.size());
      if (elimination_.is_free(slot)) {
        topology_->unknowns.push_back(slot);
        continue;
      }
      Form& value = topology_->dependent.emplace_back(slot, Form{}).second;
      for (const Term& term : elimination_.value(slot)) {
        const Slot source = term.index < variables_ ? term.index : given_by(term.index);
        if (source != no_slot) value.push_back({source, term.weight});
      }
    }
  }

  void split_voltage(std::size_t number) {
    const Element& element = companion_->elements[number];
    Form voltage = element.drop == no_slot ? elimination_.reduce(*element.port)
                                           : elimination_.reduce({{element.drop, 1}});
    for (const Term& term : voltage) {
      if (term.index < variables_) continue;
      // By reciprocity, an element has the same share in an ideal element's current and voltage.
      if (term.index < variables_ + companion_->elements.size())
        topology_->ideal_currents[term.index - variables_].push_back({number, -term.weight});
      if (const Slot slot = given_by(term.index); slot != no_slot)
        topology_->voltages[number].given.push_back({slot, term.weight});
    }
    std::erase_if(voltage, [this](const Term& term) { return term.index >= variables_; });
    for (Term& term : voltage) term.index = numbers_[term.index];
    topology_->voltages[number].unknown = std::move(voltage);
  }

 private:
  /// The slot that a symbol stands for; `no_slot` if it stands for zero.
  [[nodiscard]] Slot given_by(std::size_t symbol) const {
    const std::vector<Element>& elements = companion_->elements;
    const std::size_t k = symbol - variables_;
    return k < elements.size() ? elements[k].given : topology_->held[k - elements.size()];
  }

  void impose_ideal_elements() {
    const std::vector<Element>& elements = companion_->elements;
    for (std::size_t k = companion_->first_switch; k < elements.size(); ++k) {
      const Element& element = elements[k];
      if (!element.ideal && element.drop == no_slot) continue;
      Form form = topology_->is_present[k] ? *element.port : Form{};
      if (element.drop != no_slot) {
        form.push_back({element.drop, -1});
      } else if (topology_->is_present[k]) {
        form.push_back({variables_ + k, -1});
      }
      refuse_short_circuit(k, elimination_.impose(form));
    }
  }

  // A loop of ideal elements is harmless unless a source drives it. The element that closed the
  // loop then carries no current.
  void refuse_short_circuit(std::size_t element, const Form& loop) const {
    const auto source = std::ranges::find_if(
        loop, [this](const Term& term) { return given_by(term.index) != no_slot; });
    if (source == loop.end()) return;
    const Circuit& circuit = *companion_->circuit;
    const auto part_of = [this](const Term& term) {
      return companion_->elements[term.index - variables_].part;
    };
    PartIndex other = companion_->elements[element].part;
    for (const Term& term : loop) {
      if (other == part_of(*source)) other = part_of(term);
    }
    circuit.refuse(other, fmt::format("short-circuits the ideal source {}, so the current would be "
                                      "infinite; give one of them an impedance",
                                      circuit.parts[part_of(*source)].name));
  }

  void hold_floating_parts(const Elimination& shorted) {
    const Circuit& circuit = *companion_->circuit;
    for (const Element& element : companion_->elements) {
      if (is_current_source(element) && !shorted.reduce(*element.port).empty())
        circuit.refuse(element.part, "drives a current that has no path back");
    }
    for (Node node = 0; node < circuit.nodes.size(); ++node) {
      if (!shorted.is_free(node)) continue;
      if (companion_->mode == SteppingMode::atp) {
        elimination_.impose({{node, 1}});
        continue;
      }
      const std::size_t symbol = variables_ + companion_->elements.size() + topology_->held.size();
      elimination_.impose({{node, 1}, {symbol, -1}});
      topology_->held.push_back(node);
    }
  }

  const Companion* companion_;
  Topology* topology_;
  std::size_t variables_;
  Elimination elimination_;
  std::vector<std::size_t> numbers_;  ///< Per variable, its number among the unknowns.
};

}  // namespace

std::vector<Node> floating_nodes(const Companion& companion, const std::vector<bool>& closed) {
  const Elimination shorted = short_every_port(companion, closed);
  std::vector<Node> nodes;
  for (Node node = 0; node < companion.circuit->nodes.size(); ++node) {
    if (shorted.is_free(node) || !shorted.value(node).empty()) nodes.push_back(node);
  }
  return nodes;
}

std::vector<Node> unfed_nodes(const Companion& companion) {
  const Circuit& circuit = *companion.circuit;
  const Node supply = circuit.nodes.size();
  boost::disjoint_sets_with_storage<> islands(supply + 1);
  const auto join = [&islands](const Port& first, const Port& second) {
    if (first.empty()) return;
    for (const Term& term : second) islands.union_set(first[0].index, term.index);
  };
  for (const Element& element : companion.elements) join(*element.port, *element.port);
  for (const DelayLine& line : circuit.lines) join(line.ends[0], line.ends[1]);
  for (const Source& source : circuit.sources) join({{supply}}, source.port);
  std::vector<Node> nodes;
  for (Node node = 0; node < supply; ++node) {
    if (islands.find_set(node) != islands.find_set(supply)) nodes.push_back(node);
  }
  return nodes;
}

Topology::Topology(const Companion& companion, const std::vector<bool>& closed)
    : voltages(companion.elements.size()), ideal_currents(companion.elements.size()) {
  for (std::size_t k = 0; k < companion.elements.size(); ++k)
    is_present.push_back(is_in_circuit(companion, closed, k));
  Constraints constraints(companion, closed, *this);
  constraints.list_variables();
  for (std::size_t k = 0; k < companion.elements.size(); ++k) {
    if (!companion.elements[k].ideal && is_present[k]) constraints.split_voltage(k);
  }
}

}  // namespace bewley
