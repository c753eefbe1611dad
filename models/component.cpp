#include "models/component.hpp"

#include <fmt/format.h>

#include "records/base/limits.hpp"

namespace bewley {
namespace {

using Listed = std::variant<Model, Fault, SurgeSource>;

template <class Kind>
void for_each(std::span<const Component> components, PartIndex first, Assembly& assembly,
              void (Kind::*stage)(Assembly&, PartIndex) const) {
  for (std::size_t k = 0; k < components.size(); ++k) {
    if (const auto* const model = std::get_if<Kind>(&components[k].model))
      (model->*stage)(assembly, first + k);
  }
}

template <auto Read>
Listed read_as(const Field& field, const Context& context) {
  return Read(field, context);
}

template <class... Kinds>
bool is_any_of(const Model& model) {
  return (std::holds_alternative<Kinds>(model) || ...);
}

bool is_in_series(const Model& model) {
  const auto* const gear = std::get_if<Switchgear>(&model);
  return gear != nullptr ? gear->is_on_line
                         : is_any_of<CurrentTransformer, LineTrap, SeriesCapacitor>(model);
}

// Only a line's sections can make very many nodes from a short input.
void check_nodes(std::span<const Component> components) {
  std::size_t nodes = 0;
  for (const Component& component : components) {
    const Line* const line = std::get_if<Line>(&component.model);
    if (line == nullptr) continue;
    for (const LineSection& section : line->sections)
      nodes += line->phases * (section.is_lumped() ? section.cells : section.segments.value_or(1));
    if (nodes > limits::nodes) {
      throw InputError(component.part.place,
                       fmt::format("with \"{}\", the lines' sections make over {} nodes, the limit",
                                   component.part.name, limits::nodes));
    }
  }
}

}  // namespace

Listed read_component(const Field& field, const Context& context) {
  const auto read = field["type"].choice<Listed (*)(const Field&, const Context&)>({
      {"arrester", read_as<Varistor::read_arrester>},
      {"breaker", read_as<Switchgear::read_breaker>},
      {"bus-capacitance", read_as<Branch::read_bus_capacitance>},
      {"capacitor", read_as<Branch::read_capacitor>},
      {"ccvt", read_as<Ccvt::read>},
      {"coupled", read_as<Coupled::read>},
      {"ct", read_as<CurrentTransformer::read>},
      {"fault", read_as<Fault::read>},
      {"feeder", read_as<Feeder::read>},
      {"gap", read_as<Switchgear::read_gap>},
      {"generator", read_as<Generator::read>},
      {"ideal-transformer", read_as<IdealTransformer::read>},
      {"inductor", read_as<Branch::read_inductor>},
      {"inverter", read_as<Inverter::read>},
      {"line", read_as<Line::read>},
      {"line-trap", read_as<LineTrap::read>},
      {"load", read_as<Load::read>},
      {"nonlinear-resistor", read_as<Varistor::read_resistor>},
      {"resistor", read_as<Branch::read_resistor>},
      {"saturable-inductor", read_as<Saturable::read_inductor>},
      {"saturable-transformer", read_as<Saturable::read_transformer>},
      {"series-capacitor", read_as<SeriesCapacitor::read>},
      {"shunt-reactor", read_as<ShuntReactor::read>},
      {"source", read_as<PowerSource::read>},
      {"surge", read_as<SurgeSource::read>},
      {"switch", read_as<Switchgear::read_switch>},
      {"transformer", read_as<PowerTransformer::read>},
  });
  return read(field, context);
}

const Dispatch* dispatch_of(const Model& model) {
  return std::visit(
      [](const auto& kind) -> const Dispatch* {
        if constexpr (requires { kind.dispatch.has_value(); }) {
          return kind.dispatch ? &*kind.dispatch : nullptr;
        } else if constexpr (requires { kind.dispatch; }) {
          return &kind.dispatch;
        } else {
          return nullptr;
        }
      },
      model);
}

void expand_equipment(std::span<const Component> components, PartIndex first, Assembly& assembly) {
  check_nodes(components);
  for_each(components, first, assembly, &Feeder::declare);
  for_each(components, first, assembly, &Line::declare);
  for_each(components, first, assembly, &Line::mark_second_circuit);
  // Series equipment may move a line's end, so it comes before the rest.
  for (const bool in_series : {true, false}) {
    for (std::size_t k = 0; k < components.size(); ++k) {
      const Model& model = components[k].model;
      if (!is_any_of<Line, Feeder>(model) && is_in_series(model) == in_series)
        std::visit([&](const auto& each) { each.expand(assembly, first + k); }, model);
    }
  }
}

void expand_lines(std::span<const Component> components, PartIndex first, Assembly& assembly) {
  for_each(components, first, assembly, &Line::expand);
  for_each(components, first, assembly, &Feeder::expand);
}

}  // namespace bewley
