#include "models/transformers/saturable.hpp"

namespace bewley {
namespace {

constexpr std::array<std::string_view, 5> core_keys{"type", "phases", "curve", "remanence",
                                                    "core_resistance"};

Saturable::Winding read_winding(const Field& field) {
  return {field["from"].reference(),
          terminal_or_ground(field, "to"),
          {field.find_real("resistance", Dimension::resistance, Sign::not_negative).value_or(0),
           field.find_real("inductance", Dimension::inductance, Sign::not_negative).value_or(0)}};
}

Saturable with_core(const Field& field, std::vector<Saturable::Winding> windings,
                    std::size_t phases) {
  return {std::move(windings), phases, SaturableCore::read(field, phases),
          field.find_real("core_resistance", Dimension::resistance, Sign::positive)};
}

}  // namespace

Saturable Saturable::read_inductor(const Field& field, const Context& context) {
  field.allow({"from", "to", "resistance", "inductance"}, core_keys);
  return with_core(field, {read_winding(field)}, context.phases_of(field, {"from", "to"}));
}

Saturable Saturable::read_transformer(const Field& field, const Context& context) {
  field.allow({"primary", "secondary", "tertiary"}, core_keys);
  std::vector<Winding> windings;
  std::size_t phases = field.find("phases") ? read_phases(field["phases"]) : context.phases;
  for (const std::string_view key : {"primary", "secondary", "tertiary"}) {
    if (windings.size() == 2 && !field.find(key)) break;
    const Field winding = field[key];
    winding.allow({"from", "to", "voltage", "resistance", "inductance"});
    windings.push_back(read_winding(winding));
    windings.back().voltage = winding["voltage"].real(Dimension::voltage, Sign::positive);
    if (!field.find("phases"))
      phases = std::min(phases, context.phases_of(winding, {"from", "to"}));
  }
  return with_core(field, std::move(windings), phases);
}

// The core has a node of its own, so its voltage is not tied to the terminals of any winding.
void Saturable::expand(Assembly& assembly, PartIndex part) const {
  Circuit& circuit = assembly.circuit;
  const std::vector<Port> limbs = to_ground(assembly.inner_nodes(part, "core", phases));
  for (const auto& [from, to, leakage, voltage] : windings) {
    std::vector<Port> drops = assembly.connect_across(from, to, phases);
    for (std::size_t k = 0; k < phases; ++k) {
      add_scaled(drops[k], limbs[k], -voltage / windings[0].voltage);
      circuit.add_series(part, std::move(drops[k]), leakage.resistance, leakage.inductance);
    }
  }
  for (std::size_t k = 0; k < phases; ++k) {
    core.add(circuit, part, limbs[k], k);
    if (core_resistance) circuit.add_series(part, limbs[k], *core_resistance, 0);
  }
}

}  // namespace bewley
