// A network as its distance relays see it, and the zones that their rules give them.
#pragma once

#include "models/protection/relay.hpp"
#include "simulation/scenario/network.hpp"

namespace bewley {

/// A relay with its zones set. It points into its RelayGrid.
struct SetRelay {
  Relay relay;
  const Grid::Line* line = nullptr;
  std::string bus;  ///< As the grid names it.
  ZonePlan plan;
};

class RelayGrid {
 public:
  explicit RelayGrid(const Network& network);
  RelayGrid(const RelayGrid&) = delete;
  RelayGrid& operator=(const RelayGrid&) = delete;
  ~RelayGrid() = default;

  [[nodiscard]] const Grid& grid() const { return grid_; }
  /// The one name of the buses that closed switches join to this one.
  [[nodiscard]] std::string joined(std::string bus) const;
  /// Refuses a relay that is not at the end of a three-phase line.
  [[nodiscard]] SetRelay set(const Relay& relay) const;

 private:
  std::map<std::string, std::string> joined_to_;
  Grid grid_;
};

}  // namespace bewley
