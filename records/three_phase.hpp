// Phasors of three phases, and the kinds of fault that they tell of. Phasors are peak values.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <string>

namespace bewley {

using Complex = std::complex<double>;

struct ThreePhase {
  std::array<Complex, 3> of;

  [[nodiscard]] Complex zero() const { return (of[0] + of[1] + of[2]) / 3.0; }
  /// Without the zero sequence.
  [[nodiscard]] ThreePhase aerial() const;
  /// Across the two phases other than this one.
  [[nodiscard]] Complex across(std::size_t other) const {
    return of.at((other + 1) % 3) - of.at((other + 2) % 3);
  }
  /// Phase A of the positive sequence for a `sense` of 1, and of the negative one for -1.
  [[nodiscard]] Complex sequence(double sense) const;
  /// The larger and the smaller of the positive and negative sequences, so that the order in which
  /// the phases turn does not matter.
  [[nodiscard]] double balanced() const;
  [[nodiscard]] double unbalanced() const;
  [[nodiscard]] double largest() const;
  [[nodiscard]] double smallest() const;
};

[[nodiscard]] ThreePhase operator+(ThreePhase first, const ThreePhase& second);
[[nodiscard]] ThreePhase operator*(Complex factor, ThreePhase phasors);
[[nodiscard]] ThreePhase operator-(const ThreePhase& first, const ThreePhase& second);
/// The sum of first times the conjugate of second.
[[nodiscard]] Complex dot(const ThreePhase& first, const ThreePhase& second);
[[nodiscard]] double size_of(const ThreePhase& phasors);

/// At one point of the line. The current flows on along it, away from the recorder.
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
  std::size_t special = 0;  ///< The faulted phase of one, or the healthy one beside two.
  bool is_grounded = false;

  /// From the change that the fault makes in the currents, or failing those in the voltages.
  [[nodiscard]] static FaultKind of(const ThreePhase& change);
  [[nodiscard]] std::string name() const;
  /// What the fault's own loop sees of these: a phase to ground, or a pair.
  [[nodiscard]] Complex loop(const ThreePhase& phasors) const;
};

}  // namespace bewley
