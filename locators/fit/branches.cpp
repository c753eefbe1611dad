#include "locators/fit/branches.hpp"

#include <Eigen/Geometry>

namespace bewley::fit {

Branches::Branches(const FaultKind& kind, const FaultUnknowns<double>& fault, const ModalLine& line)
    : count(kind.phases == 1 || (kind.phases == 2 && !kind.is_grounded) ? 1 : 2),
      resistances(Eigen::Vector2d::Constant(ohms(fault.resistance))) {
  const Eigen::Vector3d special = Eigen::Vector3d::Unit(static_cast<Eigen::Index>(kind.special));
  const Eigen::Vector3d others = Eigen::Vector3d::Ones() - special;
  const Eigen::Vector3d across = special.cross(others);
  if (kind.phases == 1) {
    modes << special, others, across;
  } else if (kind.phases == 2 && kind.is_grounded) {
    modes << across, others, special;
    resistances[1] += 2 * ohms(fault.ground_resistance);
  } else {
    modes << across, 2 * special - others, special + others;
  }
  modes = line.basis.transpose() * modes.colwise().normalized();
}

bool Branches::excite(std::size_t mode) const {
  constexpr double rounding = 1e-9;
  return modes.row(static_cast<Eigen::Index>(mode)).head(count).norm() > rounding;
}

}  // namespace bewley::fit
