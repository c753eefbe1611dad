// What the load flow holds at a source or a load, and the steady state that it finds for it.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "models/assembly/context.hpp"
#include "records/base/constants.hpp"

namespace bewley {

/// A slack holds its voltage and angle, PV its active power and voltage, and PQ both powers.
enum class FlowType { pq, pv, slack };

struct Dispatch {
  static constexpr std::array<std::string_view, 7> keys{
      "flow", "voltage", "angle", "power", "reactive_power", "reactive_limits", "regulates"};

  FlowType type = FlowType::pq;
  double voltage = 0;  ///< V RMS, line to line.
  double angle = 0;    ///< rad
  Complex power;       ///< W and var, into the network.
  std::array<double, 2> reactive_limits{-HUGE_VAL, HUGE_VAL};
  std::optional<Reference> regulated;  ///< The bus whose voltage it holds, if that is not its own.
  std::optional<double>
      per_unit_voltage;  ///< If it is given so. It then has the base of the bus that it holds.
  bool is_load = false;

  /// The keys that the type does not use are checked and left out, so that the type can be swept.
  [[nodiscard]] static Dispatch read(const Field& field, const Context& context);
};

/// The place at which a component with a Dispatch joins the load flow.
struct FlowTerminal {
  std::size_t part = 0;
  Reference bus;
  Dispatch dispatch;
  /// S. The component has added this positive-sequence admittance to the circuit, but does not have
  /// it in the load flow.
  Complex admittance;
};

struct OperatingPoint {
  Complex voltage;  ///< The peak phasor of phase A. On a dead bus it is the nominal voltage.
  Complex power;    ///< W and var of all phases, into the network.

  [[nodiscard]] double line_voltage() const { return std::abs(voltage) * std::sqrt(1.5); }
  /// The peak phasor of phase A, into the network.
  [[nodiscard]] Complex current() const { return std::conj(power / (1.5 * voltage)); }
};

/// The rating of a generator or an inverter, which is the base of its own per-unit values.
struct Rating {
  double power = 0;    ///< VA
  double voltage = 0;  ///< V RMS, line to line.

  /// Reads `rating` and `rated_voltage`. The latter is by default the base voltage of the bus.
  [[nodiscard]] static Rating read(const Field& field);
  [[nodiscard]] double impedance() const { return voltage * voltage / power; }
  [[nodiscard]] double peak_voltage() const { return voltage / std::sqrt(1.5); }
  [[nodiscard]] double peak_current() const { return peak_voltage() / impedance(); }
};

}  // namespace bewley
