// Addresses such as "fault.distance" and "time.step", as `--set` and sweeps use them.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "records/input/document.hpp"

namespace bewley {

inline constexpr std::array<std::string_view, 15> scenario_keys{
    "format",     "frequency", "phases",       "time",       "seed",
    "components", "recorders", "engine",       "relays",     "rules",
    "tables",     "stepping",  "locator_line", "noise_seed", "source_angle"};

/// These keys are not reserved. A component, a recorder or a relay may have such a name, and the
/// address then means that one.
inline constexpr std::array<std::string_view, 2> unreserved_keys{"base", "load_flow"};

/// In a scenario with a deck, any other address is a recorder's or a parameter's.
inline constexpr std::array<std::string_view, 15> deck_keys{
    "format", "engine",    "deck", "case",     "parameters", "stepping",     "shot",      "time",
    "seed",   "recorders", "line", "distance", "tables",     "locator_line", "noise_seed"};

/// Puts `value` into the scenario at the address that is its key. The scenario's reader checks the
/// value later, and its message points at where the value was written.
void assign(Entry& scenario, const Entry& value);

/// Puts `value` at this path of keys from the top, in any document.
void assign_at(Entry& document, const std::vector<std::string_view>& path, const Entry& value);

/// The keys from the top of the document to an address; empty if there is no such address.
[[nodiscard]] std::vector<std::string_view> full_path(const Entry& scenario,
                                                      std::string_view address);

/// Whether `address` is `outer` or a part of it. "fault.time" lies within "components.fault".
[[nodiscard]] bool lies_within(const Entry& scenario, std::string_view address,
                               std::string_view outer);

/// Whether the scenario has the component, recorder or key with which the address starts.
[[nodiscard]] bool is_addressable(const Entry& scenario, std::string_view address);

/// Whether the address leaves the circuit as it is, and changes only what is recorded of it.
[[nodiscard]] bool addresses_recording(const Entry& scenario, std::string_view address);

}  // namespace bewley
