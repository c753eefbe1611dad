// The sinusoidal steady state that a run starts from.
//
// This is the steady state of the stepped equations, with the trapezoidal rule's slightly warped
// frequency and the interpolated delays. The continuous circuit's steady state differs by (w
// step)^2 / 12 and would cause a transient of that size. ATP's rules use it nevertheless.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "solver/nodal/phasor_equations.hpp"

namespace bewley {

/// Every slot of the state at one frequency, as Re(phasor exp(j w t)).
struct Tone {
  double angular_frequency = 0;
  std::vector<std::complex<double>> phasors;
};

struct SteadyState {
  SteadyState(const Companion& companion, const PhasorModel& model);
  explicit SteadyState(std::vector<Tone> solved) : tones(std::move(solved)) {}

  std::vector<Tone> tones;

  /// Overwrites the whole state.
  void fill(double time, std::vector<double>& state) const;
  /// Refuses `part` if the instant is a point on a wave whose voltage is zero.
  [[nodiscard]] double time_of(const Instant& instant, const Circuit& circuit,
                               PartIndex part) const;
};

/// Samples sinusoids of one frequency at one interval.
class SinusoidSampler {
 public:
  SinusoidSampler(double angular_frequency, double interval);

  [[nodiscard]] double angular_frequency() const { return angular_frequency_; }
  /// Adds Re(phasor exp(j w (start + k interval))) to sample k.
  void add(std::span<double> samples, std::complex<double> phasor, double start) const;

 private:
  // Samples are computed in blocks, which all use one short table of cosines and sines.
  static constexpr std::size_t block = 64;

  double angular_frequency_;
  std::complex<double> block_turn_;
  std::array<double, block> cosines_{1};
  std::array<double, block> sines_{0};
};

}  // namespace bewley
