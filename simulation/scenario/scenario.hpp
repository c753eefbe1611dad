// A scenario file, read and checked value by value.
#pragma once

#include <cstdint>
#include <vector>

#include "models/component.hpp"
#include "models/protection/relay.hpp"
#include "simulation/scenario/recorder.hpp"

namespace bewley {

inline constexpr std::int64_t scenario_format = 1;

enum class Engine { nodal, ida, phasor };

struct DeckScenario;

struct Scenario {
  Engine engine = Engine::nodal;
  std::optional<double> frequency;
  double step = 0;
  double end = 0;
  bool from_zero = false;  ///< Steps through the steady state before the first event too.
  std::uint64_t seed = 0;  ///< Of the recorders' noise.
  std::vector<Component> components;
  std::vector<Recorder> recorders;
  ZoneRules rules;
  std::vector<Relay> relays;
  Rules stepping = Rules::bewley;
  std::shared_ptr<const DeckScenario> deck;  ///< In place of the components.
  double tolerance = 1e-7;                   ///< Of each of IDA's steps.
  int substeps = 1;  ///< Divides the step, but keeps the circuit that was built for it.
  std::optional<Entry> locator_line;  ///< How the locators' line data differ from the truth.
};

/// For `engine`, or else for the one that the document names. Phasors need no times or recorders.
[[nodiscard]] Scenario read_scenario(const Entry& document,
                                     std::optional<Engine> engine = std::nullopt);
/// Puts the tables that `names`, or any part of it, refers to into the document.
void embed_tables(Entry& document, const Entry& names);
/// Reads the recorders and their seed again, and keeps the circuit.
void read_recording(const Entry& document, Scenario& scenario);
/// The key `seed`, or 0.
[[nodiscard]] std::uint64_t read_seed(const Field& root);

/// Sets the engine and IDA's tolerance, if the document gives them.
void read_engine(const Field& root, Scenario& scenario);
[[nodiscard]] Rules read_stepping(const Field& root, Rules usual);

/// The line of that name, if there is one.
[[nodiscard]] const Line* find_line(const Scenario& scenario, std::string_view name);

}  // namespace bewley
