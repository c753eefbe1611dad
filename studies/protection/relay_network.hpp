// A scenario as its distance relays see it. Every line end has a relay, which the scenario either
// describes or sets by its rules.
#pragma once

#include <map>
#include <span>

#include "models/protection/characteristic.hpp"
#include "simulation/engines/fault_calculation.hpp"
#include "simulation/protection/relay_grid.hpp"

namespace bewley {

/// A place on a line, as a share of it from one of its ends.
struct LinePlace {
  const Grid::Line* line = nullptr;
  std::string from;
  double share = 0;
};

class RelayNetwork : public RelayGrid {
 public:
  /// Refuses a relay that is not at the end of a three-phase line.
  explicit RelayNetwork(Scenario scenario);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] SetRelay relay_at(const Grid::Line& line, const std::string& bus) const;
  /// `name` is a relay's name, or "BUS:LINE".
  [[nodiscard]] SetRelay find(const Reference& name) const;
  /// The relays with these names or, without names, the relays that the scenario describes.
  [[nodiscard]] std::vector<SetRelay> chosen_relays(std::span<const Reference> names) const;
  /// The relays at both ends of every line.
  [[nodiscard]] std::vector<SetRelay> all_relays() const;

  struct Reading {
    std::optional<Complex> impedance;
    double current = 0;  ///< RMS, of the largest phase.
  };
  struct Response {
    double fault_current = 0;
    std::vector<Reading> readings;  ///< One per relay.
  };
  /// The response to a fault of that kind and resistance at `place`.
  [[nodiscard]] Response respond(Fault fault, const LinePlace& place,
                                 std::initializer_list<const SetRelay*> relays) const;

 private:
  Scenario scenario_;
  mutable ModelCache models_;
};

}  // namespace bewley
