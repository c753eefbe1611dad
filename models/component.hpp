// All kinds of equipment. A new kind is a file in equipment/, a type here and a name in the reader.
#pragma once

#include <span>
#include <string>
#include <variant>

#include "models/equipment/branch.hpp"
#include "models/equipment/coupled.hpp"
#include "models/equipment/fault.hpp"
#include "models/equipment/feeder.hpp"
#include "models/equipment/line_trap.hpp"
#include "models/equipment/load.hpp"
#include "models/equipment/series_capacitor.hpp"
#include "models/equipment/shunt_reactor.hpp"
#include "models/equipment/source.hpp"
#include "models/equipment/surge_source.hpp"
#include "models/equipment/switchgear.hpp"
#include "models/equipment/varistor.hpp"
#include "models/lines/line.hpp"
#include "models/transformers/ccvt.hpp"
#include "models/transformers/current_transformer.hpp"
#include "models/transformers/ideal_transformer.hpp"
#include "models/transformers/saturable.hpp"
#include "models/transformers/transformer.hpp"

namespace bewley {

using Model =
    std::variant<Branch, Ccvt, Coupled, CurrentTransformer, Fault, Feeder, IdealTransformer, Line,
                 LineTrap, Load, PowerSource, PowerTransformer, Saturable, SeriesCapacitor,
                 ShuntReactor, SurgeSource, Switchgear, Varistor>;

struct Component {
  Part part;
  Model model;
};

[[nodiscard]] Component read_component(const Field& field, const Context& context);

/// Gives each fault whose distance is in per cent its distance in metres, once all lines are read.
void place_faults(std::span<Component> components);

/// The circuit of these components at this step. Its parts are the components, in their order.
[[nodiscard]] Assembly assemble(std::span<const Component> components, double step,
                                bool is_broadband = false);

}  // namespace bewley
