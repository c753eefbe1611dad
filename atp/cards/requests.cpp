// The cards after the sources: initial conditions, and requests for output.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "atp/cards/branch.hpp"
#include "atp/cards/readers.hpp"

namespace bewley::deck {
namespace {

void read_initial_voltage(Builder& builder, const Card& card) {
  constexpr Columns field{3, 8, "the node", 2};
  const std::optional<Node> node = builder.find_node(card.name(field));
  if (!node || *node == ground) card.refuse(field, "no branch or switch has such a node");
  if (card.number({39, 53, "the frequency", 5}) != 0)
    builder.findings->unsupported(card, "an initial voltage that is a phasor");
  builder.circuit().initial.voltages.push_back({*node, card.number({9, 23, "the voltage", 3})});
}

// Cards for branches in parallel come in the order of those branches.
void read_initial_branch(Builder& builder, const Card& card, bool is_coil) {
  const std::string key = read_terminals(card, false).label() + (is_coil ? " coil" : "");
  const auto reader = builder.initial_readers.lower_bound(key);
  if (reader == builder.initial_readers.end() || reader->first != key) {
    card.refuse({3, 14, "the branch", 2},
                is_coil ? "no nonlinear inductor is left that joins those nodes in that order"
                        : "no branch is left that joins those nodes in that order");
  }
  reader->second(card);
  builder.initial_readers.erase(reader);
}

void read_names(Builder& builder, const Card& card, int type) {
  constexpr std::size_t per_card = 13;
  const bool is_bare_list = card.is_free_format() && card.text().find(',') > 3;
  const auto name_at = [&](std::size_t k) {
    return card.name({3 + 6 * k, 8 + 6 * k, "the name", k + (is_bare_list ? 1 : 2)});
  };
  const auto is_known = [&](const std::string& name) {
    if (builder.find_node(name)) return true;
    builder.findings->note(card, fmt::format("no node is named \"{}\", so it has no output", name));
    return false;
  };
  for (std::size_t k = 0; k < per_card; k += type == -5 ? 2 : 1) {
    const std::string name = name_at(k);
    if (type == -5) {
      const std::string other = k + 1 < per_card ? name_at(k + 1) : "";
      if (name != other && is_known(name) && is_known(other))
        builder.add_voltage_output(OutputGroup::pair, name, other);
    } else if (name.empty()) {
      continue;
    } else if (type == 0 && is_known(name)) {
      builder.add_voltage_output(OutputGroup::node, name, std::nullopt);
    } else if (type != 0 && !builder.request_output(name, -type)) {
      builder.findings->note(card,
                             fmt::format("no branch is named \"{}\", so it has no output", name));
    }
  }
}

void ask_for_all_nodes(Builder& builder) {
  std::vector<std::pair<Node, std::string>> all;
  for (const auto& [name, node] : builder.assembly.named_nodes) all.emplace_back(node, name);
  std::ranges::sort(all);
  for (const auto& [node, name] : all)
    builder.add_voltage_output(OutputGroup::node, name, std::nullopt);
}

}  // namespace

void read_requests(Builder& builder, std::span<const Card> cards) {
  bool has_all_nodes = false;
  builder.for_each_card(cards, [&](const Card& card) {
    const bool has_type = !card.is_free_format() || card.text().find(',') <= 3;
    const int type = has_type ? card.integer(type_field, -5, 4) : 0;
    if (type == 1) {
      if (!std::exchange(has_all_nodes, true)) ask_for_all_nodes(builder);
    } else if (type == 2) {
      read_initial_voltage(builder, card);
    } else if (type > 2) {
      read_initial_branch(builder, card, type == 4);
    } else {
      read_names(builder, card, type);
    }
  });
}

}  // namespace bewley::deck
