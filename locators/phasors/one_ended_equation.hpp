// The equation of the one-ended methods, which methods/one_ended.hpp describes.
#pragma once

#include <vector>

#include "locators/phasors/line_phasors.hpp"

namespace bewley {

enum class OneEnded { impedance, reactance, takagi, modified_takagi, eriksson, novosel };

struct OneEndedEquation {
  OneEnded method = OneEnded::takagi;
  FaultKind kind;
  SourceData local_source;
  SourceData remote_source;
  const ParallelPhasors* parallel = nullptr;
  /// The difference of the two circuits' currents gives the fault's current.
  bool uses_difference = false;

  /// The loop voltage at `distance`, divided by the assumed fault current.
  [[nodiscard]] Complex resistance(const PhasorInputs& inputs, double distance) const;
  /// The solution nearest to `distance`, from -0.5 to 2 line lengths, if the current's phase is off
  /// by `angle_error`.
  [[nodiscard]] std::optional<double> root_near(const PhasorInputs& inputs, double distance,
                                                double angle_error = 0) const;

 private:
  [[nodiscard]] std::vector<double> roots(const PhasorInputs& inputs, double angle_error) const;
  [[nodiscard]] Complex loop_voltage(const PhasorInputs& inputs, double distance) const;
  [[nodiscard]] Complex loop_current(const PhasorInputs& inputs) const;
  [[nodiscard]] Complex fault_current(const PhasorInputs& inputs, double distance) const;
};

}  // namespace bewley
