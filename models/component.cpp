#include "models/component.hpp"

#include <fmt/format.h>

#include "records/base/limits.hpp"

namespace bewley {
namespace {

template <auto Read>
Model read_as(const Field& field, const Context& context) {
  return Read(field, context);
}

template <class... Kinds>
bool is_any_of(const Model& model) {
  return (std::holds_alternative<Kinds>(model) || ...);
}

// Only a line's sections make many nodes out of a few words.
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

Component read_component(const Field& field, const Context& context) {
  const auto read = field["type"].choice<Model (*)(const Field&, const Context&)>({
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
      {"ideal-transformer", read_as<IdealTransformer::read>},
      {"inductor", read_as<Branch::read_inductor>},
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
  return {{field.entry().key, field.entry().key_place}, read(field, context)};
}

// Feeders and lines come first and last: faults must find them, and they must know of every fault.
// Series equipment may move a line's end, and so comes before the faults.
void place_faults(std::span<Component> components) {
  for (Component& component : components) {
    auto* const fault = std::get_if<Fault>(&component.model);
    if (fault == nullptr) continue;
    const std::optional<double> share = fault->share;
    const std::optional<Reference> faulted = fault->line;
    if (!share || !faulted) continue;
    for (const Component& other : components) {
      if (other.part.name != faulted->name) continue;
      if (const auto* const line = std::get_if<Line>(&other.model))
        fault->distance = *share * line->data.length;
      if (const auto* const feeder = std::get_if<Feeder>(&other.model))
        fault->distance = *share * feeder->data->buses[fault->end_on(*feeder->data)].distance;
    }
  }
}

Assembly assemble(std::span<const Component> components, double step, bool is_broadband) {
  check_nodes(components);
  Assembly assembly{step, is_broadband};
  for (const Component& component : components)
    assembly.circuit.add_part(component.part.name, component.part.place);
  const auto for_each = [&]<class Kind>(void (Kind::*stage)(Assembly&, PartIndex) const) {
    for (PartIndex part = 0; part < components.size(); ++part) {
      if (const auto* const model = std::get_if<Kind>(&components[part].model))
        (model->*stage)(assembly, part);
    }
  };
  for_each(&Feeder::declare);
  for_each(&Line::declare);
  for_each(&Line::claim_partner);
  for (const bool in_series : {true, false}) {
    for (PartIndex part = 0; part < components.size(); ++part) {
      const Model& model = components[part].model;
      if (!is_any_of<Line, Feeder>(model) &&
          is_any_of<CurrentTransformer, LineTrap, SeriesCapacitor>(model) == in_series)
        std::visit([&](const auto& each) { each.expand(assembly, part); }, model);
    }
  }
  for_each(&Line::expand);
  for_each(&Feeder::expand);
  return assembly;
}

}  // namespace bewley
