// A distance relay as a scenario describes it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/protection/characteristic.hpp"

namespace bewley {

struct Relay {
  std::string name;
  Reference bus;
  Reference line;
  ZoneRules rules;
  Characteristic characteristic = Characteristic::mho;
  std::optional<double> secondary_per_primary;  ///< For impedances: the CT's ratio over the VT's.
  /// One per zone if they are given, and empty if the rules derive them. Primary ohm, and s.
  std::vector<double> reaches;
  std::vector<double> resistive_reaches;
  std::vector<double> times;
  std::optional<Entry> published;

  /// `rules` are the scenario's rules. The relay's own `rules` key may change them.
  [[nodiscard]] static Relay read(const Field& field, const ZoneRules& rules);
};

}  // namespace bewley
