// Simulates what a fault adds to one end's signals, by superposition in the Laplace domain.
//
// Before the fault, its place has the steady voltage e. From the fault's time on, its branches draw
//
//   i = (Z + R)^-1 e
//
// where Z is the healthy network's impedance at that place, and R holds the fault's resistances.
// A stroke's current j, which flows beside R, adds -R j to e. The current i passes through the line
// to the bus, and then through the sensors and the recorder.
#pragma once

#include "locators/fit/loop_equation.hpp"
#include "locators/fit/mode_circuit.hpp"

namespace bewley::fit {

class ForwardModel {
 public:
  /// The problem must outlive the model.
  ForwardModel(const Problem& problem, View view);
  ForwardModel(const ForwardModel&) = delete;
  ForwardModel& operator=(const ForwardModel&) = delete;

  [[nodiscard]] const View& view() const { return view_; }
  /// The results are valid until the next call.
  const Channels& simulate(const Hypothesis& hypothesis, const Values& values);
  const Residual& residual(const Hypothesis& hypothesis, const Values& values);

 private:
  [[nodiscard]] ModeCircuit& circuit(std::size_t mode);
  void find_fault_currents(const Hypothesis& hypothesis, const Branches& branches,
                           const Values& values);
  void update_sensors(const SensorUnknowns<double>& sensors);

  const Problem* problem_;
  View view_;
  LaplaceGrid grid_;
  Spectrum frequencies_;  ///< Those of the grid, and then the power frequency.
  std::vector<NetworkResponse::Point> network_;
  std::vector<ModeCircuit> circuits_;
  std::optional<LoopEquation> loop_equation_;
  Spectrum sinusoid_;  ///< 1 / (s^2 + w^2)

  std::array<const std::vector<ModeCircuit::Response>*, 3> responses_{};
  std::array<Spectrum, 2> fault_currents_;  ///< Of the branches.
  std::optional<SensorUnknowns<double>> sensors_;
  std::array<std::array<Spectrum, 2>, 2> gains_;  ///< Aerial and ground; voltage and current.
  std::optional<double> delay_;
  Spectrum window_;
  std::array<Spectrum, 2> outputs_;
  Channels samples_;
  Residual residual_;
};

}  // namespace bewley::fit
