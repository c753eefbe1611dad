// The settings that a scenario gives once for all of its components.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "records/input/fields.hpp"

namespace bewley {

/// "A.b" is phase 1 of bus "A". "A" is the whole bus.
struct TerminalName {
  std::string_view bus;
  std::optional<std::size_t> phase;
};
[[nodiscard]] TerminalName split_terminal(std::string_view name);
[[nodiscard]] bool is_ground(std::string_view name);

/// Reads 1 or 3.
[[nodiscard]] std::size_t read_phases(const Field& phases);
/// The terminal under `key`, or ground if there is none.
[[nodiscard]] Reference terminal_or_ground(const Field& component, std::string_view key);

struct Context {
  std::optional<double> frequency;
  std::size_t phases = 3;
  bool is_stepped = true;  ///< Otherwise it is solved in phasors, and a fault needs no time.
  const Entry* tables = nullptr;

  /// The component's own `phases`; else 1 if a terminal names one phase; else the scenario's.
  [[nodiscard]] std::size_t phases_of(const Field& component,
                                      std::initializer_list<std::string_view> terminals) const;
  /// Refuses `field`, which needs the frequency, if the scenario has none.
  [[nodiscard]] double angular_frequency(const Field& field) const;
};

/// The two terminals of a branch, a switch or an arrester.
struct BranchEnds {
  Reference from;
  Reference to;  ///< Ground, unless it is given.
  std::size_t phases = 3;
};
[[nodiscard]] BranchEnds read_ends(const Field& field, const Context& context);

struct SeriesImpedance {
  double resistance = 0;
  double inductance = 0;
};
/// Reads "1.5+15j ohm".
[[nodiscard]] SeriesImpedance read_impedance(const Field& field, const Context& context);

}  // namespace bewley
