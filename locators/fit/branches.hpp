// A fault as one branch or two, which are orthonormal sums of the phases. Three phases are two
// branches, since a balanced fault draws no current from the ground.
#pragma once

#include "locators/fit/modal_line.hpp"
#include "records/three_phase.hpp"

namespace bewley::fit {

struct Branches {
  Eigen::Index count = 1;
  /// Each column is a direction's share in each mode. The branches come first. The other columns
  /// are the directions in which the fault draws no current.
  Eigen::Matrix3d modes;
  Eigen::Vector2d resistances;  ///< ohm

  Branches(const FaultKind& kind, const FaultUnknowns<double>& fault, const ModalLine& line);

  [[nodiscard]] bool excite(std::size_t mode) const;
};

}  // namespace bewley::fit
