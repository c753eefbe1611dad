// A scenario whose circuit is an ATP deck:
//
//   deck: fault.atp
//   parameters: {KM: 30}
//   recorders: {local: {voltages: SEND, currents: SEND-LINE}}
//
// A deck that is given by itself is such a scenario with only the first key.
#pragma once

#include <filesystem>

#include "atp/deck_case.hpp"
#include "simulation/scenario/scenario.hpp"

namespace bewley {

struct DeckScenario : deck::Case {
  std::size_t cases = 1;  ///< In its file.
  /// What the locators are told, and the truth that they are marked against.
  std::optional<LineData> line;
  std::optional<double> distance;
};

[[nodiscard]] bool is_deck(const SourceText& file);
/// Of a YAML file, or of a deck.
[[nodiscard]] Entry scenario_document(const std::shared_ptr<const SourceText>& file);
/// Puts the deck, what it includes and the line file into the document, if it has a deck.
void embed_deck(Entry& document);
[[nodiscard]] std::size_t count_cases(const Entry& document);

[[nodiscard]] Scenario read_deck_scenario(const Entry& document);
/// The one that records what the deck asks for, as often as it asks.
[[nodiscard]] Recorder deck_recorder(const Entry& document, const Scenario& scenario);
[[nodiscard]] LineData read_deck_line(const Entry& document);

}  // namespace bewley
