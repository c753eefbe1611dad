// The primitives that all equipment is made of, and that every engine reads.
//
// Each primitive sits on a port: a weighted sum of node voltages. Its current leaves every node
// with that node's weight. Two nodes with weights 1 and -1 make an ordinary branch; other weights
// make the modes of coupled conductors and the windings of an ideal transformer. So every primitive
// is scalar, and coupling needs no case of its own in any engine.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "records/base/error.hpp"
#include "solver/circuit/curve.hpp"
#include "solver/circuit/rational.hpp"
#include "solver/circuit/surge.hpp"
#include "solver/control/program.hpp"

namespace bewley {

using Node = std::size_t;
inline constexpr Node ground = std::numeric_limits<Node>::max();

struct Term {
  std::size_t index = 0;
  double weight = 0;
  friend bool operator==(const Term&, const Term&) = default;
};
/// A weighted sum. As a port its indices are nodes, and ground is left out.
using Form = std::vector<Term>;
using Port = Form;

/// Adds `factor` times `addend` to `sum`. Weights that cancel are removed.
void add_scaled(Form& sum, const Form& addend, double factor);
template <class Values>
[[nodiscard]] auto value_of(const Form& form, const Values& values) {
  typename Values::value_type sum{};
  for (const Term& term : form) sum += term.weight * values[term.index];
  return sum;
}
/// The voltage of `from` over `to`, and the current from `from` to `to`.
[[nodiscard]] Port between(Node from, Node to);

/// The piece of equipment that primitives belong to, for messages and current probes.
struct Part {
  std::string name;
  Place place;
};
using PartIndex = std::size_t;

/// v = R i. Zero is exact.
struct Resistor {
  PartIndex part = 0;
  Port port;
  double resistance = 0;
};

/// v = R i + L di/dt, with L not zero.
struct Inductor {
  PartIndex part = 0;
  Port port;
  double resistance = 0;
  double inductance = 0;
};

/// A machine's negative-sequence impedance. Its alpha and beta modes are two equal inductors with
/// the positive-sequence impedance. Only a phasor solution can tell the two sequences apart.
struct NegativeSequence {
  std::size_t alpha = 0;  ///< The index among the inductors; beta is the next one.
  double resistance = 0;
  double inductance = 0;
};

/// i = C dv/dt, with C not zero.
struct Capacitor {
  PartIndex part = 0;
  Port port;
  double capacitance = 0;
};

/// A signal of the controls that takes the place of a nonlinear branch's curve.
struct ControlledValue {
  /// A `current` is that of TheveninPorts. Such a branch has no linear part.
  enum class Kind { resistance, conductance, current };
  Kind kind = Kind::resistance;
  control::Signal signal = 0;
};

/// i = curve(drive), where the drive is the port's voltage or its flux. The steady state and the
/// matrix hold only a linear part, which is one of the resistors or inductors. This primitive
/// carries the rest of the curve's current, which is called the compensation current.
struct Nonlinear {
  PartIndex part = 0;
  Port port;
  Curve curve;
  double linear_slope = 0;              ///< The linear part's current over its drive.
  std::optional<std::size_t> inductor;  ///< The linear part, if the drive is a flux.
  double remanence = 0;                 ///< The flux at which the branch carries no current.
  /// As in ATP, the branch stays on the segment that the previous step reached, and moves by at
  /// most one segment per step.
  bool is_pseudo_nonlinear = false;
  /// An arrester with a gap follows this curve from the step after its voltage has reached
  /// `flashover_voltage`, until the voltage changes its sign.
  std::optional<Curve> flashover_curve;
  double flashover_voltage = std::numeric_limits<double>::infinity();
  /// An arc cuts its current off when it falls back to the first segment.
  bool is_arc = false;
  std::optional<ControlledValue> control;
};

/// How a mode depends on frequency. With the characteristic admittance Y, at either end
///
///   i = Y v - propagation exp(-s travel_time) (Y v + i)(other end)
struct Dispersion {
  Rational characteristic;    ///< With real poles.
  bool is_impedance = false;  ///< `characteristic` is 1 / Y.
  Rational propagation;

