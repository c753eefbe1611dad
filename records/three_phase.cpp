#include "records/three_phase.hpp"

#include <algorithm>
#include <numbers>

namespace bewley {

Complex ThreePhase::sequence(double sense) const {
  const Complex rotation = std::polar(1.0, sense * 2 * std::numbers::pi / 3);
  return (of[0] + rotation * of[1] + rotation * rotation * of[2]) / 3.0;
}

ThreePhase ThreePhase::aerial() const { return *this - ThreePhase{{zero(), zero(), zero()}}; }
double ThreePhase::balanced() const {
  return std::max(std::abs(sequence(1)), std::abs(sequence(-1)));
}
double ThreePhase::unbalanced() const {
  return std::min(std::abs(sequence(1)), std::abs(sequence(-1)));
}
double ThreePhase::largest() const {
  return std::max({std::abs(of[0]), std::abs(of[1]), std::abs(of[2])});
}
double ThreePhase::smallest() const {
  return std::min({std::abs(of[0]), std::abs(of[1]), std::abs(of[2])});
}

ThreePhase operator+(ThreePhase first, const ThreePhase& second) {
  for (std::size_t k = 0; k < 3; ++k) first.of.at(k) += second.of.at(k);
  return first;
}

ThreePhase operator*(Complex factor, ThreePhase phasors) {
  for (Complex& phasor : phasors.of) phasor *= factor;
  return phasors;
}

ThreePhase operator-(const ThreePhase& first, const ThreePhase& second) {
  return first + -1.0 * second;
}

Complex dot(const ThreePhase& first, const ThreePhase& second) {
  Complex sum = 0;
  for (std::size_t k = 0; k < 3; ++k) sum += first.of.at(k) * std::conj(second.of.at(k));
  return sum;
}

double size_of(const ThreePhase& phasors) { return std::sqrt(dot(phasors, phasors).real() / 3); }

PointState operator-(const PointState& first, const PointState& second) {
  return {first.voltage - second.voltage, first.current - second.current};
}

// A single-phase fault changes nothing between the two healthy phases. In a two-phase fault, the
// other pairs change by half as much as the faulted pair, or by more if ground is involved.
FaultKind FaultKind::of(const ThreePhase& change) {
  const std::array sizes{std::abs(change.across(0)), std::abs(change.across(1)),
                         std::abs(change.across(2))};
  const auto [least, most] = std::ranges::minmax_element(sizes);
  const auto index = [&sizes](const double* at) {
    return static_cast<std::size_t>(at - sizes.data());
  };
  if (*least < 0.25 * *most) return {1, index(least), true};
  // CT errors can give a residual current of this share of the largest phase current.
  constexpr double ct_error_share = 0.1;
  const bool is_grounded = 3 * std::abs(change.zero()) > ct_error_share * change.largest();
  if (!is_grounded && *least > 0.75 * *most) return {3, index(most), false};
  return {2, index(most), is_grounded};
}

std::string FaultKind::name() const {
  if (phases == 3) return "ABC";
  const std::string letters =
      std::string("ABCAB").substr(phases == 1 ? special : special + 1, phases);
  return is_grounded ? letters + 'G' : letters;
}

Complex FaultKind::loop(const ThreePhase& phasors) const {
  return phases == 1 ? phasors.of.at(special) : phasors.across(special);
}

}  // namespace bewley
