// The positions of the switches in a run, and the currents and voltages that operate them.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/nodal/companion.hpp"
#include "solver/transient/bounds.hpp"

namespace bewley {

/// A current zero that opens a switch, or a voltage that closes it.
struct Crossing {
  double share = 0;  ///< Of the way between two states.
  std::size_t index = 0;
  Operation::Action action = Operation::Action::open;
};

class Switchboard {
 public:
  explicit Switchboard(const Companion& companion);

  [[nodiscard]] const std::vector<bool>& closed() const { return closed_; }
  [[nodiscard]] bool is_waiting(std::size_t index) const { return waiting_[index]; }
  [[nodiscard]] bool may_flash(std::size_t index) const { return armed_[index] && !closed_[index]; }
  /// Returns whether the switch moved.
  bool operate(std::size_t index, Operation::Action action);
  /// Appends the bounds of the breakers' currents, and then the bounds of the gaps' voltages.
  void add_bounds(const std::vector<double>& state, std::vector<Bounds>& bounds) const;
  [[nodiscard]] std::optional<Crossing> first_crossing(const std::vector<double>& from,
                                                       const std::vector<double>& to) const;

 private:
  [[nodiscard]] std::optional<double> current_zero(double before, double after,
                                                   double margin) const;

  const Companion* companion_;
  std::vector<bool> closed_;
  std::vector<bool> waiting_;  ///< The switch waits for a current zero.
  std::vector<bool> armed_;
};

}  // namespace bewley
