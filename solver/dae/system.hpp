// A circuit as differential-algebraic equations, for one position of its switches:
//
//   rates y' + values y = input
//
// The first variables are the companion's slots, but a history slot holds the true current of its
// inductor or capacitor. Each arrival, source and compensation current has a row whose input is its
// value; all other inputs are zero. The variables are the same for all switch positions.
//
// Each wave enters its line through a first-order lag (a follower), and the line's delay is
// shortened by that lag. The arriving wave is then continuous, and the error control sees every
// front in advance. Each probe has a follower too, only so that the error control includes it.
#pragma once

#include <vector>

#include "solver/nodal/steady_state.hpp"

namespace bewley {

struct DaeSystem {
  /// The companion is unstepped, and `time_constant` is the lag.
  DaeSystem(const Companion& companion, const std::vector<bool>& closed, double time_constant);

  const Companion* source;
  double lag;
  std::vector<Form> rates;
  std::vector<Form> values;
  std::vector<std::size_t> launches;  ///< Per line end: the wave that will arrive there.
  std::vector<std::size_t> capacitor_voltages;
  std::size_t first_follower = 0;  ///< All variables from this one on are followers.
  std::vector<Form> measured;      ///< By slot: probes and watched quantities.

  [[nodiscard]] std::size_t size() const { return values.size(); }
  [[nodiscard]] double delay(std::size_t end) const {
    return source->circuit->lines[end / 2].travel_time - lag;
  }
  /// The steady state of all variables, with the nonlinear branches below their knees.
  [[nodiscard]] SteadyState steady_state() const;

 private:
  std::size_t add_variable();
  Form add_filter(const Rational& function, const Form& input);
  std::size_t add_follower(const Form& input);
  void add_nodes(const Topology& topology);
  void add_storage();
  void measure(const Topology& topology);
  void add_dispersive_end(std::size_t end);
};

}  // namespace bewley
