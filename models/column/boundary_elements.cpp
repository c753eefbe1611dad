#include "models/column/boundary_elements.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>

#include "models/tower/physics.hpp"

namespace bewley {
namespace {

using Point = std::complex<double>;
using Eigen::Index;

constexpr std::size_t max_strips = 8000;

double inverse_mean_distance(Point ring, Point at) {
  double near = std::sqrt(std::norm(at - ring));
  double far = std::sqrt(std::norm(at + std::conj(ring)));
  while (far - near > 1e-5 * far) {
    const double mean = (far + near) / 2;
    near = std::sqrt(far * near);
    far = mean;
  }
  return 2 / (far + near);
}

// Integrates radius / M along a strip by two-point Gauss quadrature. A strip near `at` is halved.
double integrate(Point from, Point to, Point at, int halvings_left) {
  const Point middle = (from + to) / 2.0;
  const double squared = std::norm(to - from);
  if (halvings_left > 0 && std::norm(at - middle) < 6 * squared)
    return integrate(from, middle, at, halvings_left - 1) +
           integrate(middle, to, at, halvings_left - 1);
  double sum = 0;
  for (const double side : {-0.5, 0.5}) {
    const Point ring = middle + side * std::numbers::inv_sqrt3 * (to - from);
    sum += ring.real() * inverse_mean_distance(ring, at);
  }
  return sum * std::sqrt(squared) / 2;
}

// The potential at `at` due to a charge of 4 pi epsilon on the strip.
double potential(const Strip& strip, Point at) {
  constexpr int max_halvings = 14;
  return integrate(strip.from, strip.to, at, max_halvings) /
         (strip.middle().real() * std::sqrt(std::norm(strip.to - strip.from)));
}

// Strips that lie inside their own conductor, or on the ground, are left out.
std::vector<Strip> surfaces(std::span<const Electrode> electrodes, bool has_ground, int count) {
  std::vector<Strip> all;
  for (const Electrode& electrode : electrodes) {
    if (has_ground && (electrode.owner == 0 ? electrode.bottom < 0 : electrode.bottom <= 0))
      throw InputError(electrode.place,
                       "this conductor reaches into the ground, which is at height 0");
    for (const Strip& strip : electrode.strips(count)) {
      bool is_surface = !has_ground || strip.middle().imag() > 0;
      for (const Electrode& other : electrodes) {
        if (other.owner != electrode.owner &&
            (other.contains(strip.from) || other.contains(strip.to))) {
          throw InputError(
              electrode.place,
              fmt::format("this conductor touches the one on line {}, at a height of {}",
                          other.place.line, format_quantity(strip.from.imag(), Dimension::length)));
        }
        if (&other != &electrode && other.contains(strip.middle())) is_surface = false;
      }
      if (is_surface) all.push_back(strip);
    }
  }
  return all;
}

// Charge concentrates opposite a nearby conductor. A strip is therefore halved while it is wide
// compared with its distance from another conductor.
std::vector<Strip> refined(const std::vector<Strip>& strips, int count) {
  std::vector<Strip> all;
  std::vector<Strip> waiting(strips.rbegin(), strips.rend());
  while (!waiting.empty() && all.size() <= max_strips) {
    const Strip strip = waiting.back();
    waiting.pop_back();
    const double reach = std::norm(strip.to - strip.from) * count * count / 12;
    if (std::ranges::any_of(strips, [&](const Strip& other) {
          return other.owner != strip.owner && std::norm(other.middle() - strip.middle()) < reach;
        })) {
      waiting.push_back({strip.middle(), strip.to, strip.owner});
      waiting.push_back({strip.from, strip.middle(), strip.owner});
    } else {
      all.push_back(strip);
    }
  }
  return all;
}

}  // namespace

CapacitanceMatrix solve_capacitances(std::span<const Electrode> electrodes, bool has_ground,
                                     int strips_per_edge) {
  const std::vector<Strip> strips =
      refined(surfaces(electrodes, has_ground, strips_per_edge), strips_per_edge);
  if (strips.size() > max_strips) {
    throw InputError(
        Place{electrodes[0].place.source},
        fmt::format(R"(that takes over {} elements; lower "elements" or "units")", max_strips));
  }
  const std::size_t owners = std::ranges::max(electrodes, {}, &Electrode::owner).owner + 1;
  Eigen::MatrixXd potentials(std::ssize(strips), std::ssize(strips));
  Eigen::MatrixXd incidence = Eigen::MatrixXd::Zero(std::ssize(strips), static_cast<Index>(owners));
  Index column = 0;
  for (const Strip& strip : strips) {
    Index row = 0;
    for (const Strip& other : strips) {
      potentials(row++, column) = potential(strip, other.middle()) -
                                  (has_ground ? potential(strip, std::conj(other.middle())) : 0);
    }
    incidence(column++, static_cast<Index>(strip.owner)) = 1;
  }
  const Eigen::MatrixXd charges = 4 * std::numbers::pi * vacuum_permittivity *
                                  incidence.transpose() *
                                  potentials.partialPivLu().solve(incidence);
  if (!charges.allFinite() || (charges.diagonal().tail(charges.cols() - 1).array() <= 0).any())
    throw InputError(Place{electrodes[0].place.source}, "two of the surfaces coincide; remove one");
  CapacitanceMatrix found{{}, 0, strips.size()};
  for (Index row = 0; row < charges.rows(); ++row) {
    std::vector<double>& values = found.values.emplace_back();
    for (Index k = 0; k < charges.cols(); ++k) {
      values.push_back((charges(row, k) + charges(k, row)) / 2);
      if (row > 0 && k > 0) {
        found.asymmetry =
            std::max(found.asymmetry, std::abs(charges(row, k) - charges(k, row)) /
                                          std::sqrt(charges(row, row) * charges(k, k)));
      }
    }
  }
  return found;
}

}  // namespace bewley
