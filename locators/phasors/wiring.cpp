#include "locators/phasors/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

double mismatch_of(const ThreePhase& first, const ThreePhase& second) {
  const double product = dot(first, first).real() * dot(second, second).real();
  return product > 0 ? std::sqrt(std::max(0.0, 1 - std::norm(dot(first, second)) / product)) : 0;
}

}  // namespace

double pattern_mismatch(const ThreePhase& first, const ThreePhase& second) {
  return mismatch_of(first.aerial(), second.aerial());
}

ThreePhase rewired(const ThreePhase& phasors, const PhaseConnection& wiring) {
  ThreePhase found;
  for (std::size_t k = 0; k < 3; ++k)
    found.of.at(k) = wiring.signs.at(k) * phasors.of.at(wiring.sources.at(k));
  return found;
}

std::optional<PhaseConnection> find_wiring(const WiringEvidence& reference,
                                           const WiringEvidence& own) {
  const auto mismatch = [&](const PhaseConnection& wiring) {
    return std::max(mismatch_of(reference.before, rewired(own.before, wiring)),
                    pattern_mismatch(reference.change, rewired(own.change, wiring)));
  };
  // A wrong wiring gives at least 0.87.
  if (mismatch({}) < 2 * threshold::remainder) return std::nullopt;
  // The simplest mistakes are tried first, since a fault on one phase cannot tell all apart.
  std::vector<PhaseConnection> all{{{1, 2, 0}}, {{2, 0, 1}}, {{0, 2, 1}}, {{2, 1, 0}}, {{1, 0, 2}}};
  for (std::size_t phase = 0; phase < 3 && size_of(own.before) > 0; ++phase)
    all.insert(all.begin(), PhaseConnection{})->signs.at(phase) = -1;
  const auto found = std::ranges::find_if(
      all, [&](const PhaseConnection& wiring) { return mismatch(wiring) < threshold::remainder; });
  return found == all.end() ? std::nullopt : std::optional(*found);
}

std::string order_of(const PhaseConnection& wiring) {
  const auto [a, b, c] = wiring.sources;
  return fmt::format("{}, {}, {}", "ABC"[a], "ABC"[b], "ABC"[c]);
}

std::string describe_currents(const PhaseConnection& wiring) {
  const auto reversed = std::ranges::find(wiring.signs, -1) - wiring.signs.begin();
  if (reversed < 3) {
    return fmt::format(
        "the current transformer of phase {} is reversed; it is taken the other way round",
        "ABC"[reversed]);
  }
  return fmt::format(
      "the currents' phases are not in the order of the voltages' phases; the currents are taken "
      "in the order {}",
      order_of(wiring));
}

}  // namespace bewley
