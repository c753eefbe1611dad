// A power system, and separately its events. Scenario files and ATP decks both give these values.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "models/component.hpp"

namespace bewley {

/// The bases of a scenario's per-unit values. The voltages are RMS from line to line.
struct Bases {
  double power = 0;    ///< VA; zero if the scenario has no base.
  double voltage = 0;  ///< Of the buses that are not listed; zero if it is not given.
  ByName<double> buses;

  [[nodiscard]] double voltage_at(std::string_view terminal) const;
};

struct FlowSettings {
  double loading = 1;   ///< It multiplies each load that is given by its power alone.
  double dispatch = 1;  ///< It multiplies the active power of each PV or PQ source.
  bool has_limits = false;
};

/// The healthy system. It holds no fault, no surge and no switching time.
struct Network {
  std::optional<double> frequency;
  double source_angle = 0;  ///< rad. It is added to the angle of every source.
  /// Equipment that is given as primitives. Its parts come before those of the components, and
  /// their purpose is not known: any switch among them may stand for a fault.
  std::shared_ptr<const Assembly> primitives;
  std::vector<Component> components;
  std::optional<LineData> stated_line;  ///< The protected line, if it is not one of the components.
  Bases bases;
  FlowSettings flow;
  /// The solution of the load flow, by part. It is null if no component needs one.
  std::shared_ptr<const std::vector<OperatingPoint>> operating_points;

  [[nodiscard]] PartIndex first_component() const {
    return primitives ? primitives->circuit.parts.size() : 0;
  }
  [[nodiscard]] const Line* find_line(std::string_view name) const;
  /// The name of the line that is coupled to this one, if there is one.
  [[nodiscard]] std::optional<Reference> coupled_to(std::string_view line) const;
};

struct Events {
  /// What the switches of one part of the network do.
  struct Switching {
    PartIndex part = 0;
    std::vector<Operation> operations;
  };
  /// The waveform of a source among the network's primitives, which is zero without it.
  struct Injection {
    std::size_t source = 0;
    Pulse pulse;
  };

  std::vector<Named<Fault>> faults;
  std::vector<Named<SurgeSource>> surges;
  std::vector<Switching> switchings;
  std::vector<Injection> injections;
  std::optional<double> stated_distance;  ///< m. The place of the fault on the stated line.

  /// Gives each fault whose distance is a share of its line the distance in metres, and each fault
  /// between two circuits its other line, if that is the coupled one.
  void place_faults(const Network& network);
  /// The part that a fault becomes when these events are assembled with the network.
  [[nodiscard]] PartIndex part_of_fault(const Network& network, std::size_t fault) const {
    return network.first_component() + network.components.size() + surges.size() + fault;
  }
};

/// The circuit for this step, which may be `unstepped`.
[[nodiscard]] Assembly assemble(const Network& network, const Events& events, double step,
                                bool is_broadband = false);

}  // namespace bewley
