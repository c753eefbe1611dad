// On a line with branches, chooses the far end towards which the fault lies. The methods then work
// on the path to that end.
//
// Two ends time a fault on their own path at its true distance, and any other fault at the tee at
// which it leaves their path. So the waves show the branch by the greatest distance. Without waves,
// the branch is the one for which the phasors of all other ends agree best.
#pragma once

#include <deque>
#include <span>
#include <string>

#include "locators/observation/end.hpp"
#include "locators/phasors/line_phasors.hpp"

namespace bewley {

struct Route {
  LineData line;
  /// Set if the route leads into a branch whose end gives no evidence. It says what is known.
  std::string finding;
  bool has_evidence = false;  ///< The waves or the phasors of two ends were compared.
};

/// Whether the line has no infeed and no branch without a record, behind which a fault may lie.
[[nodiscard]] bool has_all_currents(const LineData& line);

/// `ends`, `analyses` and `phasors` are by the numbers of the records.
[[nodiscard]] Route choose_route(const LineData& whole, std::deque<End>& ends,
                                 std::span<const FaultAnalysis> analyses,
                                 const EndPhasors& phasors);

}  // namespace bewley
