// Sums and subsystems in the order in which they are played, with a place for each signal.
//
// Each operation comes just before its result is first needed, and a signal's place is reused after
// its last reader. A large network is therefore solved bus by bus within the cache.
#pragma once

#include <optional>
#include <vector>

#include "solver/strides/stride_kernel.hpp"
#include "solver/strides/subsystems.hpp"

namespace bewley {

struct StridePlan {
  /// The program's first operands are these three for each line end: the two samples between which
  /// its arrivals lie, and its launches. Pulses follow, then probes and watched quantities.
  static constexpr std::size_t operands_per_end = 3;

  StrideProgram program;
  std::size_t operands = 0;
  std::vector<Coefficient> weights;   ///< Of the program's sums.
  std::vector<Subsystem> subsystems;  ///< In the order of the program.

  [[nodiscard]] StrideValues values(const Coefficients& coefficients) const;
};

/// Returns nothing if strides would not be faster than the tape. That is so if a delay is very
/// short, or if too many states act on each other.
[[nodiscard]] std::optional<StridePlan> plan_strides(const Equations& equations,
                                                     const Companion& companion,
                                                     Formulas& formulas);

}  // namespace bewley
