// Finds when a disturbance begins, how long its phasors stay steady, and when it is cleared.
#pragma once

#include <optional>

#include "locators/phasors/oscillogram.hpp"

namespace bewley {

/// No inception can be seen in this many cycles at a record's start. Cycle differences need a
/// quarter of a cycle, and their average needs another eighth.
inline constexpr double blind_cycles = 0.375;

/// Returns `expected`, unless 50 Hz or 60 Hz fits the record's start clearly better.
[[nodiscard]] double find_nominal_frequency(const Oscillogram& signals, double expected);

/// The actual frequency, from the cycles before `end`; `nominal` if they show no clear drift.
[[nodiscard]] double measure_frequency(const Oscillogram& signals, double end, double nominal);

/// Whether every cycle is nearly equal to the one before.
[[nodiscard]] bool is_steady(const Oscillogram& signals, double frequency);

/// The start of the first large disturbance after `from`, if a steady state comes before it.
[[nodiscard]] std::optional<double> find_inception(const Oscillogram& signals, double frequency,
                                                   double from);

/// The first time after `inception` at which a phase's current stops.
[[nodiscard]] std::optional<double> find_clearing(const Oscillogram& signals, double inception,
                                                  double frequency);

/// The time, no later than `end`, until which the fault's phasors keep their first values. They
/// change when the fault evolves or the remote breaker opens.
[[nodiscard]] double find_steady_end(const Oscillogram& signals, double inception, double end,
                                     double frequency);

}  // namespace bewley
