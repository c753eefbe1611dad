// A residual that does not depend on the network behind the recorder.
//
// The other lines at a bus ring, and a source with a conductance cannot imitate that. But whatever
// lies behind the bus, its recorded voltage and current must give v = R i at the fault, when the
// line carries them there (after M. Kezunovic and B. Perunicic, "Automated transmission line fault
// analysis using synchronized sampling at two ends", IEEE Trans. Power Systems 11(1), 1996). The
// simulation meets that equation, so its residual must meet it too:
//
//   loop residual = v - R i at the fault
//
// Here v and i are calculated from the residuals at the bus.
// The loop residual takes the place of the bus voltage's residual in the directions of the fault's
// branches. The simulation then only has to supply the far end's share of i, the fault's time and
// the aliasing.
#pragma once

#include "locators/fit/branches.hpp"
#include "locators/fit/view.hpp"

namespace bewley::fit {

class LoopEquation {
 public:
  /// The loop residual is smoothed like this Gaussian, in samples. Without that, aliased waves near
  /// half of the sampling rate would be carried to the fault with the wrong delay.
  static constexpr double smoothing = 0.75;

  /// The grid must outlive the equation.
  LoopEquation(const ModalLine& line, const View& view, LaplaceGrid& grid);

  /// `to_fault` is null for a mode that the fault does not excite. `gains` are the sensors', of the
  /// voltages and of the currents.
  void apply(const Branches& branches, const std::array<const std::vector<TwoPort>*, 3>& to_fault,
             const std::array<Spectrum, 2>& gains, Residual& residual);

 private:
  LaplaceGrid* grid_;
  Spectrum window_;
  Spectrum voltage_;
  Spectrum current_;
  std::array<Spectrum, 2> loops_;
  Channels samples_;
};

}  // namespace bewley::fit
