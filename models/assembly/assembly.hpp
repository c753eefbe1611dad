// A circuit under construction: what components expand into, and how they find each other.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/assembly/context.hpp"
#include "models/assembly/dispatch.hpp"
#include "records/record.hpp"
#include "solver/circuit/modes.hpp"

namespace bewley {

struct FeederData;
struct Line;

using Nodes = std::vector<Node>;
using Phases = std::array<bool, 3>;  ///< Which phases are present.

/// One port per phase.
[[nodiscard]] std::vector<Port> between(const Nodes& from, const Nodes& to);
[[nodiscard]] std::vector<Port> to_ground(const Nodes& nodes);

/// A line's ends, and the places between them at which something is joined to it.
struct LineRoute {
  struct Point {
    double distance = 0;
    Nodes nodes;
  };
  double length = 0;
  std::vector<Point> points;     ///< By distance, both ends included.
  std::vector<PartIndex> parts;  ///< The line and all that is joined to it.
  Phases phases{true, true, true};
  const Line* line = nullptr;
  bool is_second_circuit = false;  ///< The coupled line expands both circuits.
  std::array<Nodes, 2> buses;      ///< Equipment may lie between these and the line's ends.

  /// Whether this point and the one before it are the two sides of an open conductor.
  [[nodiscard]] bool is_cut_before(std::size_t point) const {
    return length > 0 && points[point].distance == points[point - 1].distance;
  }
};

struct FeederRoutes {
  std::shared_ptr<const FeederData> data;
  std::vector<LineRoute> sections;  ///< One for each of its buses.
};

struct Sensor {
  Nodes nodes;  ///< The nodes that the sensor measures.
  std::vector<Port> outputs;
  std::optional<double> ratio;  ///< The nominal ratio; empty if the sensor is far from tuned.
};

struct CurrentSensor {
  Nodes nodes;                ///< The bus from which it measures.
  std::vector<Port> outputs;  ///< Weighted so that their voltages are its secondary currents.
  Transformer ratio;
};

struct Bus {
  Nodes nodes;
  Reference first_use;
  std::vector<std::string> users;  ///< The names of the components that are joined to it.
  Phases phases{true, true, true};
};

/// A quantity that is recorded by its name: an output of a deck, or a signal of a machine.
struct NamedProbe {
  Channel channel;
  Probe probe;
};

/// The quality of a frequency-dependent line's fit: the worst values of its modes and stretches.
struct FitSummary {
  double error = 0;
  std::size_t poles = 0;
  double leak = 0;
  double added_capacitance = 0;

  void include(const FitSummary& other) {
    *this = {std::max(error, other.error), std::max(poles, other.poles), std::max(leak, other.leak),
             std::max(added_capacitance, other.added_capacitance)};
  }
};

template <class Value>
using ByName = std::map<std::string, Value, std::less<>>;

struct Assembly {
  double step = 0;            ///< Or `unstepped`.
  bool is_broadband = false;  ///< Unstepped, but solved at more than the power frequency.
  double source_angle = 0;    ///< rad. It is added to the angle of every source.
  Circuit circuit;
  ByName<Bus> buses;
  ByName<LineRoute> routes;
  ByName<FeederRoutes> feeders;
  ByName<Sensor> sensors;
  ByName<CurrentSensor> current_sensors;
  ByName<FitSummary> fits;
  ByName<Nodes> fault_points;               ///< The conductors at each fault.
  ByName<Node> named_nodes;                 ///< A deck names single nodes, and has no buses.
  std::vector<NamedProbe> named_currents;   ///< The currents that a recorder may name.
  ByName<std::vector<NamedProbe>> signals;  ///< Of the generators and inverters.
  /// By part. While this is null, the circuit is built for the load flow: each component that has a
  /// Dispatch then adds itself to `flow_terminals`, and leaves its sources out.
  std::shared_ptr<const std::vector<OperatingPoint>> operating_points;
  std::vector<FlowTerminal> flow_terminals;
  std::vector<std::string> notes;  ///< Warnings and remarks for the user.

  /// The nodes of "A", "A.b" or "ground". A bus is made by its first use. A three-phase bus
  /// may lack the phases that are not `used`.
  Nodes connect(const Reference& terminal, std::size_t phases, Phases used = {true, true, true});
  /// Connects both, and refuses a component whose two ends are the same.
  std::vector<Port> connect_across(const Reference& from, const Reference& to, std::size_t phases);
  Node inner_node(PartIndex part, std::string_view label);
  Nodes inner_nodes(PartIndex part, std::string_view label, std::size_t phases);
  /// Refuses a name that is not the name of a line.
  LineRoute& route(const Reference& line);
  /// The nodes at which `part` joins the line.
  Nodes tap(LineRoute& line, double distance, PartIndex part);

  /// Divides these phases of the line, within its length. Returns the nodes on both sides.
  std::array<Nodes, 2> cut(LineRoute& line, double distance, PartIndex part, Phases phases);

  /// The part's steady state, turned by `source_angle`. Nothing until the load flow is solved.
  [[nodiscard]] std::optional<OperatingPoint> operating_point(PartIndex part) const;

  /// Balanced conductors, with the zero-sequence impedance for their ground mode.
  void add_balanced_series(PartIndex part, std::span<const Port> conductors,
                           const SeriesImpedance& positive, const SeriesImpedance& zero);
  /// Coupled conductors, as one branch for each mode. The impedances are multiplied by `scale`.
  void add_coupled_series(PartIndex part, std::span<const Port> conductors,
                          std::span<const SeriesMode> modes, double scale = 1);
  void note(PartIndex part, std::string_view text);
};

/// "; did you mean ..." or "; the choices are ...", for a name that is not among `known`.
template <class Value>
[[nodiscard]] std::string suggestion(std::string_view name, const ByName<Value>& known) {
  std::vector<std::string_view> names;
  for (const auto& entry : known) names.emplace_back(entry.first);
  return names.empty() ? "" : suggestion(name, names);
}

}  // namespace bewley
