// A scenario whose circuit is an ATP deck:
//
//   deck: fault.atp
//   parameters: {KM: 30}
//   recorders: {local: {voltages: SEND, currents: SEND-LINE}}
//
// A deck that is given by itself is such a scenario with only the first key.
#pragma once

#include "simulation/scenario/scenario.hpp"

namespace bewley {

[[nodiscard]] inline bool has_deck(const Entry& document) {
  return document.find("deck") != nullptr;
}
/// Whether the document is a scenario, and not a line file, a tower or a column.
[[nodiscard]] inline bool is_scenario(const Entry& document) {
  return document.find("components") != nullptr || has_deck(document);
}
/// Reads a YAML file or a deck.
[[nodiscard]] Entry scenario_document(const std::shared_ptr<const SourceText>& file);
/// Puts the deck, what it includes and the line file into the document, if it has a deck.
void embed_deck(Entry& document);
/// The number of data cases. It is more than one only for a deck whose `case` is not chosen.
[[nodiscard]] std::size_t count_cases(const Entry& document);

[[nodiscard]] Scenario read_deck_scenario(const Entry& document);
[[nodiscard]] LineData read_deck_line(const Entry& document);

}  // namespace bewley
