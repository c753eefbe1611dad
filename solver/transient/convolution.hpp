// A Recursion at work on one signal, with its poles in vector lanes.
#pragma once

#include <span>
#include <vector>

#include "solver/lanes/kernel.hpp"
#include "solver/nodal/recursion.hpp"

namespace bewley {

class Convolution {
 public:
  explicit Convolution(const Recursion& recursion);

  /// Adds what a steady sinusoid has left, whose newest sample was Re(phasor).
  void add_steady(const Recursion& recursion, std::complex<double> phasor,
                  const SteadyFrequency& steady);
  /// Puts the outputs in the place of at most `chunk_steps` inputs.
  void apply(std::span<double> samples) { convolve(poles_, direct_term_, samples); }
  /// The newest input was larger by `change`. Returns by how much its output was.
  double correct_newest(double change);

 private:
  double direct_term_;
  PoleBanks poles_;
};

}  // namespace bewley
