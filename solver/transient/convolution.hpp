// Applies a Recursion to one signal, with its poles in vector lanes.
#pragma once

#include <span>

#include "solver/lanes/kernel.hpp"
#include "solver/nodal/recursion.hpp"

namespace bewley {

class Convolution {
 public:
  explicit Convolution(const Recursion& recursion);

  /// Adds the memories of a steady sinusoid whose newest sample was Re(phasor).
  void add_steady(const Recursion& recursion, std::complex<double> phasor,
                  const SteadyFrequency& steady);
  /// Replaces at most `chunk_steps` inputs by the outputs.
  void apply(std::span<double> samples) { convolve(poles_, direct_term_, samples); }
  /// Increases the newest input by `change` afterwards. Returns the change of the newest output.
  double correct_newest(double change);

 private:
  double direct_term_;
  PoleBanks poles_;
};

}  // namespace bewley
