#include "atp/cards/transformer.hpp"

#include "atp/cards/branch.hpp"
#include "records/base/strings.hpp"

namespace bewley::deck {
namespace {

constexpr Columns rated_voltage = branch_field(2, "the rated voltage", false);

std::vector<Terminals> read_winding_cards(Builder& builder, const Card& owner) {
  std::vector<Terminals> all;
  while (const Card* const card = take_type(builder, static_cast<int>(all.size()) + 1)) {
    all.push_back(read_terminals(*card));
    require_two_nodes(all.back());
  }
  if (all.size() < 2) owner.refuse("a transformer needs the cards of windings 1 and 2");
  return all;
}

}  // namespace

void TransformerReader::read(const Card& card) {
  if (card.says("IDEAL")) {
    read_ideal(card);
  } else if (card.says("TRANSFORMER THREE PHASE")) {
    read_three_limbs(card);
  } else {
    read_limb(card);
  }
}

TransformerReader::Winding TransformerReader::read_winding(const Card& card) {
  static_cast<void>(card.positive(rated_voltage));
  return {{builder_->number(card, {27, 32, "the resistance", 6, 2}),
           builder_->units.inductance(builder_->number(card, {33, 38, "the inductance", 7, 2}))},
          builder_->number(card, rated_voltage)};
}

TransformerReader::Core TransformerReader::read_limb(const Card& card) {
  constexpr Columns reference{15, 20, "the transformer to copy"};
  constexpr Columns inner_field{39, 44, "the inner node"};
  const std::string inner = card.name(inner_field);
  if (inner.empty()) card.refuse(inner_field, "it needs a name");
  const auto original = limbs_.find(card.name(reference));
  const bool is_copy = !card.name(reference).empty();
  if (is_copy && original == limbs_.end())
    card.refuse(reference, "no transformer before it has that inner node");
  Limb limb = is_copy ? original->second
                      : Limb{SaturableCoil::read(*builder_, card, false),
                             builder_->number(card, {45, 50, "the core's resistance", 0, 2})};
  const std::vector<Terminals> terminals = read_winding_cards(*builder_, card);
  for (std::size_t k = 0; k < terminals.size() && !is_copy; ++k)
    limb.windings.push_back(read_winding(*terminals[k].card));
  if (terminals.size() != limb.windings.size())
    card.refuse(reference, "that one has " + counted(limb.windings.size(), "winding"));

  Circuit& circuit = builder_->circuit();
  const Terminals core{&card, inner, terminals[0].to, read_output_request(card, 0)};
  const Terminals first{terminals[0].card, terminals[0].from, inner,
                        std::min(terminals[0].output, 1)};
  const PartIndex winding = builder_->add_part("winding", terminals[0]);
  const auto& [leakage, voltage] = limb.windings[0];
  circuit.add_series(winding, builder_->port(first), leakage.resistance, leakage.inductance);
  limb.coil.place(*builder_, core);
  if (limb.coil.points.empty() && core.output >= 2)
    builder_->add_voltage_output(OutputGroup::across, core.from, core.to);
  builder_->register_branch(first, winding, OutputGroup::branch_current);
  const PartIndex part = builder_->add_part("transformer", core);
  Core made{builder_->port(core), voltage};
  if (limb.core_resistance != 0) circuit.add_series(part, made.port, limb.core_resistance, 0);
  for (std::size_t k = 1; k < terminals.size(); ++k) {
    const Winding& other = limb.windings[k];
    Port drop = builder_->port(terminals[k]);
    add_scaled(drop, made.port, -other.voltage / made.voltage);
    circuit.add_series(part, std::move(drop), other.leakage.resistance, other.leakage.inductance);
  }
  limbs_.try_emplace(inner, std::move(limb));
  return made;
}

// The sum of the three limbs' fluxes returns through the air, which has the given reluctance.
void TransformerReader::read_three_limbs(const Card& card) {
  constexpr Columns field{33, 38, "the zero-sequence reluctance", 0, 2};
  const double reluctance = card.positive(field);
  Core sum;
  for (int k = 0; k < 3; ++k) {
    const Card& next = builder_->next(card, "three transformers");
    if (!next.says("TRANSFORMER")) next.refuse("TRANSFORMER THREE PHASE needs a TRANSFORMER here");
    const Core core = read_limb(next);
    add_scaled(sum.port, core.port, 1);
    sum.voltage = core.voltage;
  }
  Circuit& circuit = builder_->circuit();
  circuit.add_series(circuit.add_part("three-phase transformer", card.place()), sum.port, 0,
                     sum.voltage * sum.voltage / reluctance);
}

void TransformerReader::read_ideal(const Card& card) {
  const std::vector<Terminals> terminals = read_winding_cards(*builder_, card);
  const PartIndex part = builder_->add_part("ideal transformer", terminals[0]);
  for (std::size_t k = 1; k < terminals.size(); ++k) {
    builder_->circuit().add_ideal_transformer(
        part, builder_->port(terminals[k]), builder_->port(terminals[0]),
        terminals[k].card->positive(rated_voltage) / terminals[0].card->positive(rated_voltage));
  }
}

}  // namespace bewley::deck
