#include "locators/result/belief.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The errors of one end have longer tails than a normal distribution. So a small share of each
// place's probability has a standard deviation that is `tail_width` times as large.
constexpr double tail_share = threshold::one_ended_failure;
constexpr double tail_width = 3;
constexpr int reach = 4;  ///< Standard deviations: a place's interval with its tails.

double deviation_of(const Belief::Place& place) { return std::max(place.uncertainty, 1.0) / 2; }

// The probability that the belief's places put between two distances.
double between(const Belief& belief, double from, double to) {
  double sum = 0;
  for (const Belief::Place& place : belief.places) {
    const auto share = [&](double deviation) {
      const double scale = std::numbers::sqrt2 * deviation;
      return (std::erf((to - place.distance) / scale) - std::erf((from - place.distance) / scale)) /
             2;
    };
    sum += place.probability * std::lerp(share(deviation_of(place)),
                                         share(tail_width * deviation_of(place)),
                                         belief.is_two_ended ? 0 : tail_share);
  }
  return sum;
}

bool is_near(const Belief::Place& place, double distance, double deviations = reach) {
  return std::abs(distance - place.distance) < deviations * deviation_of(place);
}

}  // namespace

void Belief::weaken(double failure) {
  for (Place& place : places) place.probability *= 1 - failure;
  external *= 1 - failure;
}

bool Side::is_external() const { return behind + beyond >= threshold::confidence; }
bool Side::is_internal() const { return on_line >= threshold::confidence; }

// A belief takes a fault to be as probable on the line as off it. That gives the factors of 2.
Posterior::Posterior(std::span<const Belief> beliefs, const Side& side, double length)
    : behind_(side.behind), beyond_(side.beyond) {
  std::vector<double> edges{0, length};
  for (const Belief& belief : beliefs) {
    for (const Belief::Place& place : belief.places) {
      for (int k = -2 * reach; k <= 2 * reach; ++k)
        edges.push_back(std::clamp(place.distance + k * deviation_of(place), 0.0, length));
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  for (std::size_t k = 1; k < edges.size(); ++k) {
    cells_.push_back(
        {(edges[k - 1] + edges[k]) / 2, side.on_line * (edges[k] - edges[k - 1]) / length});
  }
  for (const Belief& belief : beliefs) {
    const double anywhere = std::max(1 - belief.external - between(belief, -HUGE_VAL, HUGE_VAL),
                                     threshold::rare_failure);
    behind_ *= anywhere + 2 * (belief.external + between(belief, -HUGE_VAL, 0));
    beyond_ *= anywhere + 2 * (belief.external + between(belief, length, HUGE_VAL));
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      cells_[k].probability *= anywhere + 2 * between(belief, edges[k], edges[k + 1]) * length /
                                              (edges[k + 1] - edges[k]);
    }
  }
  double total = behind_ + beyond_;
  for (const Cell& cell : cells_) total += cell.probability;
  for (Cell& cell : cells_) cell.probability /= total;
  behind_ /= total;
  beyond_ /= total;
}

// Other evidence may put the fault in the tails of an interval, and the place then counts less.
double Posterior::near(const Belief::Place& place) const {
  double with_tails = 0;
  double within = 0;
  for (const Cell& cell : cells_) {
    with_tails += is_near(place, cell.middle) ? cell.probability : 0;
    within += is_near(place, cell.middle, 2) ? cell.probability : 0;
  }
  return std::min(with_tails, within / (threshold::confidence * threshold::confidence));
}

double Posterior::take(const Belief::Place& place) {
  const double taken = near(place);
  std::erase_if(cells_, [&place](const Cell& cell) { return is_near(place, cell.middle); });
  return taken;
}

}  // namespace bewley