  [[nodiscard]] std::complex<double> admittance(std::complex<double> s) const {
    return is_impedance ? 1.0 / characteristic.at(s) : characteristic.at(s);
  }
};

/// One mode of a line: two lossless halves, with a quarter of the resistance at each end and half
/// of it between them.
struct DelayLine {
  PartIndex part = 0;
  std::array<Port, 2> ends;
  double surge_impedance = 0;
  double travel_time = 0;
  double resistance = 0;
  std::shared_ptr<const Dispersion> dispersion;  ///< In place of surge impedance and resistance.
};

/// The modes of a line whose transformation matrix is complex. Their ports hold its real part, and
/// only a phasor solution can use the rest.
struct ComplexModes {
  std::size_t first_line = 0;  ///< The other modes follow it among the lines.
  /// The complex port of each mode [row], as a weighted sum of the modes' real ports [column].
  std::vector<std::vector<std::complex<double>>> mixing;
};

/// How a circuit is stepped. ATP starts from the steady state of the continuous circuit, moves
/// switches only between steps, and damps nothing.
enum class SteppingMode { bewley, atp };

/// The least travel time of a delay line, in steps. A front that starts between two steps is spread
/// over both, so the far end must not have read the earlier step yet.
inline constexpr double shortest_delay = 2;

/// The step of a circuit that is only solved in phasors.
inline constexpr double unstepped = 0;

/// The moment at which the steady voltage of `port` is sin(angle) of its peak.
struct PointOnWave {
  Port port;
  double angle = 0;
};

/// `delay` after `time`, or after the first occurrence of the point on the wave from `time` on.
struct Instant {
  double time = 0;
  std::optional<PointOnWave> point_on_wave;
  double delay = 0;
};

struct Operation {
  /// `arm` allows a gap to flash over from that instant on.
  enum class Action { close, open, open_at_current_zero, arm };
  Action action = Action::close;
  Instant instant;
};

/// A resistor while closed, and nothing while open.
struct Switch {
  PartIndex part = 0;
  Port port;
  double resistance = 0;
  bool initially_closed = false;
  std::vector<Operation> operations;
  double current_margin = 0;     ///< A current below this counts as a current zero.
  double flashover_voltage = 0;  ///< Used only after `arm`.
  double arc_time = 0;           ///< From a flashover until a current zero can end it.
  bool is_internal = false;      ///< The switch only models its part, and is not reported.
};

/// Re(peak exp(j 2 pi frequency t)), also for negative times.
struct Sinusoid {
  std::complex<double> peak;
  double frequency = 0;
};

/// Zero until `start`, and from `stop` on.
struct Pulse {
  Surge shape;
  Instant start;
  std::optional<double> stop;
  std::optional<control::Signal>
      factor;  ///< The shape is multiplied by this signal of the controls.
};

/// Fixes its port's voltage or current.
struct Source {
  enum class Kind { voltage, current };
  PartIndex part = 0;
  Port port;
  Kind kind = Kind::voltage;
  std::variant<Sinusoid, Pulse> waveform;
};

struct VoltageProbe {
  Port port;
  friend bool operator==(const VoltageProbe&, const VoltageProbe&) = default;
};

/// The current that leaves `node` into all primitives of `parts`.
struct CurrentProbe {
  Node node = ground;
  std::vector<PartIndex> parts;
  double sign = 1;
  friend bool operator==(const CurrentProbe&, const CurrentProbe&) = default;
};

struct SignalProbe {
  control::Signal signal = 0;
  friend bool operator==(const SignalProbe&, const SignalProbe&) = default;
};

using Probe = std::variant<VoltageProbe, CurrentProbe, SignalProbe>;

/// A voltage or a current that the controls get at time zero, and after each step.
struct Reading {
  /// The steady state, as Re(phasor exp(j w t)). Without a frequency, the sum of all phasors.
  struct Phasor {
    std::optional<double> frequency;
    control::Signal real = 0;
    control::Signal imaginary = 0;
  };
  Probe probe;
  control::Signal signal = 0;
  std::optional<Phasor> phasor;
};

/// Branches whose currents a routine computes within the step, from the network's Thevenin
/// equivalent:  v = open-circuit voltages - resistances i
struct TheveninPorts {
  std::vector<std::size_t> branches;  ///< Among the nonlinear ones.
  control::Signal voltages = 0;       ///< The first of one signal per branch.
  control::Signal resistances = 0;    ///< The first of the matrix, row by row.
  std::size_t routine = 0;
};

/// The controls read a solved step, and what they give acts on the network in the next step.
struct Controls {
  struct Position {
    std::size_t contact = 0;
    control::Signal signal = 0;  ///< It is 1 while the switch is closed, and 0 while it is open.
  };
  struct Command {
    std::size_t contact = 0;
    control::Signal signal = 0;  ///< The switch is closed while this is above zero.
    /// By ATP's rules, Stage::commutation runs only in the step after such a switch has moved.
    bool starts_commutation = false;
    /// If it is set, the signal 0 leaves the switch as it is, and a negative one gives this action.
    std::optional<Operation::Action> opening;
  };
  /// A signal that is true or false. Each of its changes is an event of the run.
  struct Flag {
    control::Signal signal = 0;
    PartIndex part = 0;
    std::string name;
  };
  /// A signal that must stay finite, and the part that an error names.
  struct Output {
    control::Signal signal = 0;
    PartIndex part = 0;
  };

