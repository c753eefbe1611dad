// All kinds of equipment. A new kind is a file in equipment/, a type here and a name in the reader.
#pragma once

#include <span>
#include <variant>

#include "models/equipment/branch.hpp"
#include "models/equipment/coupled.hpp"
#include "models/equipment/feeder.hpp"
#include "models/equipment/generator.hpp"
#include "models/equipment/inverter.hpp"
#include "models/equipment/line_trap.hpp"
#include "models/equipment/load.hpp"
#include "models/equipment/series_capacitor.hpp"
#include "models/equipment/shunt_reactor.hpp"
#include "models/equipment/source.hpp"
#include "models/equipment/surge_source.hpp"
#include "models/equipment/switchgear.hpp"
#include "models/equipment/varistor.hpp"
#include "models/faults/fault.hpp"
#include "models/lines/line.hpp"
#include "models/transformers/ccvt.hpp"
#include "models/transformers/current_transformer.hpp"
#include "models/transformers/ideal_transformer.hpp"
#include "models/transformers/saturable.hpp"
#include "models/transformers/transformer.hpp"

namespace bewley {

using Model =
    std::variant<Branch, Ccvt, Coupled, CurrentTransformer, Feeder, Generator, IdealTransformer,
                 Inverter, Line, LineTrap, Load, PowerSource, PowerTransformer, Saturable,
                 SeriesCapacitor, ShuntReactor, Switchgear, Varistor>;

template <class Kind>
struct Named {
  Part part;
  Kind model;
};
using Component = Named<Model>;

/// A scenario file lists its faults and surges among its components.
[[nodiscard]] std::variant<Model, Fault, SurgeSource> read_component(const Field& field,
                                                                     const Context& context);

/// What the load flow holds for a component; null if the component has fixed values.
[[nodiscard]] const Dispatch* dispatch_of(const Model& model);

/// Expands all but the lines and feeders, which are only declared. The components are the parts
/// from `first` on.
void expand_equipment(std::span<const Component> components, PartIndex first, Assembly& assembly);
/// Expands the lines and feeders, once every fault has joined them.
void expand_lines(std::span<const Component> components, PartIndex first, Assembly& assembly);

}  // namespace bewley
