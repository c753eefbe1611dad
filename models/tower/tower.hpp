// The cross-section of an overhead line, as a file gives it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/tower/conductor.hpp"
#include "models/tower/earth.hpp"

namespace bewley {

struct Tower {
  static constexpr std::int64_t format = 1;

  /// Identical conductors on a circle, or a single conductor. Positions are x + j height, in m.
  struct Bundle {
    /// 3 * circuit + phase. Nothing for a ground wire.
    std::optional<std::size_t> phase;
    Conductor conductor;
    std::complex<double> centre;  ///< Averaged over the span.
    std::vector<std::complex<double>> places;
  };

  std::vector<Bundle> bundles;
  std::size_t phases = 0;  ///< 1, 3 or 6.
  double frequency = 0;    ///< Hz, at which its conductors' data hold.
  Earth earth;
  double permittivity = 0;  ///< F/m
  bool is_transposed = false;

  /// Refuses conductors that touch each other or the ground. A key `frequency` has priority.
  [[nodiscard]] static Tower read(const Field& field, std::optional<double> default_frequency);
  /// A cache key: towers with different line constants have different signatures.
  [[nodiscard]] std::vector<double> signature() const;
};

}  // namespace bewley
