// Whether the records of the two ends belong together, and which is suspect if they do not match.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "locators/observation/end.hpp"
#include "locators/phasors/line_phasors.hpp"
#include "locators/result/estimate.hpp"

namespace bewley {

struct Pairing {
  /// Why the remote record is of no use at all; empty if it is of use.
  std::string refusal;
  /// Why the phasors of the two ends cannot be compared; empty if they can.
  std::string mismatch;
  /// The records may show different faults, so a two-ended answer needs a one-ended one to agree.
  bool is_doubtful = false;
  /// A share: how far the local voltages or currents may be off, by the mismatch.
  double ratio_error = 0;
  /// s: each end's time minus the local one's, by the numbers of the records.
  std::vector<double> offsets;

  /// Weakens a two-ended estimate if the pair is doubtful.
  void qualify(Estimate& estimate) const;
};

/// Compares the records before their first fault and during it. Adds warnings to the terminals.
/// `ends` are by the numbers of the records.
[[nodiscard]] Pairing pair_up(std::deque<End>& ends, const LineData& line);

}  // namespace bewley
