// A load flow in per unit: a linear network, and the devices that inject power at its buses.
//
//   admittances u = injected + sum over the buses of conj(weights) current
//   voltage of a bus = weights u + fixed
//
// In a positive-sequence case, each unknown is the voltage of one bus. In a scenario the unknowns
// are the voltages of the phases, and the weights take their positive sequence.
#pragma once

#include <string>
#include <vector>

#include "models/assembly/dispatch.hpp"
#include "solver/phasor/sparse_lu.hpp"

namespace bewley {

struct ComplexTerm {
  std::size_t index = 0;
  Complex weight;
};

struct FlowBus {
  std::string name;
  Place place;
  std::vector<ComplexTerm> weights;  ///< In the order of their indices.
  Complex fixed;
  Complex start = 1;  ///< The first guess. It is turned so that the slack has its angle.

  [[nodiscard]] Complex voltage_in(std::span<const Complex> unknowns) const {
    Complex voltage = fixed;
    for (const auto& [index, weight] : weights) voltage += weight * unknowns[index];
    return voltage;
  }
};

struct FlowDevice {
  std::size_t bus = 0;
  FlowType type = FlowType::pq;
  /// The injected power has a constant part, a part in |V| and a part in |V|^2.
  std::array<Complex, 3> power;
  double voltage = 0;
  double angle = 0;
  std::array<double, 2> reactive_limits{-HUGE_VAL, HUGE_VAL};
  std::optional<std::size_t> regulated;  ///< The bus whose voltage it holds; by default its own.

  [[nodiscard]] Complex power_at(double size) const {
    return power[0] + size * (power[1] + size * power[2]);
  }
};

struct FlowProblem {
  std::vector<MatrixEntry<Complex>> admittances;
  std::vector<Complex> injected;
  std::vector<FlowBus> buses;
  std::vector<FlowDevice> devices;
  double base_power = 0;  ///< VA
  bool has_limits = false;
};

struct FlowSolution {
  std::vector<Complex> voltages;  ///< Per bus. Zero on an island without a slack or a fixed source.
  std::vector<Complex> powers;    ///< Per device, into the network.
  std::vector<bool> is_at_limit;  ///< Per device.
  int iterations = 0;
  double mismatch = 0;  ///< The largest one that is left.
};

/// The network cannot carry its powers. The message names the worst bus.
class NoLoadFlow : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace bewley
