// The table of a line's towers, and the place of a fault among them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "records/base/error.hpp"
#include "records/line_layout.hpp"

namespace bewley {

/// Gives the towers of a table to the legs of `line`. A table with the column `line` may also give
/// those of branches and of the parallel circuit. Without that column, it describes the path.
void add_towers(LineData& line, const std::shared_ptr<const SourceText>& table);

struct FaultSite {
  TowerSite position;             ///< On the straight line between the two towers of the span.
  std::array<TowerSite, 2> span;  ///< The tower nearer to the local end is first.
  /// The towers of all spans that the interval touches, from the local end on.
  std::vector<TowerSite> towers;
};

/// Nothing if no towers are known at that distance.
[[nodiscard]] std::optional<FaultSite> site_of_fault(const LineData& line, double distance,
                                                     double uncertainty);

}  // namespace bewley
