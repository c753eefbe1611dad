#include "models/lines/line_modes.hpp"

#include <algorithm>
#include <numbers>

namespace bewley {

double project(const Matrix& matrix, const std::vector<double>& shares) {
  double sum = 0;
  for (std::size_t row = 0; row < shares.size(); ++row) {
    for (std::size_t k = 0; k < shares.size(); ++k) sum += shares[row] * matrix[row][k] * shares[k];
  }
  return sum;
}

LineModes LineModes::untransposed(const PhaseData& data, const Matrix& dc_resistance) {
  LineModes modes;
  std::vector<LineMode> waves = line_modes(data.resistance, data.inductance, data.capacitance);
  std::vector<double> withheld(waves.size());
  for (std::size_t k = 0; k < waves.size() && !dc_resistance.empty(); ++k) {
    constexpr double lumped_fraction = 0.8;
    withheld[k] = waves[k].resistance - lumped_fraction * project(dc_resistance, waves[k].shares);
    waves[k].resistance -= withheld[k];
  }
  modes.lumped_loss = take_coupled_loss(waves, data.resistance);
  for (std::size_t k = 0; k < waves.size(); ++k) waves[k].resistance += withheld[k];
  modes.series = series_modes(data.resistance, data.inductance);
  for (LineMode& wave : waves) {
    modes.constants.push_back({wave.resistance, wave.inductance, wave.capacitance});
    modes.shares.push_back(std::move(wave.shares));
  }
  return modes;
}

Matrix LineModes::all_shares() const {
  std::vector<Port> conductors;
  conductors.reserve(constants.size());
  for (Node node = 0; node < constants.size(); ++node) conductors.push_back(between(node, ground));
  Matrix all;
  for (const Port& port : ports(conductors)) {
    std::vector<double>& mode = all.emplace_back(constants.size());
    for (const Term& term : port) mode[term.index] = term.weight;
  }
  return all;
}

std::vector<Port> LineModes::ports(std::span<const Port> conductors) const {
  if (!shares.empty()) {
    std::vector<Port> all;
    all.reserve(shares.size());
    for (const std::vector<double>& mode : shares) all.push_back(modal_port(conductors, mode));
    return all;
  }
  if (conductors.size() <= 3) return balanced_modes(conductors);
  std::vector<Port> all = balanced_modes(conductors.first(3));
  std::ranges::move(balanced_modes(conductors.last(3)), std::back_inserter(all));
  const std::array grounds{all[ground_mode_index], all.back()};
  constexpr double share = 1 / std::numbers::sqrt2;
  all[ground_mode_index] = modal_port(grounds, std::array{share, share});
  all.back() = modal_port(grounds, std::array{share, -share});
  return all;
}

}  // namespace bewley
