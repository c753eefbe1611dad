#include "locators/feeder/feeder_network.hpp"

#include <Eigen/LU>
#include <numbers>

namespace bewley {
namespace {

using Square = Eigen::Matrix3cd;

auto view(const FeederNetwork::Matrix& matrix) { return Square::Map(matrix.data()); }
auto view(FeederNetwork::Matrix& matrix) { return Square::Map(matrix.data()); }

Square square_of(const PhaseMatrix& matrix) {
  Square square;
  for (std::size_t i = 0; i < 3; ++i)
    square.col(static_cast<Eigen::Index>(i)) =
        Eigen::Vector3d::Map(matrix.at(i).data()).cast<Complex>();
  return square;
}

ThreePhase times(const Square& matrix, const ThreePhase& phasors) {
  ThreePhase product;
  Eigen::Vector3cd::Map(product.of.data()) = matrix * Eigen::Vector3cd::Map(phasors.of.data());
  return product;
}

Square admittance_through_pi(const Square& series, const Square& shunt, const Square& downstream) {
  const Square end = downstream + shunt / 2;
  const Square divider = Square::Identity() + end * series;
  return shunt / 2 + divider.inverse() * end;
}

Square loads_of(const FeederBus& bus, const std::array<Complex, 3>& factors) {
  Square loads = Square::Zero();
  for (std::size_t arm = 0; arm < 3; ++arm) {
    const auto first = static_cast<Eigen::Index>(arm);
    const Eigen::Index second = (first + 1) % 3;
    const Complex delta = factors.at(arm) * bus.delta.at(arm);
    loads(first, first) += delta + factors.at(arm) * bus.star.at(arm);
    loads(second, second) += delta;
    loads(first, second) -= delta;
    loads(second, first) -= delta;
  }
  return loads;
}

}  // namespace

FeederNetwork::FeederNetwork(const FeederData& data, double frequency, const FeederFactors& factors)
    : data_(&data), parts_(data.buses.size()) {
  const Complex derivative(0, 2 * std::numbers::pi * frequency);
  const double length = data.buses[data.farthest()].distance;
  for (std::size_t k = parts_.size(); k-- > 0;) {
    const FeederBus& bus = data.buses[k];
    Part& part = parts_[k];
    const Square series = square_of(bus.resistance) + derivative * square_of(bus.inductance);
    const Square of_ground = Square::Constant(series.sum() / 9.0);
    view(part.series) = factors.aerial * (series - of_ground) + factors.ground * of_ground;
    view(part.shunt) = derivative * square_of(bus.capacitance);
    view(part.downstream) +=
        (1 + factors.gradient * (2 * bus.distance / length - 1)) * loads_of(bus, factors.loads);
    view(part.input) =
        admittance_through_pi(view(part.series), view(part.shunt), view(part.downstream));
    if (k > 0) view(parts_[bus.parent].downstream) += view(part.input);
  }
}

ThreePhase FeederNetwork::head_current(const ThreePhase& voltage) const {
  return times(view(parts_[0].input), voltage);
}

PointState FeederNetwork::section_input(std::size_t bus, const PointState& at_parent) const {
  const Square others = view(parts_[data_->buses[bus].parent].downstream) - view(parts_[bus].input);
  return {at_parent.voltage, at_parent.current - times(others, at_parent.voltage)};
}

PointState FeederNetwork::propagate(std::size_t bus, const PointState& start, double share) const {
  const Square half_shunt = share / 2 * view(parts_[bus].shunt);
  const ThreePhase current = start.current - times(half_shunt, start.voltage);
  const ThreePhase voltage = start.voltage - share * times(view(parts_[bus].series), current);
  return {voltage, current - times(half_shunt, voltage)};
}

ThreePhase FeederNetwork::fault_current(std::size_t bus, const PointState& there,
                                        double share) const {
  const auto& [series, shunt, downstream, input] = parts_[bus];
  const Square rest = share == 1
                          ? Square(view(downstream))
                          : admittance_through_pi((1 - share) * view(series),
                                                  (1 - share) * view(shunt), view(downstream));
  return there.current - times(rest, there.voltage);
}

// The Gauss-Newton method. The current is analytic in the factors, so a real step gives the complex
// derivative.
FeederFactors fit_loads(const FeederData& data, double frequency, const PointState& before,
                        double gradient) {
  FeederFactors factors;
  factors.gradient = gradient;
  const auto head_current = [&](const FeederFactors& with) {
    return FeederNetwork(data, frequency, with).head_current(before.voltage);
  };
  constexpr double perturbation = 1e-6;
  constexpr int iterations = 6;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const ThreePhase current = head_current(factors);
    Square jacobian;
    for (std::size_t arm = 0; arm < 3; ++arm) {
      FeederFactors perturbed = factors;
      perturbed.loads.at(arm) += perturbation;
      const ThreePhase change = head_current(perturbed) - current;
      jacobian.col(static_cast<Eigen::Index>(arm)) =
          Eigen::Vector3cd::Map(change.of.data()) / perturbation;
    }
    const ThreePhase wanted = before.current - current;
    const Eigen::Vector3cd mismatch = Eigen::Vector3cd::Map(wanted.of.data());
    const Eigen::Vector3cd together = jacobian.rowwise().sum();
    if (!(together.squaredNorm() > 0)) break;
    const Complex common = together.dot(mismatch) / together.squaredNorm();
    // Regularisation keeps the factor of an almost unloaded phase from growing large.
    const Square normal =
        jacobian.adjoint() * jacobian + 1e-3 * jacobian.squaredNorm() * Square::Identity();
    const Eigen::Vector3cd own =
        normal.inverse() * (jacobian.adjoint() * (mismatch - common * together));
    for (std::size_t arm = 0; arm < 3; ++arm)
      factors.loads.at(arm) += common + own[static_cast<Eigen::Index>(arm)];
    if (std::abs(common) + own.norm() < 1e-5) break;
  }
  return factors;
}

}  // namespace bewley
