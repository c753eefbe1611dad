#include "models/equipment/load.hpp"

namespace bewley {
namespace {

// The power of each arm. A single value is the total, and is divided equally among the arms.
std::array<double, 3> read_arms(const Field& field, std::size_t phases, Sign sign) {
  const std::vector<Field> items = field.items();
  if (items.size() != 1 && items.size() != phases)
    field.refuse(phases == 1 ? "the load has one phase" : "it must be one value, or one per phase");
  std::array<double, 3> arms{};
  for (std::size_t k = 0; k < phases; ++k) {
    arms.at(k) = items[k % items.size()].real(Dimension::power, sign) /
                 static_cast<double>(items.size() == 1 ? phases : 1);
  }
  return arms;
}

Dispatch read_demand(const Field& field, const Context& context, std::size_t phases,
                     Complex power) {
  const auto is_list = [&field](std::string_view key) {
    return field.find(key) && field[key].items().size() > 1;
  };
  if (phases == 1 || is_list("power") || is_list("reactive_power") || !context.frequency)
    field.lacks(
        R"(the key "voltage"; without it, a load must be balanced, in a scenario with a "frequency")");
  return {.power = -power, .is_load = true};
}

// The square of an arm's voltage, if the load has this voltage.
double square_of_arm(const Load& load, double voltage) {
  return voltage * voltage /
         (load.connection == Load::Connection::delta ? 1 : static_cast<double>(load.phases));
}

}  // namespace

Load Load::read(const Field& field, const Context& context) {
  field.allow(
      {"type", "bus", "phases", "voltage", "power", "reactive_power", "connection", "form"});
  Load load;
  load.bus = field["bus"].reference();
  load.phases = context.phases_of(field, {"bus"});
  if (const auto connection = field.find("connection")) {
    load.connection = connection->choice<Connection>({{"grounded-star", Connection::grounded_star},
                                                      {"star", Connection::star},
                                                      {"delta", Connection::delta}});
    if (load.phases == 1 && load.connection != Connection::grounded_star) {
      connection->refuse("the load has one phase");
    }
  }
  if (const auto form = field.find("form")) {
    load.in_series = form->choice<bool>({{"series", true}, {"parallel", false}});
  }
  const std::array<double, 3> power = read_arms(field["power"], load.phases, Sign::not_negative);
  std::array<double, 3> reactive{};
  if (const auto given = field.find("reactive_power")) {
    reactive = read_arms(*given, load.phases, Sign::any);
    if (reactive != std::array<double, 3>{})
      load.angular_frequency = context.angular_frequency(*given);
  }
  if (!field.find("voltage")) {
    load.dispatch = read_demand(field, context, load.phases, {3 * power[0], 3 * reactive[0]});
    return load;
  }
  load.voltage = load.phases == 3 ? field["voltage"].line_voltage(Sign::positive)
                                  : field["voltage"].real(Dimension::voltage, Sign::positive);
  for (std::size_t k = 0; k < 3; ++k)
    load.admittances.at(k) =
        Complex(power.at(k), -reactive.at(k)) / square_of_arm(load, load.voltage);
  return load;
}

void LoadArm::add(Assembly& assembly, Node from, Node to, std::complex<double> admittance) const {
  Circuit& circuit = assembly.circuit;
  const double conductance = admittance.real();
  const double susceptance = admittance.imag();
  if (!in_series || conductance == 0 || susceptance == 0) {
    const Port port = between(from, to);
    if (conductance > 0) circuit.add_series(part, port, 1 / conductance, 0);
    if (susceptance < 0) circuit.add_series(part, port, 0, -1 / (susceptance * angular_frequency));
    if (susceptance > 0) circuit.add_capacitance(part, port, susceptance / angular_frequency);
    return;
  }
  const std::complex<double> impedance = 1.0 / admittance;
  if (impedance.imag() > 0) {
    circuit.add_series(part, between(from, to), impedance.real(),
                       impedance.imag() / angular_frequency);
    return;
  }
  const Node middle = assembly.inner_node(part, "capacitor");
  circuit.add_series(part, between(from, middle), impedance.real(), 0);
  circuit.add_capacitance(part, between(middle, to), -1 / (impedance.imag() * angular_frequency));
}

void Load::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("a load there would have no voltage");
  const Nodes nodes = assembly.connect(bus, phases);
  std::array<Complex, 3> arms = admittances;
  if (dispatch) {
    const std::optional<OperatingPoint> point = assembly.operating_point(part);
    if (!point) return assembly.flow_terminals.push_back({part, bus, *dispatch});
    arms.fill(-std::conj(point->power) / 3.0 / square_of_arm(*this, point->line_voltage()));
  }
  if (arms == std::array<Complex, 3>{}) return;
  const LoadArm arm{part, angular_frequency, in_series};
  const Node star = connection == Connection::star ? assembly.inner_node(part, "star") : ground;
  for (std::size_t k = 0; k < phases; ++k) {
    arm.add(assembly, nodes[k], connection == Connection::delta ? nodes[(k + 1) % 3] : star,
            arms.at(k));
  }
}

}  // namespace bewley
