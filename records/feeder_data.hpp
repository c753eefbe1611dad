// What is known about a radial feeder: its sections as a tree, and the loads at its buses.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/line_data.hpp"

namespace bewley {

struct Entry;

using PhaseMatrix = std::array<std::array<double, 3>, 3>;

/// A bus, with the section that feeds it.
struct FeederBus {
  std::string name;
  std::string section;
  std::size_t parent = 0;
  double length = 0;
  double distance = 0;                           ///< m from the head.
  std::array<bool, 3> phases{true, true, true};  ///< Absent phases have zero rows and columns.
  PhaseMatrix resistance{};                      ///< Of the whole section.
  PhaseMatrix inductance{};
  PhaseMatrix capacitance{};
  /// The loads' admittances, in S.
  std::array<std::complex<double>, 3> delta{};  ///< AB, BC and CA.
  std::array<std::complex<double>, 3> star{};   ///< From each phase to ground.
};

struct FeederData {
  double frequency = 0;
  std::vector<FeederBus> buses;  ///< The head first, and each bus after its parent.

  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  [[nodiscard]] std::size_t farthest() const;
  /// Follows the path from the head to `end`. Returns the bus whose section contains `distance`.
  [[nodiscard]] std::size_t section_at(double distance, std::size_t end) const;
};

/// The keys that a line file and a scenario's feeder have in common.
inline constexpr std::array<std::string_view, 4> feeder_data_keys{"sections", "loads", "voltage",
                                                                  "head"};

/// Reads feeder_data_keys, and the tables that they name. Reactances are those at `frequency`.
[[nodiscard]] FeederData read_feeder_data(const Field& feeder, double frequency,
                                          const Entry* tables);

/// Line data that hold the feeder. For methods that cannot use a feeder, they also describe the
/// path to its farthest bus as a uniform line.
[[nodiscard]] LineData as_line(std::shared_ptr<const FeederData> feeder);

}  // namespace bewley
