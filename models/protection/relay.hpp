// A distance relay as a scenario describes it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/protection/characteristic.hpp"

namespace bewley {

/// What a relay does to its breaker in a run.
struct Tripping {
  Reference breaker;
  bool is_single_pole = false;
  double breaker_time = 0.04;      ///< s, from a trip until the contacts part.
  std::vector<double> dead_times;  ///< s, one for each reclosure.
  double reclaim_time = 10;  ///< s after a reclosure, in which a trip belongs to the same fault.
  double minimum_current = 100;  ///< A RMS, in each phase of a loop.
  std::optional<Reference>
      permission;  ///< The relay whose zone 1 lets this one's zone 2 trip at once.
};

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
  std::optional<Tripping> tripping;

  /// `rules` are the scenario's rules. The relay's own `rules` key may change them.
  [[nodiscard]] static Relay read(const Field& field, const ZoneRules& rules);
};

}  // namespace bewley
