// What a study's locators look at in a scenario, and the truth that their errors are measured from.
#pragma once

#include <cstddef>
#include <optional>

#include "simulation/scenario/scenario.hpp"

namespace bewley {

struct Site {
  std::size_t local = 0;              ///< The recorder named "local", or else the first at a bus.
  std::optional<std::size_t> remote;  ///< A recorder at the line's other end.
  LineData line;                      ///< The line data that the locators are given.
  /// From the local end, if all faults on that line are at one place. No locator is given it.
  std::optional<double> true_distance;
  double true_length = 0;
  std::vector<std::size_t> faults;       ///< The faults on that line, by their place in the events.
  std::optional<std::size_t> component;  ///< The line, if it is a component and no feeder.
  bool looks_forward = true;             ///< The local recorder is at that line's `from` end.
};

/// What a locator at one end is given: the line's data, the sources at its ends, and its wave
/// speed, which is exact because the line's parameters are constant.
[[nodiscard]] LineData seen_from(const Network& network, const Line& line, bool from_start);

/// Whether the recorder is on the site's line, opposite the local one. The site needs a
/// `component`.
[[nodiscard]] bool is_at_remote_end(const Scenario& scenario, const Site& site,
                                    const Recorder& recorder);

/// Nothing if the local recorder is at the end of no line, or of several without naming one.
[[nodiscard]] std::optional<Site> try_site(const Scenario& scenario,
                                           std::optional<std::size_t> local = std::nullopt);
/// Like try_site(), but refuses a scenario that has no site.
[[nodiscard]] Site find_site(const Scenario& scenario);

}  // namespace bewley
