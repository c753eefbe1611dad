#include "locators/methods/feeder_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "locators/feeder/feeder_network.hpp"
#include "records/base/root.hpp"

namespace bewley {
namespace {

/// 95 % bound on FeederFactors::gradient: the load may lie nearer or farther than the table says.
constexpr double load_gradient = 0.3;

// The phases that a fault is on.
struct Loop {
  std::array<bool, 3> phases{};
  bool is_grounded = false;

  [[nodiscard]] static Loop of(const ThreePhase& current) {
    const FaultKind kind = FaultKind::of(current);
    Loop loop{{}, kind.is_grounded};
    for (std::size_t k = 0; k < 3; ++k) {
      loop.phases.at(k) = kind.phases == 1 ? k == kind.special
                                           : k != kind.special || kind.phases == 3 ||
                                                 std::abs(current.of.at(k)) > current.largest() / 2;
    }
    return loop;
  }

  // The complex power into the fault. The ground path uses the residual current, which errors in
  // phase-to-phase loads do not affect. Without ground, the common-mode voltage delivers no power.
  [[nodiscard]] Complex power(const ThreePhase& voltage, const ThreePhase& current) const {
    const auto count = static_cast<double>(std::ranges::count(phases, true));
    Complex common = 0;
    for (std::size_t k = 0; k < 3; ++k) common += phases.at(k) ? voltage.of.at(k) / count : 0;
    Complex sum = is_grounded ? common * std::conj(3.0 * current.zero()) : 0;
    for (std::size_t k = 0; k < 3; ++k)
      sum += phases.at(k) ? (voltage.of.at(k) - common) * std::conj(current.of.at(k)) : 0;
    return sum;
  }

  [[nodiscard]] bool fits(const FeederBus& bus) const {
    return std::ranges::equal(phases, bus.phases, std::less_equal{});
  }
  friend bool operator==(const Loop&, const Loop&) = default;
};

struct Candidate {
  std::size_t bus = 0;  ///< The bus at the end of the faulted section.
  double distance = 0;
  double overshoot = 0;  ///< m: how far the solution is beyond the branch's end or before the head.
  ThreePhase voltage;
  ThreePhase current;
};

struct Search {
  const FeederData& data;
  const FeederNetwork& network;
  const Loop& loop;

  [[nodiscard]] std::vector<Candidate> from(const PointState& head) const {
    const std::vector<FeederBus>& buses = data.buses;
    std::vector<Candidate> found;
    std::vector<std::optional<PointState>> states(buses.size());
    std::vector<std::optional<Candidate>> ends(buses.size());
    states[0] = head;
    for (std::size_t bus = 1; bus < buses.size(); ++bus) {
      const std::size_t parent = buses[bus].parent;
      if (!states[parent] || !loop.fits(buses[bus])) continue;
      const PointState start = network.section_input(bus, states[parent].value());
      Candidate last = at(bus, start, 1);
      const double first_power = reactive_power(at(bus, start, 0));
      const double decrease = (first_power - reactive_power(last)) / buses[bus].length;
      if (reactive_power(last) > 0 || buses[bus].length == 0) {
        states[bus] = network.propagate(bus, start, 1);
        last.overshoot = decrease > 0 && std::isfinite(decrease) ? reactive_power(last) / decrease
                         : ends[parent]                          ? ends[parent].value().overshoot
                                                                 : HUGE_VAL;
        ends[bus] = last;
      } else if (first_power <= 0) {
        found.push_back(at(bus, start, 0));
        found.back().overshoot = decrease > 0 ? first_power / decrease : -HUGE_VAL;
      } else {
        const auto power = [&](double share) { return reactive_power(at(bus, start, share)); };
        const double share =
            root_between(power, 0, 1, first_power, reactive_power(last), {.absolute = 1e-9});
        found.push_back(at(bus, start, share));
      }
    }
    for (std::size_t bus = 1; bus < buses.size(); ++bus) {
      if (loop.fits(buses[bus])) ends[buses[bus].parent].reset();
    }
    for (const std::optional<Candidate>& end : ends) {
      if (end) found.push_back(*end);
    }
    return found;
  }

 private:
  [[nodiscard]] Candidate at(std::size_t bus, const PointState& start, double share) const {
    const FeederBus& end = data.buses[bus];
    const PointState there = network.propagate(bus, start, share);
    return {bus, end.distance - (1 - share) * end.length, 0, there.voltage,
            network.fault_current(bus, there, share)};
  }

