// What a study's locators look at in a scenario, and the truth that their errors are measured from.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// How the way to one part of the line differs from the way to the fault.
struct Detour {
  double parting = 0;         ///< m: where the two ways part.
  double reunion = HUGE_VAL;  ///< m: where they meet again, as two circuits do at the far bus.
};

struct Site {
  std::size_t local = 0;              ///< The recorder named "local", or else the first at a bus.
  std::optional<std::size_t> remote;  ///< A recorder at the line's other end.
  LineData line;                      ///< The line data that the locators are given.
  /// From the local end, if all faults on that line are at one place. No locator is given it.
  std::optional<double> true_distance;
  double true_length = 0;
  std::vector<std::size_t> faults;       ///< The faults on that line, by their place in the events.
  std::optional<std::size_t> component;  ///< The line, if it is one component and no feeder.
  bool looks_forward = true;             ///< The local recorder is at that line's `from` end.
  std::vector<std::size_t> others;       ///< The recorders on branches and on the parallel circuit.
  ByName<Detour> detours;                ///< For each of the lines, if there is more than one way.
};

/// The protected line runs from the local recorder to the first of `others` that a path leads to,
/// or else to the recorder named "remote". Without such a path it is the local recorder's own line.
/// Nothing if that recorder is at the end of no line, or of several without naming one.
[[nodiscard]] std::optional<Site> try_site(const Scenario& scenario,
                                           std::optional<std::size_t> local = std::nullopt,
                                           std::span<const std::string> others = {});

/// Like try_site(), but refuses a scenario that has no site.
[[nodiscard]] Site find_site(const Scenario& scenario);

}  // namespace bewley
