// Whether a fault is on the line, from all evidence together. Each place of the fault is tried with
// each polarity of the two ends' current transformers, and predicts:
//
//                       local end   remote end   differential current   waves' delay
//   on the line         forward     forward      large                  below the travel time
//   behind local        reverse     forward      none                   the travel time
//   beyond remote       forward     reverse      none                   the travel time
//   parallel circuit    reverse     reverse      none                   below the travel time
//
// A parallel circuit's fault may also look like the second or third row.
#pragma once

#include <array>
#include <optional>

#include "locators/result/belief.hpp"

namespace bewley {

/// Each item is empty if the records do not show it clearly. Arrays of two have the local end
/// first, or else the currents as recorded first and with one end reversed second.
struct SideEvidence {
  struct End {
    std::optional<bool> is_forward;  ///< At power frequency.
    std::optional<bool> wave_is_forward;
    /// The impedance that the changes show is less than the line's, so the line is not in it.
    bool is_impedance_small = false;
    bool has_own_wave_sensors = false;  ///< The waves come from another recorder.
  };
  enum class Timing { at_local_end, between, at_remote_end };

  std::array<End, 2> ends;
  std::optional<std::array<bool, 2>> load_passes;
  std::optional<std::array<bool, 2>> fault_current_passes;
  std::optional<bool> wave_currents_agree;  ///< Both flow into the line, or both out of it.
  std::optional<Timing> timing;
  /// From the difference of the currents in two circuits, if that is clear.
  std::optional<bool> is_on_own_circuit;
};

struct WeighedSide {
  Side side;
  /// The probability that the current transformers are reversed at each end, and at exactly one.
  std::array<double, 2> reversed{};
  double one_reversed = 0;
};

[[nodiscard]] WeighedSide weigh_side(const SideEvidence& evidence);

}  // namespace bewley
