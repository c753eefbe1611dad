#include "studies/protection/coordination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace bewley {
namespace {

using Trip = std::optional<std::size_t>;
using Trips = std::pair<Trip, Trip>;

/// A fraction of the line. A bolted fault exactly at a bus has no direction.
constexpr double resolution = 2e-4;

struct Stretch {
  double first = 0;
  double last = 0;
  Trips trips;
};

// The stretches of a line along which neither relay changes its zone.
std::vector<Stretch> stretches_of(const std::function<Trips(double)>& trips_at) {
  constexpr int steps = 25;
  std::vector<Stretch> all{{0, resolution, trips_at(resolution)}};
  for (int step = 1; step <= steps; ++step) {
    const double end = std::min(static_cast<double>(step) / steps, 1 - resolution);
    const Trips at_end = trips_at(end);
    while (all.back().trips != at_end) {
      Stretch next{end, end, at_end};
      while (next.first - all.back().last > resolution) {
        const double middle = (all.back().last + next.first) / 2;
        if (const Trips there = trips_at(middle); there == all.back().trips) {
          all.back().last = middle;
        } else {
          next = {middle, middle, there};
        }
      }
      all.back().last = next.first = (all.back().last + next.first) / 2;
      all.push_back(next);
    }
    all.back().last = end;
  }
  all.back().last = 1;
  return all;
}

std::string describe(const SetRelay& set, Trip zone) {
  if (!zone) return set.relay.name + " does not trip";
  return fmt::format("{} trips in zone {} at {:g} s", set.relay.name, *zone + 1,
                     set.plan.zones.at(*zone).time);
}

class Survey {
 public:
  Survey(const RelayNetwork& network, const std::optional<Fault>& fault)
      : network_(&network), fault_(&fault) {}

  void check_own_line(const SetRelay& near) {
    const SetRelay far = network_->relay_at(*near.line, near.line->beyond(near.bus));
    const Complex line = near.line->positive;
    for (const Stretch& stretch : walk(near, near, far, {0, line}, {line, -line})) {
      const auto [first, second] = stretch.trips;
      if (first.value_or(2) == 2) {
        add(false, near, stretch, describe(near, first));
      } else if (first != 0U && second.value_or(0) != 0) {
        add(false, near, stretch, "neither end trips in zone 1");
      }
    }
  }

  void check_backup(const SetRelay& backup, const SetRelay& main) {
    const Complex line = main.line->positive;
    const bool is_parallel = main.line->beyond(main.bus) == backup.bus;
    if (is_parallel && !*fault_) return;  // The fault current cannot come only through the backup.
    for (const Stretch& stretch :
         walk(main, backup, main, {backup.line->positive, line}, {0, line})) {
      const auto [first, second] = stretch.trips;
      constexpr double rounding = 1e-9;
      if (!first) {
        if (!is_parallel) add(false, main, stretch, backup.relay.name + " gives no backup");
      } else if (!second || backup.plan.zones.at(*first).time - main.plan.zones.at(*second).time <
                                backup.relay.rules.time_step - rounding) {
        add(true, main, stretch, describe(backup, first) + "; " + describe(main, second));
      }
    }
  }

  [[nodiscard]] std::vector<CoordinationFinding> findings() && { return std::move(findings_); }

 private:
  /// The impedance that a relay sees without infeed is `start` + share * `slope`.
  struct Locus {
    Complex start;
    Complex slope;
  };

  [[nodiscard]] std::vector<Stretch> walk(const SetRelay& along, const SetRelay& first,
                                          const SetRelay& second, Locus of_first,
                                          Locus of_second) const {
    return stretches_of([&](double share) {
      std::vector<RelayNetwork::Reading> readings{{of_first.start + share * of_first.slope},
                                                  {of_second.start + share * of_second.slope}};
      if (*fault_)
        readings =
            network_->respond(**fault_, {along.line, along.bus, share}, {&first, &second}).readings;
      return Trips(
          tripping_zone(first.plan.zones, readings[0].impedance, first.relay.characteristic),
          tripping_zone(second.plan.zones, readings[1].impedance, second.relay.characteristic));
    });
  }

  void add(bool is_overlap, const SetRelay& along, const Stretch& stretch,
           const std::string& text) {
    if (!findings_.empty() && findings_.back().text == text &&
        findings_.back().line == along.line->name && findings_.back().last == stretch.first) {
      findings_.back().last = stretch.last;
    } else {
      findings_.push_back(
          {is_overlap, along.line->name, along.bus, stretch.first, stretch.last, text});
    }
  }

  const RelayNetwork* network_;
  const std::optional<Fault>* fault_;
  std::vector<CoordinationFinding> findings_;
};

}  // namespace

std::vector<CoordinationFinding> coordinate(const RelayNetwork& network, const SetRelay& relay,
                                            const std::optional<Fault>& fault,
                                            bool with_those_behind) {
  Survey survey(network, fault);
  survey.check_own_line(relay);
  const std::string& far = relay.line->beyond(relay.bus);
  for (const Grid::Line* const next : network.grid().lines_at(far, {})) {
    if (next != relay.line) survey.check_backup(relay, network.relay_at(*next, far));
  }
  for (const Grid::Line* const last : network.grid().lines_at(relay.bus, {})) {
    if (last != relay.line && with_those_behind)
      survey.check_backup(network.relay_at(*last, last->beyond(relay.bus)), relay);
  }
  return std::move(survey).findings();
}

}  // namespace bewley
