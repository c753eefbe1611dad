#include "locators/phasors/parallel_phasors.hpp"

#include <Eigen/Dense>
#include <numbers>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Matrix6 = Eigen::Matrix<Complex, 6, 6>;
using Vector6 = Eigen::Matrix<Complex, 6, 1>;

Matrix6 matrix_of(const LongLine& own, const ParallelPhasors& parallel,
                  Complex LongLine::Mode::*part) {
  Matrix6 matrix;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t k = 0; k < 3; ++k) {
      const auto within = [=](const LongLine& line) {
        return (line.ground.*part + (row == k ? 2.0 : -1.0) * line.aerial.*part) / 3.0 +
               (line.asymmetry ? (*line.asymmetry)[row][k].*part : 0);
      };
      const auto first = static_cast<Eigen::Index>(row);
      const auto second = static_cast<Eigen::Index>(k);
      matrix(first, second) = within(own);
      matrix(first + 3, second + 3) = within(parallel.line);
      matrix(first, second + 3) = matrix(second + 3, first) = parallel.mutual[row][k].*part;
    }
  }
  return matrix;
}

Vector6 stacked(const ThreePhase& first, const ThreePhase& second) {
  return {first.of[0], first.of[1], first.of[2], second.of[0], second.of[1], second.of[2]};
}

// The Taylor series of the solution. Even on 1,000 km, twenty terms reach the rounding error.
Vector6 voltages_at(const Matrix6& series, const Matrix6& shunt, const PointState& own,
                    const ThreePhase& other_current, double distance) {
  constexpr int most_terms = 20;
  constexpr double rounding = 1e-20;
  Vector6 even = stacked(own.voltage, own.voltage);
  Vector6 odd = -distance * (series * stacked(own.current, other_current));
  Vector6 sum = even + odd;
  for (int k = 2; k < most_terms && (even + odd).squaredNorm() > rounding * sum.squaredNorm();
       k += 2) {
    even = distance * distance / (k * (k - 1)) * (series * (shunt * even));
    odd = distance * distance / (k * (k + 1)) * (series * (shunt * odd));
    sum += even + odd;
  }
  return sum;
}

}  // namespace

// The voltages of the two records are those of one bus, so they give the angle between the clocks.
std::optional<ParallelPhasors> ParallelPhasors::of(const ParallelCircuit& circuit, double frequency,
                                                   const WindowPhasors& own,
                                                   WindowPhasors recorded) {
  const std::optional<LongLine> line = LongLine::of(*circuit.line, frequency);
  if (!line) return std::nullopt;
  const Complex turn = dot(own.before.voltage, recorded.before.voltage) +
                       dot(own.during.voltage, recorded.during.voltage);
  recorded.scale(&PointState::current,
                 std::polar(circuit.has_only_residual ? 1.0 / 3 : 1, std::arg(turn)));
  ParallelPhasors parallel{*line, {}, recorded, circuit.has_only_residual, circuit.shares_bus[1]};
  const double omega = full_turn * frequency;
  const auto& [resistance, inductance, capacitance] = circuit.mutual;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t k = 0; k < 3; ++k)
      parallel.mutual[row][k] = {{resistance[row][k], omega * inductance[row][k]},
                                 {0, omega * capacitance[row][k]}};
  }
  return parallel;
}

Complex ParallelPhasors::mutual_impedance(const ParallelCircuit& circuit, double frequency) {
  Complex sum;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t k = 0; k < 3; ++k)
      sum += Complex(circuit.mutual.resistance[row][k],
                     full_turn * frequency * circuit.mutual.inductance[row][k]);
  }
  return sum / 3.0;
}

ThreePhase ParallelPhasors::voltage_at(const LongLine& own, const WindowPhasors& local,
                                       double distance) const {
  const Vector6 both = voltages_at(matrix_of(own, *this, &LongLine::Mode::series),
                                   matrix_of(own, *this, &LongLine::Mode::shunt), local.during,
                                   phasors.during.current, distance);
  return {{both[0], both[1], both[2]}};
}

Complex ParallelPhasors::induced_drop() const {
  Complex sum;
  for (const auto& row : mutual) {
    for (std::size_t k = 0; k < 3; ++k) sum += row.at(k).series * phasors.during.current.of.at(k);
  }
  return sum / 3.0;
}

// The fault resistance has no inductance, so its current is that without the mimic filter.
ThreePhase ParallelPhasors::fault_moment(const LongLine& own, const WindowPhasors& local) const {
  const Matrix6 series = matrix_of(own, *this, &LongLine::Mode::series);
  const Vector6 far = voltages_at(series, matrix_of(own, *this, &LongLine::Mode::shunt),
                                  local.change() - PointState{{}, local.mimic},
                                  phasors.change().current - phasors.mimic, own.length);
  const Eigen::Matrix3cd loop = series.topLeftCorner<3, 3>() - series.bottomLeftCorner<3, 3>();
  const Eigen::Vector3cd moment = loop.inverse() * (far.tail<3>() - far.head<3>());
  return {{moment[0], moment[1], moment[2]}};
}

std::optional<double> ParallelPhasors::excess(const WindowPhasors& local) const {
  const auto part = [this](const ThreePhase& of) {
    return has_only_residual ? of - of.aerial() : of.aerial();
  };
  const ThreePhase own = part(local.change().current);
  const ThreePhase other = part(phasors.change().current);
  const double larger = std::max(size_of(own), size_of(other));
  // Two circuits between the same buses share the load, and a share of the fault's current.
  const double load = size_of(local.before.current);
  const bool shares_load = size_of(local.before.current - phasors.before.current) <
                           threshold::remainder * load + threshold::resolution * larger;
  const bool is_in_service =
      has_only_residual ? size_of(other) > threshold::least_current * larger : shares_load;
  if (!shares_far_bus || !is_in_service ||
      !(larger > threshold::most_unbalance * size_of(local.change().current)))
    return std::nullopt;
  // The difference flows towards the fault, as does the current from the bus. If that current is
  // small, the change in voltage shows the direction.
  const ThreePhase difference = own - other;
  const ThreePhase forward = size_of(own + other) > threshold::remainder * size_of(difference)
                                 ? own + other
                                 : std::polar(1.0, full_turn / 3) * part(local.change().voltage);
  return std::copysign(size_of(difference) / larger, dot(difference, forward).real());
}

std::optional<bool> ParallelPhasors::is_fault_on_own_circuit(const WindowPhasors& local) const {
  const double error =
      std::numbers::sqrt2 * std::hypot(threshold::current_gain, threshold::current_angle) +
      threshold::error_per_distortion * std::max(local.distortion, phasors.distortion);
  const double share = excess(local).value_or(0);
  return std::abs(share) > error ? std::optional(share > 0) : std::nullopt;
}

}  // namespace bewley
