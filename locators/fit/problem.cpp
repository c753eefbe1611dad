#include "locators/fit/problem.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "locators/thresholds/thresholds.hpp"
#include "records/base/error.hpp"

namespace bewley::fit {
namespace {

// The direction among the aerial modes in which the fault changes the signals most.
Eigen::Vector3d main_direction(const FaultSignals& signals) {
  const auto& set = signals.sets[signals.sets[currents] ? currents : voltages].value();
  const Eigen::Matrix<double, 3, 2> clarke =
      (Eigen::Matrix<double, 3, 2>() << 2, 0, -1, 1, -1, -1).finished().colwise().normalized();
  const Eigen::MatrixX2d modes = set.change * clarke;
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix2d> axes(modes.transpose() * modes);
  return clarke * axes.eigenvectors().col(1);
}

// An open end or a load has no inductive equivalent. The nearest angle then serves as well, since
// only changes of the equivalent reach the network.
Complex inductive_equivalent(Complex admittance) {
  constexpr double least_admittance = 1e-6;
  return std::polar(1 / std::max(std::abs(admittance), least_admittance),
                    std::clamp(-std::arg(admittance), 45 * degree, 89.9 * degree));
}

// A record whose voltages are far from the scenario's was not made by the scenario's sensors.
bool agrees(const NetworkResponse::End& end, const FaultSignals& signals) {
  constexpr double most_error = 0.3;
  if (!end.recorded_voltage) return false;
  const auto& set = signals.sets[voltages];
  return !set ||
         std::abs(set->before.balanced() / std::abs(*end.recorded_voltage) - 1) < most_error;
}

std::optional<KnownNetwork> known_network(const NetworkResponse& response,
                                          const std::vector<FaultSignals>& ends, double omega) {
  // For a wave, a source or a capacitance takes no power, and a line has a few millisiemens.
  constexpr Complex wave_frequency(5e3, 1e5);
  constexpr double least_surge_admittance = 4e-4;
  KnownNetwork network;
  try {
    const auto points = response.at(std::array{Complex(0, omega), wave_frequency});
    network = {response.summary(), points[0]};
    network.has_other_lines = points[1][0].own[0].real() > least_surge_admittance;
  } catch (const InputError&) {  // A scenario that cannot be solved still serves as a line file.
    return std::nullopt;
  }
  if (!agrees(network.summary.ends[0], ends[0])) return std::nullopt;
  for (std::size_t end = 0; end < 2; ++end) {
    for (std::size_t mode = 0; mode < 2; ++mode) {
      const std::optional<Complex> source = network.summary.ends.at(end).source.at(mode);
      network.equivalents.at(end).at(mode) =
          source && source->imag() > 0
              ? *source
              : inductive_equivalent(network.at_power_frequency.at(mode).own.at(end));
    }
  }
  return network;
}

}  // namespace

Problem::Problem(LineData line_data, std::vector<FaultSignals> signals, Model wanted)
    : data(std::move(line_data)),
      ends(std::move(signals)),
      line(data, ends[0].frequency, main_direction(ends[0])) {
  if (data.network) network = known_network(*data.network, ends, line.omega);
  is_coupled = network && network->summary.is_coupled;
  if (wanted != Model::network) network.reset();
  // Secondary voltages say nothing beside the currents, unless the network's sensors explain them.
  for (FaultSignals& end : ends) {
    auto& [voltage, current] = end.sets;
    if (!network && voltage && current &&
        voltage->before.largest() < threshold::least_primary_voltage)
      voltage.reset();
  }
  reference = !has(0, voltages) && has(1, voltages) ? 1 : 0;
  if (network || (wanted >= Model::loop && (shows_impedance(0) || shows_impedance(1))))
    model = wanted;
}

double Problem::distance_of(const Values& values) const {
  return line.length * std::clamp(values.fault.place, 0.0, 1.0);
}

}  // namespace bewley::fit
