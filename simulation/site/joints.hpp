// What each kind of component means for a protected line that passes its bus.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "records/line_layout.hpp"
#include "simulation/scenario/network.hpp"

namespace bewley {

[[nodiscard]] inline std::string_view bus_of(const Reference& terminal) {
  return split_terminal(terminal.name).bus;
}

/// The buses that a component is joined to, without ground. Equipment between a bus and a line's
/// end belongs to that line, and has none.
[[nodiscard]] std::vector<std::string_view> buses_of(const Model& model);

/// The two buses of a line, or of equipment that carries a line's current from bus to bus.
[[nodiscard]] std::optional<std::array<std::string_view, 2>> link_of(const Model& model);

/// Whether the component can feed a fault by itself.
[[nodiscard]] bool is_active(const Model& model);

/// The joint has no distance yet. Nothing for equipment that hardly changes the phasors, such as a
/// closed switch, an arrester or a voltage transformer.
[[nodiscard]] std::optional<Joint> joint_of(const Network& network, const Component& component);

}  // namespace bewley
