// The places at which a load flow has two equations each. Buses that ideal switches or ideal
// transformers join are one such place, because their voltages are not independent.
#pragma once

#include "simulation/flow/flow_problem.hpp"

namespace bewley {

struct FlowNode {
  std::size_t bus = 0;  ///< The first of its buses.
  std::vector<std::size_t> devices;
  std::optional<std::size_t> regulator;  ///< Its slack, or else its first PV device.
  bool is_slack = false;
  std::array<double, 2> reactive_limits{};  ///< Of its slack and PV devices together.
  Complex start;
};

struct FlowNodes {
  explicit FlowNodes(const FlowProblem& problem);

  std::vector<FlowNode> all;  ///< Only those that have a device, and a voltage to solve for.
  std::vector<bool> is_live;  ///< Per unknown: its island has a slack or a fixed source.
  /// Per bus. Joined buses have the same number, which is that of the first of them.
  std::vector<std::size_t> first_joined;
};

}  // namespace bewley