  control::Program program;
  std::vector<Reading> readings;
  std::vector<Position> positions;
  std::vector<Command> commands;
  std::vector<TheveninPorts> thevenin_ports;
  std::vector<Output> outputs;
  std::vector<Flag> flags;

  [[nodiscard]] bool is_empty() const { return program.routines.empty(); }
};

/// Values at time zero that take the place of the steady state's.
struct InitialValues {
  Form voltages;  ///< By node.
  Form inductor_currents;
  Form capacitor_currents;
  /// By 2 * line + end. These currents and the end voltages are constant before time zero.
  Form line_currents;

  [[nodiscard]] bool is_empty() const {
    return voltages.empty() && inductor_currents.empty() && capacitor_currents.empty() &&
           line_currents.empty();
  }
};

struct Circuit {
  std::vector<std::string> nodes;  ///< The node names.
  std::vector<Part> parts;
  std::vector<Resistor> resistors;
  std::vector<Inductor> inductors;
  std::vector<NegativeSequence> negative_sequences;
  std::vector<Capacitor> capacitors;
  std::vector<Nonlinear> nonlinears;
  std::vector<DelayLine> lines;
  std::vector<ComplexModes> complex_modes;
  std::vector<Switch> switches;
  std::vector<Source> sources;
  std::vector<Probe> probes;
  InitialValues initial;
  Controls controls;

  Node add_node(std::string name);
  PartIndex add_part(std::string name, Place place = {});
  /// Adds an inductor, or a resistor if the inductance is zero.
  void add_series(PartIndex part, Port port, double resistance, double inductance);
  /// Adds a capacitor, unless the capacitance is zero.
  void add_capacitance(PartIndex part, Port port, double capacitance);
  /// These also add the linear part, which has the curve's first slope unless another is given.
  Nonlinear& add_nonlinear_resistor(PartIndex part, Port port, Curve curve);
  Nonlinear& add_nonlinear_inductor(PartIndex part, Port port, Curve curve,
                                    std::optional<double> linear_slope = std::nullopt);
  /// v(primary) = ratio v(secondary), with no loss and no magnetising current.
  void add_ideal_transformer(PartIndex part, Port primary, const Port& secondary, double ratio);

  [[nodiscard]] std::vector<bool> initially_closed() const;
  /// Throws an InputError at the part's place: its name, then `cause`.
  [[noreturn]] void refuse(PartIndex part, std::string_view cause) const;
};

}  // namespace bewley
