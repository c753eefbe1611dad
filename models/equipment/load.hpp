// A constant impedance that takes P + jQ at its rated voltage: Z = V^2 / (P - jQ) in star, and
// three times that in delta. It is R with L (Q > 0) or R with C (Q < 0), in series or in parallel.
// The two forms agree at the power frequency, but reflect a wave's front differently.
//
// A load without a rated voltage takes its power at the voltage that the load flow gives its bus.
#pragma once

#include <complex>

#include "models/assembly/assembly.hpp"

namespace bewley {

/// Builds the arms of one load from their admittances.
struct LoadArm {
  PartIndex part = 0;
  double angular_frequency = 0;
  bool in_series = true;

  void add(Assembly& assembly, Node from, Node to, std::complex<double> admittance) const;
};

struct Load {
  enum class Connection { grounded_star, star, delta };

  Reference bus;
  std::size_t phases = 3;
  Connection connection = Connection::grounded_star;
  bool in_series = true;
  std::array<std::complex<double>, 3> admittances;  ///< S, of the arms A, B, C or AB, BC, CA.
  double angular_frequency = 0;                     ///< rad/s
  double voltage = 0;                ///< V RMS, rated. It is 0 if the load has a Dispatch.
  std::optional<Dispatch> dispatch;  ///< In place of the admittances.

  [[nodiscard]] static Load read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
