// The times of statistical and systematic switches in each shot (one energisation).
#pragma once

#include <cstdint>
#include <span>

#include "atp/cards/settings.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley::deck {

struct VariedSwitch {
  std::size_t index = 0;  ///< Among the circuit's switches.
  std::string label;
  double time = 0;    ///< The mean time, or the delay after the master switch.
  double spread = 0;  ///< The standard deviation, or the increment.
  int count = 1;      ///< The number of times of a systematic switch.
  bool opens = false;
  bool is_uniform = false;
  bool is_target = false;             ///< Switches without a master centre on its time.
  std::optional<std::size_t> master;  ///< The index of an earlier VariedSwitch.
};

struct Shot {
  int number = 0;  ///< From 1. Shot 0 is the base case, with every switch at its own time.
  std::uint64_t seed = 0;
};

/// Sets each switch's operating time. A common random delay spans one cycle of `frequency`.
void time_switches(Circuit& circuit, std::span<const VariedSwitch> switches,
                   const Settings& settings, const Shot& shot, double frequency);

}  // namespace bewley::deck