  [[nodiscard]] double reactive_power(const Candidate& place) const {
    return loop.power(place.voltage, place.current).imag();
  }
};

// At the true place, no fault current remains in the healthy phases.
double mismatch_of(const Candidate& place, const Loop& loop) {
  double sum = loop.is_grounded ? 0 : std::abs(place.current.zero());
  for (std::size_t k = 0; k < 3; ++k)
    sum += loop.phases.at(k) ? 0 : std::abs(place.current.of.at(k));
  return sum;
}

// The voltage sag changes the load currents too, so the fault type is decided at the fault itself.
std::pair<Loop, std::vector<Candidate>> search(const FeederData& data, const FeederNetwork& network,
                                               const PointState& head) {
  Loop loop = Loop::of(head.current - network.head_current(head.voltage));
  for (int iteration = 0;; ++iteration) {
    std::vector<Candidate> found = Search{data, network, loop}.from(head);
    std::ranges::stable_sort(found, {}, [&loop](const Candidate& place) {
      return std::pair(std::max(1.0, std::abs(place.overshoot)), mismatch_of(place, loop));
    });
    if (found.empty() || iteration == 2 || Loop::of(found[0].current) == loop) return {loop, found};
    loop = Loop::of(found[0].current);
  }
}

Complex admittance_of(const PointState& state) {
  return dot(state.current, state.voltage) / dot(state.voltage, state.voltage);
}

double uncertainty_of(const FeederData& data, double frequency, const FeederFactors& fitted,
                      const Loop& loop, double distance, std::span<const LinePhasors> windows) {
  const PhasorInputs& given = windows[0].path;
  const auto nearest = [&](const FeederFactors& factors, const PointState& head) {
    std::optional<double> best;
    const FeederNetwork network(data, frequency, factors);
    for (const Candidate& place : Search{data, network, loop}.from(head)) {
      const double other = place.distance + place.overshoot;
      if (!best || std::abs(other - distance) < std::abs(*best - distance)) best = other;
    }
    return best;
  };
  const auto method = [&](const LinePhasors& inputs) {
    const PhasorInputs& varied = inputs.path;
    FeederFactors factors = fitted;
    factors.aerial = varied.line.aerial.series / given.line.aerial.series;
    factors.ground = varied.line.ground.series / given.line.ground.series;
    const Complex load_ratio =
        admittance_of(varied.local.before) / admittance_of(given.local.before);
    for (Complex& load : factors.loads)
      load *= std::isfinite(std::abs(load_ratio)) ? load_ratio : 1;
    return nearest(factors, varied.local.during);
  };
  const std::optional<double> with_gradient =
      nearest(fit_loads(data, frequency, given.local.before, load_gradient), given.local.during);
  return std::min(given.line.length, std::hypot(phasor_uncertainty(method, distance, windows),
                                                with_gradient.value_or(HUGE_VAL) - distance));
}

// Branches that fork at the faulted bus give the same place.
bool is_same_place(const FeederData& data, const Candidate& first, const Candidate& second) {
  std::size_t one = first.bus;
  for (std::size_t other = second.bus; one != other;) {
    std::size_t& later = one > other ? one : other;
    later = data.buses[later].parent;
  }
  const double fork = std::min({data.buses[one].distance, first.distance, second.distance});
  return first.distance + second.distance - 2 * fork < 1 + 1e-3 * first.distance;
}

std::string name_of(const FeederData& data, const Candidate& place) {
  const FeederBus& end = data.buses[place.bus];
  const FeederBus& start = data.buses[end.parent];
  return fmt::format("section {}, {:.0f} m from bus {} toward bus {}", end.section,
                     std::abs(place.distance - start.distance), start.name, end.name);
}

}  // namespace

Estimate locate_on_feeder(Observation& observation) {
  if (!observation.line().feeder) return not_applicable("the line's data describe no feeder");
  const FeederData& data = *observation.line().feeder;
  if (const auto refusal = observation.phasor_refusal(false)) return *refusal;
  const std::vector<LinePhasors> windows = observation.phasor_windows(false);
  const FaultAnalysis& analysis = observation.analysis(observation.local());
  if (const Side& side = observation.side(); side.is_external())
    return {Status::external, side.reason};
  if (analysis.is_clipped) return unusable("a channel is clipped during the fault");

  const auto& [before, during] = static_cast<const FaultPhasors&>(windows[0].path.local);
  const FeederFactors factors =
      analysis.was_dead ? FeederFactors{} : fit_loads(data, analysis.frequency, before);
  const auto [loop, found] = search(data, FeederNetwork(data, analysis.frequency, factors), during);
  if (found.empty()) return unusable("no section has the phases that the fault is on");
  const Candidate& best = found[0];
  const double uncertainty = uncertainty_of(data, analysis.frequency, factors, loop,
                                            best.distance + best.overshoot, windows);
  Estimate estimate =
      unusable("the fault would be off the feeder; check the ratios and the tables");
  const FaultKind kind = FaultKind::of(best.current);
  estimate.fault = kind.name();
  std::vector<Candidate> places;
  for (const Candidate& place : found) {
    const auto is_same = [&](const Candidate& other) { return is_same_place(data, place, other); };
    if (!(std::abs(place.overshoot) <= uncertainty) || std::ranges::any_of(places, is_same))
      continue;
    places.push_back(place);
    estimate.candidates.push_back(place.distance);
    estimate.places.push_back(name_of(data, place));
  }
  if (places.empty()) return estimate;
  const double load = std::abs(std::reduce(factors.loads.begin(), factors.loads.end())) / 3;
  estimate.uncertainty = uncertainty;
  estimate.details = {
      {"resistance_ohm", std::max(0.0, (kind.loop(best.voltage) / kind.loop(best.current)).real())},
      {"load_scale", load}};
  if (places.size() > 1) {
    estimate.status = Status::ambiguous;
    estimate.reason = fmt::format("{} branches have a place that fits", places.size());
    return estimate;
  }
  estimate.status = Status::located;
  estimate.reason = "in " + estimate.places[0];
  estimate.distance = best.distance;
  estimate.candidates.clear();
  return estimate;
}

}  // namespace bewley
