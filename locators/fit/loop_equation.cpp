#include "locators/fit/loop_equation.hpp"

#include <algorithm>

namespace bewley::fit {

// The fault sees a wave before the bus does. The result is delayed by the slowest mode's travel
// time, so that it needs no sample from after the window.
LoopEquation::LoopEquation(const ModalLine& line, const View& view, LaplaceGrid& grid)
    : grid_(&grid),
      voltage_(grid.band()),
      current_(grid.band()),
      loops_{voltage_, voltage_},
      samples_(view.samples) {
  const double delay = view.interval + std::max(line.travel_time(line.length),
                                                line.travel_time(line.length, ground_mode));
  for (const Complex s : std::span(grid.frequencies()).first(grid.band()))
    window_.push_back((1.0 + std::cosh(s * view.interval)) / 2.0 * std::exp(-s * delay));
}

void LoopEquation::apply(const Branches& branches,
                         const std::array<const std::vector<TwoPort>*, 3>& to_fault,
                         const std::array<Spectrum, 2>& gains, Residual& residual) {
  for (Spectrum& loop : loops_) std::ranges::fill(loop, 0);
  for (std::size_t mode = 0; mode < 3; ++mode) {
    if (to_fault.at(mode) == nullptr) continue;
    grid_->transform(column(residual.channels, mode), column(residual.channels, 3 + mode), voltage_,
                     current_);
    for (std::size_t k = 0; k < window_.size(); ++k) {
      voltage_[k] *= window_[k];
      current_[k] *= window_[k] * gains[voltages][k] / gains[currents][k];
    }
    const std::vector<TwoPort>& chain = *to_fault.at(mode);
    for (Eigen::Index branch = 0; branch < branches.count; ++branch) {
      const double resistance = branches.resistances[branch];
      // A wave meets the fault beside both halves of the line. This scale keeps the noise that the
      // residual holds the same for any resistance.
      const double share = branches.modes(static_cast<Eigen::Index>(mode), branch) /
                           (1 + 2 * resistance / usual_surge_impedance);
      Spectrum& loop = loops_.at(static_cast<std::size_t>(branch));
      for (std::size_t k = 0; k < window_.size(); ++k) {
        const auto& [a, b, c, d] = chain[k];
        loop[k] +=
            share * ((a + resistance * c) * voltage_[k] - (b + resistance * d) * current_[k]);
      }
    }
  }
  grid_->invert(loops_[0], loops_[1], column(samples_, 0), column(samples_, 1));
  residual.channels.leftCols<3>() *= branches.modes;
  residual.channels.leftCols(branches.count) = samples_.leftCols(branches.count);
  residual.loops = branches.count;
}

}  // namespace bewley::fit
