// The times of statistical and systematic switches, shot by shot.
#pragma once

#include <cstdint>
#include <span>

#include "atp/cards/settings.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley::deck {

struct VariedSwitch {
  std::size_t index = 0;  ///< Among the circuit's switches.
  std::string label;
  double time = 0;    ///< The mean; after a master, the delay.
  double spread = 0;  ///< The standard deviation, or the increment.
  int count = 1;      ///< Of a systematic switch's times.
  bool opens = false;
  bool is_uniform = false;
  bool is_target = false;             ///< Those without a master centre on it.
  std::optional<std::size_t> master;  ///< An earlier one of these.
};

struct Shot {
  int number = 0;  ///< From 1. Shot 0 is the base case, with every switch at its own time.
  std::uint64_t seed = 0;
};

/// Gives each its operation. `frequency` is that of the cycle over which a common delay is drawn.
void time_switches(Circuit& circuit, std::span<const VariedSwitch> switches,
                   const Settings& settings, const Shot& shot, double frequency);

}  // namespace bewley::deck
