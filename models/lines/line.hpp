// A single-phase or transposed three-phase line, as two aerial modes with the positive-sequence
// constants and a ground mode with the zero-sequence ones. Each mode of each stretch is
//
//   lossless      a delay of length sqrt(l c), with the surge impedance sqrt(l / c)
//   distributed   segments of the same, each with its resistance lumped as 1/4, 1/2, 1/4 (Dommel)
//   pi            sections of  C/2 -- R, L -- C/2
//   t             sections of  R/2, L/2 -- C -- R/2, L/2
//   frequency-dependent   one delay, with the rational functions of ModeFit
//
// A line has one section or several. Faults cut the sections into stretches. A stretch that a wave
// crosses in less than two steps becomes one pi section, which at that length is as accurate as a
// delay and keeps the impedance exact.
//
// Two coupled circuits keep their aerial modes. Their ground modes combine into one with Z0 + Z0m,
// in which both carry the same current, and one with Z0 - Z0m.
//
// An untransposed line has the modes of its own L and C. The resistance that couples them is lumped
// between the segments.
//
// The travelling-wave model: H. W. Dommel, "Digital computer solution of electromagnetic transients
// in single- and multiphase networks", IEEE Trans. PAS-88(4), 1969.
#pragma once

#include "models/assembly/assembly.hpp"
#include "models/lines/line_section.hpp"

namespace bewley {

struct Line {
  struct Coupling {
    Reference line;
    std::optional<ModeConstants> mutual;  ///< Zero-sequence. If empty, the tower gives it.
  };

  Reference from;
  Reference to;
  std::size_t phases = 3;
  std::vector<LineSection> sections;
  LineData data;  ///< Of the whole line, as it was given.
  std::optional<Coupling> coupling;

  [[nodiscard]] static Line read(const Field& stated, const Context& context);
  /// Registers the line, so that faults can connect to it before it is expanded.
  void declare(Assembly& assembly, PartIndex part) const;
  /// Marks the coupled line as the second circuit. Call this after all lines are declared.
  void mark_second_circuit(Assembly& assembly, PartIndex part) const;
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
