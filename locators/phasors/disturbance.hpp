// When a record leaves its steady state, and for how long it stays in the next.
#pragma once

#include <optional>

#include "locators/phasors/oscillogram.hpp"

namespace bewley {

/// In cycles from a record's start. Departures are known after a quarter, and their mean an eighth
/// later.
inline constexpr double blind_cycles = 0.375;

/// Of 50 Hz, 60 Hz and `expected`, the one that the record's start follows; `expected` unless
/// another does so clearly better.
[[nodiscard]] double find_nominal_frequency(const Oscillogram& signals, double expected);

/// The frequency itself, from the cycles before `end`; `nominal` if they do not show another.
[[nodiscard]] double measure_frequency(const Oscillogram& signals, double end, double nominal);

/// Whether no cycle departs much from the one before.
[[nodiscard]] bool is_steady(const Oscillogram& signals, double frequency);

/// The start of the first large departure after `from`. Nothing if there is none, or no calm before
/// it.
[[nodiscard]] std::optional<double> find_inception(const Oscillogram& signals, double frequency,
                                                   double from);

/// The first time after `inception` at which a phase's current stops.
[[nodiscard]] std::optional<double> find_clearing(const Oscillogram& signals, double inception,
                                                  double frequency);

/// How long after `inception`, and up to `end`, the phasors stay as they first were. They change
/// when the fault spreads or the far end opens.
[[nodiscard]] double find_steady_end(const Oscillogram& signals, double inception, double end,
                                     double frequency);

}  // namespace bewley
