// Three-phase phasors, and the kinds of fault that they indicate. Phasors are peak values.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <string>

#include "records/base/constants.hpp"

namespace bewley {

struct ThreePhase {
  std::array<Complex, 3> of;

  [[nodiscard]] Complex zero() const { return (of[0] + of[1] + of[2]) / 3.0; }
  /// Without the zero sequence.
  [[nodiscard]] ThreePhase aerial() const;
  /// The difference between the two phases other than `other`.
  [[nodiscard]] Complex across(std::size_t other) const {
    return of.at((other + 1) % 3) - of.at((other + 2) % 3);
  }
  /// Phase A of the positive sequence for a `sense` of 1, and of the negative one for -1.
  [[nodiscard]] Complex sequence(double sense) const;
  /// The larger and the smaller of the positive and negative sequences, so that the phase rotation
  /// does not matter.
  [[nodiscard]] double balanced() const;
  [[nodiscard]] double unbalanced() const;
  [[nodiscard]] double largest() const;
  [[nodiscard]] double smallest() const;
};

[[nodiscard]] ThreePhase operator+(ThreePhase first, const ThreePhase& second);
[[nodiscard]] ThreePhase operator*(Complex factor, ThreePhase phasors);
[[nodiscard]] ThreePhase operator-(const ThreePhase& first, const ThreePhase& second);
/// The sum over the phases of `first` times the conjugate of `second`.
[[nodiscard]] Complex dot(const ThreePhase& first, const ThreePhase& second);
[[nodiscard]] double size_of(const ThreePhase& phasors);

/// The phasors at one point of the line. The current's direction is away from the recorder.
struct PointState {
  ThreePhase voltage;
  ThreePhase current;
};
[[nodiscard]] PointState operator-(const PointState& first, const PointState& second);

struct FaultPhasors {
  PointState before;
  PointState during;

  [[nodiscard]] PointState change() const { return during - before; }
};

struct FaultKind {
  std::size_t phases = 3;
  std::size_t special = 0;  ///< The faulted phase if one is faulted; the healthy phase if two are.
  bool is_grounded = false;

  /// Classifies by the change in the currents or, if there are no currents, in the voltages.
  [[nodiscard]] static FaultKind of(const ThreePhase& change);
  [[nodiscard]] std::string name() const;
  /// The phasor of the fault loop: phase to ground, or phase to phase.
  [[nodiscard]] Complex loop(const ThreePhase& phasors) const;
};

}  // namespace bewley
