// Whether the records of the two ends belong together, and which is suspect if they do not match.
#pragma once

#include <optional>
#include <string>

#include "locators/observation/end.hpp"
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
  double offset = 0;  ///< s: the remote timeline's time minus the local one's.

  /// Weakens a two-ended estimate if the pair is doubtful.
  void qualify(Estimate& estimate) const;
};

/// Compares the records before their first fault and during it. Adds warnings to the terminals.
[[nodiscard]] Pairing pair_up(End& local, End& remote, const LineData& line);

}  // namespace bewley
