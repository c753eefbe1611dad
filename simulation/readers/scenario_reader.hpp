// From a scenario file, or from an ATP deck, to a Scenario.
#pragma once

#include "simulation/scenario/scenario.hpp"

namespace bewley {

inline constexpr std::int64_t scenario_format = 1;

/// Reads for `engine`, or else for the document's own engine. Phasors need no times or recorders.
[[nodiscard]] Scenario read_scenario(const Entry& document,
                                     std::optional<Engine> engine = std::nullopt);
/// For work that needs only the network, so that the document need not give times or recorders.
[[nodiscard]] Scenario read_untimed_scenario(const Entry& document);
/// Reads one of the components that the scenario was read with again. Its type must be the same.
/// The caller solves the load flow again.
void read_component_again(const Entry& document, std::string_view name, Scenario& scenario);

/// Puts the tables that `names`, or any part of it, refers to into the document.
void embed_tables(Entry& document, const Entry& names);

/// Sets the engine, the stepping mode and IDA's tolerance, if the document gives them.
void read_engine(const Field& root, RunSettings& run);

}  // namespace bewley
