#include "models/transformers/transformer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

using Connection = PowerTransformer::Connection;
using Winding = PowerTransformer::Winding;

// The angle by which limb A's voltage leads terminal A's voltage to ground, in steps of 30 degrees.
// The voltage of a zigzag terminal is the difference of two limb voltages.
int lead_of(Connection connection) {
  return connection == Connection::delta ? 1 : connection == Connection::zigzag ? -1 : 0;
}

// Takes "yn", "d" or the like from the front of `letters`.
bool take_winding(std::string_view& letters, Winding& winding) {
  const std::size_t kind =
      letters.empty() ? std::string_view::npos : std::string_view("ydz").find(letters.front());
  if (kind == std::string_view::npos) return false;
  winding.connection = static_cast<Connection>(kind);
  letters.remove_prefix(1);
  if (letters.starts_with('n') && winding.connection != Connection::delta) {
    winding.neutral.emplace();
    letters.remove_prefix(1);
  }
  return true;
}

void read_vector_group(const Field& field, PowerTransformer& transformer) {
  const std::string text = lower_case(field.text());
  std::string_view letters = text;
  auto& [primary, secondary] = transformer.windings;
  const bool has_windings = take_winding(letters, primary) && take_winding(letters, secondary);
  const std::optional<std::int64_t> clock = try_whole_number(letters, 0, 11);
  if (!has_windings || !clock)
    field.refuse("it must be a vector group, as in YNyn0, Dyn11 or YNd1");
  if (primary.connection == Connection::zigzag) field.refuse("only the secondary may be a zigzag");
  transformer.clock = static_cast<int>(*clock);
  const int shift = lead_of(primary.connection) - lead_of(secondary.connection);
  if ((transformer.clock + shift) % 2 != 0) {
    field.refuse(
        fmt::format("such windings have an {} clock number", shift % 2 == 0 ? "even" : "odd"));
  }
}

double read_share(const Field& field) {
  const double size = field.real(Dimension::none, Sign::positive);
  if (size >= 1) field.refuse("it is a share of the rating; write it as 12.5 % or 0.125");
  return size;
}

// The star equivalent of three windings often has a negative reactance in one arm.
std::complex<double> read_per_unit(const Field& field, const Field& transformer) {
  if (field.quantity().value.imag() != 0) {
    if (const auto ratio = transformer.find("x_over_r"))
      ratio->refuse("the impedance has its own resistance");
    if (field.quantity().per_length)
      field.refuse("that is the wrong unit; it must not be per length");
    const std::complex<double> impedance = field.signed_per_metre(Dimension::none, 1);
    if (impedance.real() < 0) field.refuse("its resistance must not be negative");
    return impedance;
  }
  const double size = read_share(field);
  const auto ratio = transformer.find_real("x_over_r", Dimension::none, Sign::positive);
  return ratio ? std::polar(size, std::atan(*ratio)) : std::complex(0.0, size);
}

// Two straight lines: the magnetising reactance up to the knee, and the air-core one beyond.
SaturableCore read_core(const Field& field, const PowerTransformer& transformer) {
  const double voltage = transformer.windings[0].voltage;
  const double flux = voltage * std::sqrt(2.0 / 3) / transformer.angular_frequency;
  const double current = transformer.power / voltage * std::sqrt(2.0 / 3);
  const double magnetising = read_share(field["magnetising_current"]);
  if (!field.find("knee") && !field.find("air_core") && !field.find("remanence"))
    return {Curve::through(std::array{Curve::Point{flux, magnetising * current}})};
  const double knee = field["knee"].real(Dimension::none, Sign::positive);
  constexpr double highest_knee = 3;
  if (knee > highest_knee) field["knee"].refuse("write it as 120 % or 1.2, of the rated flux");
  const double air_core = read_share(field["air_core"]);
  SaturableCore core{Curve::through(
      std::array{Curve::Point{knee * flux, knee * magnetising * current},
                 Curve::Point{(knee + air_core) * flux, (knee * magnetising + 1) * current}})};
  if (const auto remanence = field.find("remanence"))
    core.read_remanence(*remanence, 3, Dimension::none, flux);
  return core;
}

// The ports are scaled so that their rated voltage is the rated phase-to-ground voltage.
std::vector<Port> winding_ports(const Winding& winding, Assembly& assembly, PartIndex part) {
  if (is_ground(winding.bus.name)) winding.bus.refuse("a winding there would be shorted");
  const Nodes nodes = assembly.connect(winding.bus, 3);
  const bool is_delta = winding.connection == Connection::delta;
  Node neutral = ground;
  const bool is_solid =
      winding.neutral && winding.neutral->resistance == 0 && winding.neutral->inductance == 0;
  if (!is_delta && !is_solid) neutral = assembly.inner_node(part, "neutral");
  if (winding.neutral && !is_solid) {
    assembly.circuit.add_series(part, between(neutral, ground), winding.neutral->resistance,
                                winding.neutral->inductance);
  }
  std::vector<Port> ports(3);
  for (std::size_t k = 0; k < 3; ++k) {
    add_scaled(ports[k], between(nodes[k], is_delta ? nodes[(k + 1) % 3] : neutral),
               is_delta ? std::numbers::inv_sqrt3 : 1);
  }
  return ports;
}

