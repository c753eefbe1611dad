// A distance relay's three zones, from the lines and transformers in front of it.
//
// L1 is the protected line. L2 and L3 are the shortest and the longest next line, and L4 the
// shortest after L3, not counting lines that lead back. Xt is the smallest transformer at the far
// bus.
//
//   zone 1                 zone1 L1
//   zone 2   minimum       overreach L1
//            maximum       margin (L1 + zone1 L2)
//            limit         margin (L1 + t2 jXt)
//   zone 3   minimum       overreach (L1 + share L3)
//            maximum       margin (L1 + margin (L3 + infeed L4))
//            limit         margin (L1 + t3 jXt)
//
// If the maximum reach exceeds the minimum, the zone takes the maximum and is delayed by one time
// step. Otherwise it takes the minimum, overlaps the next relay's zone, and waits a long step.
//
// The rules follow S. Hajar, bachelor's thesis, Universitas Brawijaya, 2015.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

/// The network as a relay sees it. Buses that are joined by closed switches have one name.
struct Grid {
  struct Line {
    std::string name;
    std::string from;
    std::string to;
    double length = 0;
    std::complex<double> positive;  ///< ohm, of the whole line.
    std::complex<double> zero;

    [[nodiscard]] const std::string& beyond(const std::string& bus) const {
      return bus == from ? to : from;
    }
  };

  struct Transformer {
    std::string name;
    std::string bus;
    double reactance = 0;  ///< ohm, seen from that bus.
  };

  std::vector<Line> lines;
  std::vector<Transformer> transformers;

  /// The lines at `bus`, apart from those to one of `not_to`.
  [[nodiscard]] std::vector<const Line*> lines_at(const std::string& bus,
                                                  const std::vector<std::string>& not_to) const;
};

struct ZoneRules {
  double zone1 = 0.8;
  double overreach = 1.2;
  double margin = 0.8;
  double zone3_share = 0.8;
  double infeed = 0.8;
  double zone2_transformer = 0.5;
  double zone3_transformer = 0.8;
  double resistive_ratio = 2;  ///< A quadrilateral's resistive reach over its reactive one.
  double time_step = 0.4;      ///< s
  double long_time_step = 0.8;

  /// Replaces the values that `field` gives.
  void read(const Field& field);
};

struct Zone {
  std::complex<double> reach;  ///< Primary ohm.
  double resistive_reach = 0;
  double time = 0;
  std::string basis;  ///< Which rule decided.
  std::optional<double> least;
  std::optional<double> most;
  std::optional<double> limit;
};
using Zones = std::array<Zone, 3>;

/// The pointers refer to the Grid, which must outlive the plan.
struct ZonePlan {
  const Grid::Line* shortest_next = nullptr;
  const Grid::Line* longest_next = nullptr;
  const Grid::Line* after_longest = nullptr;
  const Grid::Transformer* transformer = nullptr;
  Zones zones;
};

[[nodiscard]] ZonePlan plan_zones(const Grid& grid, const Grid::Line& line, const std::string& bus,
                                  const ZoneRules& rules);

}  // namespace bewley
