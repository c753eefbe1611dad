#include "locators/fit/modal_line.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <span>

#include "locators/thresholds/thresholds.hpp"

namespace bewley::fit {
namespace {

// An overhead line's speed at power frequency lies between these shares of the speed of light.
constexpr double slowest_overhead = 0.96;
constexpr double fastest_overhead = 0.995;
// Standard deviations of the speed: from L and C, of a cable, and from a measured travel time.
constexpr double speed_deviation = 0.008;
constexpr double cable_deviation = 0.025;
constexpr double measured_deviation = 0.003;
// The corners of the two laws of dispersion, before the fit moves them. The first is that of a
// solid conductor with an internal inductance of 3 % of L. The second, in rad/s, is that of
// conductors 20 m above an earth of 100 ohm m.
constexpr double internal_share = 0.03;
constexpr double earth_corner = 2e5;
// A cable's conductors have the same internal inductance, and much less outside of them.
constexpr double cable_internal_share = 0.12;
constexpr double most_dispersion = 0.9;

// The standard library's root and logarithm also guard against overflow, and take much longer. This
// root is not for values on the negative real axis.
Complex root_of(Complex value) {
  const double size = std::sqrt(value.real() * value.real() + value.imag() * value.imag());
  const double real = std::sqrt((size + value.real()) / 2);
  return {real, value.imag() / (2 * real)};
}

Complex logarithm_of(Complex value) {
  return {std::log(value.real() * value.real() + value.imag() * value.imag()) / 2, std::arg(value)};
}

Eigen::Matrix3d matrix_of(const Matrix& rows) {
  Eigen::Matrix3d matrix;
  for (std::size_t row = 0; row < 3; ++row)
    matrix.row(static_cast<Eigen::Index>(row)) = Eigen::RowVector3d(rows[row].data());
  return matrix;
}

bool has_matrices(const LineData& data) {
  return data.untransposed && data.untransposed->inductance.size() == 3;
}

ModalLine::Section section_of(const LineData& data, double omega, const Eigen::Matrix3d& basis) {
  constexpr double usual_resistance = 0.1;  // Of the reactance.
  constexpr double least_resistance = 1e-3;
  const double inductance = data.positive.inductance.value();
  const auto capacitance_for = [inductance](double speed) {
    return 1 / (speed * speed * inductance);
  };
  const double speed =
      data.positive.wave_speed().value_or(threshold::usual_overhead_speed * speed_of_light);
  const ModalLine::Mode aerial{
      std::max(data.positive.resistance.value_or(usual_resistance * omega * inductance),
               least_resistance * omega * inductance),
      inductance, capacitance_for(speed)};
  ModalLine::Section section{data.length, {aerial, aerial}};
  section.is_overhead =
      data.stated_wave_speed.value_or(speed) > threshold::fastest_cable * speed_of_light;
  // An overhead line has about three times the impedance in its zero sequence, and two thirds of
  // the capacitance.
  section.modes[ground_mode] = {
      data.zero.resistance.value_or(aerial.resistance + 0.5 * omega * inductance),
      data.zero.inductance.value_or(3 * inductance),
      data.zero.capacitance > 0.0 ? data.zero.capacitance.value()
                                  : aerial.capacitance * (section.is_overhead ? 2.0 / 3 : 1)};
  for (std::size_t mode = 0; mode < 3 && has_matrices(data); ++mode) {
    const Eigen::Vector3d phases = basis.col(static_cast<Eigen::Index>(mode));
    const auto of = [&phases](const Matrix& rows) { return phases.dot(matrix_of(rows) * phases); };
    const auto& [r, l, c] = data.untransposed.value();
    section.modes.at(mode) = {std::max(of(r), least_resistance * omega * inductance), of(l), of(c)};
  }
  // A speed that no overhead line has shows an error of at least that size in L or C.
  const double share = speed / speed_of_light;
  const double excess = share - std::clamp(share, slowest_overhead, fastest_overhead);
  section.speed_deviation =
      section.is_overhead ? std::hypot(speed_deviation, excess) : cable_deviation;
  // A scenario states the speed of its own L and C, which is no measurement.
  const double stated = data.stated_wave_speed.value_or(speed);
  section.has_measured_speed = stated != speed && stated < fastest_credible_wave;
  if (!section.has_measured_speed) return section;
  section.speed_deviation = measured_deviation;
  for (ModalLine::Mode& mode : std::span(section.modes).first(2))
    mode.capacitance *= std::pow(speed / stated, 2);
  return section;
}

}  // namespace

// An untransposed line has the modes of its inductances, summed over its sections. What still
// couples these modes, in the resistances and at the buses, is left out.
ModalLine::ModalLine(const LineData& data, double frequency, const Eigen::Vector3d& direction)
    : length(data.length), omega(full_turn * frequency) {
  const std::span<const LineData> parts =
      data.sections.empty() ? std::span(&data, 1) : std::span(data.sections);
  const Eigen::Vector3d earth = Eigen::Vector3d::Ones().normalized();
  basis << direction, earth.cross(direction), earth;
  Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
  for (const LineData& part : parts) {
    is_transposed = is_transposed && !has_matrices(part);
    const double own = part.positive.inductance.value();
    sum += part.length * (has_matrices(part) ? matrix_of(part.untransposed.value().inductance)
                                             : (part.zero.inductance.value_or(own) - own) * earth *
                                                   earth.transpose());
  }
  if (!is_transposed) {
    basis = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(sum).eigenvectors();
    Eigen::Index nearest = 0;
    (earth.transpose() * basis).cwiseAbs().maxCoeff(&nearest);
    basis.col(nearest).swap(basis.col(ground_mode));
  }
  for (const LineData& part : parts) sections.push_back(section_of(part, omega, basis));
}

double ModalLine::travel_time(double distance, std::size_t mode) const {
  double time = 0;
  for (const Section& section : sections) {
    const double part =
        &section == &sections.back() ? distance : std::min(distance, section.length);
    time +=
        part * std::sqrt(section.modes.at(mode).inductance * section.modes.at(mode).capacitance);
    distance -= part;
  }
  return time;
}

ModalLine::Mode ModalLine::total(std::size_t mode) const {
  Mode sum;
  for (const Section& section : sections) {
    const Mode& own = section.modes.at(mode);
    sum.resistance += section.length * own.resistance;
    sum.inductance += section.length * own.inductance;
    sum.capacitance += section.length * own.capacitance;
  }
  return sum;
}

std::vector<Propagation> propagation_of(const ModalLine& line, std::size_t mode,
                                        const ModeUnknowns<double>& corrections,
                                        const Spectrum& frequencies) {
  const bool is_ground = mode == ground_mode;
  std::vector<Propagation> all;
  for (const ModalLine::Section& section : line.sections) {
    const ModalLine::Mode& data = section.modes.at(mode);
    const double internal = section.is_overhead ? internal_share : cable_internal_share;
    const double share = std::min(
        corrections.dispersion * (is_ground ? 1 : internal / internal_share), most_dispersion);
    const double speed = corrections.speed * (is_ground ? 1 : section.speed_deviation);
    const double inductance = data.inductance * std::exp(corrections.inductance);
    const double capacitance = data.capacitance * std::exp(-2 * speed - corrections.inductance) /
                               (!is_ground && section.has_measured_speed ? 1 - share : 1);
    const double corner =
        std::exp(corrections.corner) *
        (is_ground ? earth_corner : data.resistance / (2 * internal * data.inductance));
    const auto law = [=](Complex s) {
      return is_ground ? s * logarithm_of(1.0 + root_of(corner / s)) : root_of(1.0 + s / corner);
    };
    const Complex at_power_frequency = law({0, line.omega});
    const double scale = share * inductance * line.omega / at_power_frequency.imag();
    const double resistance =
        data.resistance * std::exp(corrections.resistance) - scale * at_power_frequency.real();
    Propagation& own = all.emplace_back();
    for (const Complex s : frequencies) {
      // The root of z / s is taken, which stays near the real axis.
      const Complex impedance =
          root_of(((1 - share) * inductance + (resistance + scale * law(s)) / s) / capacitance);
      own.constant.push_back(s * capacitance * impedance);
      own.surge_impedance.push_back(impedance);
      own.surge_admittance.push_back(1.0 / impedance);
    }
  }
  return all;
}

void add_stretch(const Propagation& section, double length, bool is_first,
                 std::vector<TwoPort>& chain) {
  for (std::size_t k = 0; k < chain.size(); ++k) {
    const Complex growth = std::exp(section.constant[k] * length);
    const Complex cosh = (growth + 1.0 / growth) / 2.0;
    const TwoPort stretch{cosh, (growth - cosh) * section.surge_impedance[k],
                          (growth - cosh) * section.surge_admittance[k], cosh};
    chain[k] = is_first ? stretch : chain[k].then(stretch);
  }
}

}  // namespace bewley::fit
