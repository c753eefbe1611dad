// All that one fit is given: the signals of one end or two, the line, and perhaps its network.
#pragma once

#include <optional>
#include <vector>

#include "locators/fit/fault_signals.hpp"
#include "locators/fit/modal_line.hpp"
#include "records/network_response.hpp"

namespace bewley::fit {

/// The sources of the aerial modes and of the ground mode, in ohms at power frequency.
using SourceImpedances = std::array<Complex, 2>;

struct KnownNetwork {
  NetworkResponse::Summary summary;
  NetworkResponse::Point at_power_frequency;
  /// For each end, its source, or else an inductive impedance that stands for the network at power
  /// frequency. The fit takes it out of the network, and puts back one that it adjusts.
  std::array<SourceImpedances, 2> equivalents;
  bool has_other_lines = false;  ///< At the local bus.
};

/// How the network behind the recorders is modelled.
enum class Model {
  network,  ///< As the scenario has it, with corrections.
  sources,  ///< As a source and a conductance behind each end.
  loop,     ///< The same, but the bus voltages count only through the LoopEquation.
  /// The same as `loop`, for a smoothed view. Only echoes can correct the line's length and
  /// inductances, so these keep their data. Their priors still count in the interval.
  smooth,
};

struct Problem {
  LineData data;
  std::vector<FaultSignals> ends;  ///< The local end, and perhaps the remote one.
  ModalLine line;
  std::optional<KnownNetwork> network;
  /// The end whose steady state gives the voltage at the fault. It has voltages if any end has.
  std::size_t reference = 0;
  Model model = Model::sources;
  /// The scenario has a parallel circuit. This is set even if the scenario's network is not used.
  bool is_coupled = false;

  /// The model is `sources` if the wanted one is not possible. `network` needs a scenario that
  /// agrees with the steady state, and `loop` and `smooth` need an end with both voltages and
  /// currents.
  Problem(LineData line_data, std::vector<FaultSignals> signals, Model wanted);

  /// m from the local end, of a fault on the line. It is the fitted share of the stated length,
  /// because a record can hardly tell a wrong length from a wrong wave speed.
  [[nodiscard]] double distance_of(const Values& values) const;
  /// Whether this end has both voltages and currents.
  [[nodiscard]] bool shows_impedance(std::size_t end) const {
    return has(end, voltages) && has(end, currents);
  }
  [[nodiscard]] bool has(std::size_t end, std::size_t set) const {
    return end < ends.size() && ends[end].sets.at(set).has_value();
  }
};

}  // namespace bewley::fit
