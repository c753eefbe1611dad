#include "models/equipment/fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"
#include "records/feeder_data.hpp"
#include "records/input/parameter.hpp"

namespace bewley {
namespace {

constexpr std::array<std::string_view, 13> kinds{
    "AG", "BG", "CG", "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC", "ABCG", "lightning", "none"};

constexpr std::array<Parameter<Fault>, 5> parameters{{
    {"resistance", &Fault::resistance, Dimension::resistance, Sign::not_negative},
    {"ground_resistance", &Fault::ground_resistance, Dimension::resistance, Sign::not_negative},
    {"inception_angle", &Fault::inception_angle, Dimension::angle, Sign::any},
    {"time", &Fault::time, Dimension::time, Sign::not_negative},
    {"duration", &Fault::duration, Dimension::time, Sign::positive},
}};

// The letters may come in any order and with dashes: "A-C-G" is CAG.
std::string_view name_of_kind(const Field& field) {
  std::string letters = lower_case(field.text());
  std::erase(letters, '-');
  for (const std::string_view kind : kinds) {
    if (std::ranges::is_permutation(letters, lower_case(kind))) return kind;
  }
  return kinds.at(field.word(kinds));
}

void read_distance(const Field& distance, bool is_share, Fault& fault) {
  if (is_share) {
    fault.share = distance.real(Dimension::none, Sign::not_negative);
    if (fault.share > 1) distance.refuse("a line ends at 100 %");
  } else {
    fault.distance = distance.real(Dimension::length, Sign::not_negative);
  }
}

void read_place(const Field& field, Fault& fault) {
  field.exclude("line", "bus");
  field.exclude("bus", "distance");
  field.exclude("bus", "toward");
  if (const auto bus = field.find("bus")) {
    fault.bus = bus->reference();
    return;
  }
  if (!field.find("line")) field.lacks(R"(a "line" and a "distance", or a "bus")");
  fault.line = field["line"].reference();
  const Field distance = field["distance"];
  read_distance(distance, distance.text().ends_with('%'), fault);
  fault.stated_distance = distance.reference();
  if (const auto toward = field.find("toward")) fault.toward = toward->reference();
}

void read_stroke(const Field& field, bool strikes, Fault& fault) {
  field.allow({"phase", "channel"}, Impulse::keys);
  const Fault::Stroke stroke{Impulse::read(field),
                             field.find_real("channel", Dimension::resistance, Sign::positive)};
  if (stroke.impulse.kind != Source::Kind::current) field["peak"].refuse("a stroke is a current");
  const auto phase = field.find("phase");
  const std::size_t struck = phase ? phase->choice<std::size_t>({{"A", 0}, {"B", 1}, {"C", 2}}) : 0;
  if (!strikes) return;
  fault.stroke = stroke;
  fault.phases = {struck};
}

double read_arc_voltage(const Field& arc) {
  arc.allow({"voltage", "length", "gradient"});
  arc.exclude("voltage", "length");
  arc.exclude("voltage", "gradient");
  if (const auto voltage = arc.find("voltage"))
    return voltage->real(Dimension::voltage, Sign::positive);
  if (!arc.find("length")) arc.lacks(R"(a "length" or a "voltage")");
  constexpr double usual_gradient = 1400;  // V/m, nearly the same from 1 kA to 50 kA.
  const auto gradient = arc.find("gradient");
  return arc["length"].real(Dimension::length, Sign::positive) *
         (gradient ? gradient->per_length(Dimension::voltage) : usual_gradient);
}

// An arc carries no current below its voltage, and that voltage rises by a thousandth for each
// 10 kA. The leakage gives a star point between arcs a voltage while all of them are out.
Curve arc_curve(double voltage) {
  constexpr double leakage = 1e-3;  // A, at the arc's voltage.
  return Curve::through(
      std::array{Curve::Point{voltage, leakage}, Curve::Point{1.001 * voltage, 1e4}});
}

}  // namespace

void Fault::read_kind(const Field& field) {
  kind = field.reference();
  const std::string_view name = name_of_kind(field);
  phases.clear();
  for (const char letter : name) {
    if (letter >= 'A' && letter <= 'C') phases.push_back(static_cast<std::size_t>(letter - 'A'));
  }
  grounded = name.ends_with('G');
}

Fault Fault::read(const Field& field, const Context& context) {
  field.allow({"type", "line", "distance", "toward", "bus", "phases", "kind", "resistance",
               "ground_resistance", "time", "inception_angle", "duration", "stroke", "arc"});
  Fault fault;
  read_place(field, fault);
  fault.bus_phases = context.phases_of(field, {"bus"});
  fault.read_kind(field["kind"]);
  const std::string_view kind = name_of_kind(field["kind"]);
  if (kind == "lightning" || field.find("stroke")) {
    read_stroke(field["stroke"], kind == "lightning", fault);
  }
  read_parameters<Fault>(field, parameters, fault);
  if (!field.find("time") && !fault.inception_angle && context.is_stepped)
    field.lacks(R"(a "time" or an "inception_angle")");
  if (const auto arc = field.find("arc")) fault.arc_voltage = read_arc_voltage(*arc);
  return fault;
}

bool Fault::set(std::string_view key, const Field& value) {
  if (key != "distance") return set_parameter<Fault>(parameters, key, value, *this);
  read_distance(value, share.has_value(), *this);
  return true;
}

void Fault::refuse_beyond(double length, const std::string& what) const {
  constexpr double rounding = 1e-12;
  if (distance <= length * (1 + rounding)) return;
  throw InputError(
      stated_distance.place,
      fmt::format("{} is {}, but {} is {} long", stated_distance.path, stated_distance.name, what,
                  format_quantity(length, Dimension::length)));
}

std::size_t Fault::end_on(const FeederData& feeder) const {
  const std::size_t end = toward ? feeder.find(toward->name).value_or(0) : feeder.farthest();
  if (end == 0) toward.value().refuse("the feeder has no such bus beyond its head");
  return end;
}

Nodes Fault::join_feeder(Assembly& assembly, FeederRoutes& feeder, PartIndex part) const {
  const FeederData& data = *feeder.data;
  const std::size_t end = end_on(data);
  refuse_beyond(data.buses[end].distance,
                fmt::format("the way to bus \"{}\"", data.buses[end].name));
  const std::size_t number = data.section_at(distance, end);
  const FeederBus& next = data.buses[number];
  for (const std::size_t phase : phases) {
    if (!next.phases.at(phase))
      kind.refuse(fmt::format("section {} has no phase {}", next.section, "ABC"[phase]));
  }
  if (phases.empty() && !is_recorded) return {};
  assembly.route(line.value()).parts.push_back(part);
  return assembly.tap(feeder.sections[number], distance - data.buses[next.parent].distance, part);
}

Nodes Fault::join(Assembly& assembly, PartIndex part) const {
  if (!line) {
    Phases used{};
    for (const std::size_t phase : phases) used.at(phase) = true;
    return assembly.connect(bus.value(), bus_phases, used);
  }
  if (const auto feeder = assembly.feeders.find(line->name); feeder != assembly.feeders.end())
    return join_feeder(assembly, feeder->second, part);
  LineRoute& route = assembly.route(*line);
  if (toward) toward->refuse(fmt::format("\"{}\" is no feeder", line->name));
  refuse_beyond(route.length, fmt::format("line \"{}\"", line->name));
  return phases.empty() && !is_recorded ? Nodes{} : assembly.tap(route, distance, part);
}

void Fault::expand(Assembly& assembly, PartIndex part) const {
  const Nodes nodes = join(assembly, part);
  assembly.fault_points[assembly.circuit.parts[part].name] = nodes;
  if (phases.empty()) return;
  if (std::ranges::max(phases) >= nodes.size()) kind.refuse("there is only one phase, which is A");

  if (stroke && assembly.step == unstepped)
    kind.refuse("a stroke has no phasors; it must be stepped");
  if (arc_voltage && assembly.step == unstepped)
    kind.refuse("an arc has no phasors; step it, or give a resistance in its place");

  Instant start{time};
  if (inception_angle) {
    const Node other = phases.size() == 2 ? nodes[phases[1]] : ground;
    start.point_on_wave = {between(nodes[phases[0]], other), *inception_angle};
  }
  std::vector<Operation> operations{{Operation::Action::close, start}};
  if (duration) {
    operations.push_back({Operation::Action::open_at_current_zero, start});
    operations.back().instant.delay = *duration;
  }
  Circuit& circuit = assembly.circuit;
  const auto add_arc = [&](std::size_t phase, Node to, double ohms) {
    if (arc_voltage && !stroke) {
      const Node root = assembly.inner_node(part, "arc");
      circuit.add_nonlinear_resistor(part, between(root, to), arc_curve(*arc_voltage)).is_arc =
          true;
      to = root;
    }
    circuit.switches.push_back({part, between(nodes[phase], to), ohms, false, operations});
  };
  if (stroke) {
    stroke->impulse.add(assembly, part, nodes[phases[0]], start);
    if (stroke->channel) add_arc(phases[0], ground, *stroke->channel);
  } else if (phases.size() == 1) {
    add_arc(phases[0], ground, resistance + ground_resistance);
  } else {
    const Node star = assembly.inner_node(part, "star");
    for (const std::size_t phase : phases) add_arc(phase, star, resistance);
    if (grounded) circuit.add_series(part, between(star, ground), ground_resistance, 0);
  }
}

}  // namespace bewley
