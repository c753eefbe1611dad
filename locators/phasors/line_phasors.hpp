// The protected line at power frequency, with the phasors of all its recorded ends in one window.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "locators/phasors/fault_analysis.hpp"
#include "locators/phasors/long_line.hpp"
#include "locators/phasors/parallel_phasors.hpp"
#include "records/line_layout.hpp"

namespace bewley {

/// A line without joints, and the phasors at its two ends.
struct PhasorInputs {
  LongLine line;
  WindowPhasors local;
  WindowPhasors remote;  ///< Zero for a one-ended method.
};

/// For each record, by its number. It is empty for a record that has none, or that is not to be
/// used.
using EndPhasors = std::vector<std::optional<WindowPhasors>>;

struct LinePhasors {
  struct Junction {
    /// A branch counts as an infeed if a source may lie beyond it, and no end of it is recorded.
    Joint::Kind kind = Joint::Kind::shunt;
    double distance = 0;
    Complex positive;  ///< As in Joint.
    Complex zero;
    std::vector<LinePhasors> branch;  ///< One for a branch, which has no local phasors.
  };

  PhasorInputs path;
  bool has_remote = false;
  std::optional<bool>
      is_bypassed;               ///< Of the series capacitors before the fault, once that is known.
  std::vector<Junction> joints;  ///< One for each joint of the line's layout.
  std::optional<ParallelPhasors> parallel;  ///< If it is recorded at the local bus.

  /// Nothing without a series reactance, or without the local end's phasors.
  [[nodiscard]] static std::optional<LinePhasors> of(const LineData& line, double frequency,
                                                     const EndPhasors& ends);
  [[nodiscard]] bool has(Joint::Kind kind) const;  ///< Also on a branch.
  /// Visits the path and each branch.
  void for_each_path(const std::function<void(LinePhasors&)>& visit);
};

}  // namespace bewley
