// The waves that have entered the lines, stored at the integrator's uneven time points.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/dae/system.hpp"

namespace bewley {

class WaveHistory {
 public:
  /// Before the first entry, the waves are those of the steady state.
  WaveHistory(const DaeSystem& system, const SteadyState& steady);

  void add(double time, std::span<const double> values, std::span<const double> rates);
  /// The wave at each line end, by cubic interpolation between the entries.
  [[nodiscard]] std::span<const double> arrivals(double time);
  /// The longest step from `time`. It must not exceed a travel time, nor skip a wave that needed
  /// many steps when it entered the line. A step of `least_step` is too short to skip a wave.
  [[nodiscard]] double longest_step(double time, double least_step) const;

 private:
  [[nodiscard]] std::size_t entries_until(double time) const;

  std::vector<std::size_t> launches_;
  std::vector<double> delays_;  ///< Per line.
  std::vector<Tone> tones_;
  std::vector<double> times_;
  std::vector<double> entries_;  ///< [time, end, value or rate]
  std::vector<double> arrivals_;
  double arrivals_time_ = -1;
};

}  // namespace bewley