// The positive sequence of the result lags that of the limbs, and the negative sequence leads.
std::vector<Port> shifted(const std::vector<Port>& limbs, double lag) {
  if (lag == 0) return limbs;
  std::vector<Port> turned(3);
  for (std::size_t k = 0; k < 3; ++k) {
    for (std::size_t ahead = 0; ahead < 3; ++ahead) {
      const double angle = lag - full_turn / 3 * static_cast<double>(ahead);
      add_scaled(turned[k], limbs[(k + ahead) % 3], (1 + 2 * std::cos(angle)) / 3);
    }
  }
  return turned;
}

}  // namespace

PowerTransformer PowerTransformer::read(const Field& field, const Context& context) {
  field.allow({"type", "primary", "secondary", "power", "primary_voltage", "secondary_voltage",
               "vector_group", "impedance", "zero_impedance", "x_over_r", "primary_neutral",
               "secondary_neutral", "magnetising_current", "knee", "air_core", "remanence",
               "core_loss", "phase_shift"});
  PowerTransformer transformer;
  read_vector_group(field["vector_group"], transformer);
  std::string side = "primary";
  for (Winding& winding : transformer.windings) {
    winding.bus = field[side].reference();
    winding.voltage = field[side + "_voltage"].real(Dimension::voltage, Sign::positive);
    if (const auto neutral = field.find(side + "_neutral")) {
      if (!winding.neutral) neutral->refuse("the vector group gives that winding no N");
      winding.neutral = read_impedance(*neutral, context);
    }
    side = "secondary";
  }
  if (transformer.windings[0].bus.name == transformer.windings[1].bus.name)
    field["secondary"].refuse("so is the primary");
  transformer.power = field["power"].real(Dimension::power, Sign::positive);
  transformer.positive = read_per_unit(field["impedance"], field);
  transformer.zero =
      read_per_unit(field.find("zero_impedance").value_or(field["impedance"]), field);
  transformer.angular_frequency = context.angular_frequency(field["impedance"]);
  for (const std::string_view key : {"magnetising_current", "knee", "air_core", "remanence"}) {
    if (field.find(key) && !transformer.core) transformer.core = read_core(field, transformer);
  }
  transformer.phase_shift = field.find_real("phase_shift", Dimension::angle, Sign::any).value_or(0);
  transformer.core_loss = field.find_real("core_loss", Dimension::power, Sign::positive);
  return transformer;
}

// Limb k + 1 lags limb k by four steps of 30 degrees. Reversing a winding adds six steps.
void PowerTransformer::expand(Assembly& assembly, PartIndex part) const {
  const auto& [primary, secondary] = windings;
  const std::vector<Port> limbs = winding_ports(primary, assembly, part);
  std::vector<Port> drops = winding_ports(secondary, assembly, part);
  const std::vector<Port> turned = shifted(limbs, phase_shift);
  const int lag = (clock + 12 + lead_of(primary.connection) - lead_of(secondary.connection)) % 12;
  const bool is_reversed = lag % 4 != 0;
  const auto shift = static_cast<std::size_t>(is_reversed ? lag + 6 : lag) / 4;
  const bool is_zigzag = secondary.connection == Connection::zigzag;
  const double ratio = (is_reversed ? -1 : 1) * secondary.voltage / primary.voltage *
                       (is_zigzag ? std::numbers::inv_sqrt3 : 1);
  for (std::size_t k = 0; k < 3; ++k) {
    add_scaled(drops[k], turned[(k + shift) % 3], -ratio);
    if (is_zigzag) add_scaled(drops[k], turned[(k + shift + 1) % 3], ratio);
    if (core) core->add(assembly.circuit, part, limbs[k], k);
    if (core_loss)
      assembly.circuit.add_series(part, limbs[k], std::pow(primary.voltage, 2) / *core_loss, 0);
  }
  const auto in_ohms = [this](std::complex<double> per_unit) {
    const std::complex<double> ohms = per_unit * std::pow(windings[1].voltage, 2) / power;
    return SeriesImpedance{ohms.real(), ohms.imag() / angular_frequency};
  };
  assembly.add_balanced_series(part, drops, in_ohms(positive), in_ohms(zero));
}

}  // namespace bewley
