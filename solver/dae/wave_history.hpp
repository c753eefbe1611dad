// What has entered the lines, at the integrator's own uneven times.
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
  /// At each line end, by cubics between the entries.
  [[nodiscard]] std::span<const double> arrivals(double time);
  /// How far a step from `time` may reach. It must not outrun a wave, nor pass over one that took
  /// many steps on its way in; steps of `harmless` pass over nothing.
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
