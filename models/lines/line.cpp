#include "models/lines/line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/lines/line_stretch.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

Line::Coupling read_coupling(const Field& field, const Line& line, const Context& context) {
  const LineSection& section = line.sections[0];
  if (section.tower) {
    for (const std::string_view key : {"z0m", "c0m"}) field.exclude("geometry", key);
    if (section.tower->phases < 6) field["coupled_to"].refuse("the geometry has one circuit");
    return {field["coupled_to"].reference()};
  }
  const Field given = field["z0m"];
  if (line.phases == 1) given.refuse("the line has one phase");
  const std::complex<double> series = given.per_metre(Dimension::resistance, line.data.length);
  const auto shunt = field.find("c0m");
  const ModeConstants mutual{
      section.model == LineSection::Model::lossless ? 0 : series.real(),
      series.imag() / context.angular_frequency(given),
      shunt ? shunt->per_metre(Dimension::capacitance, line.data.length).real() : 0};
  const ModeConstants& own = section.ground_mode;
  const bool needs_loss = section.model == LineSection::Model::frequency_dependent;
  if (mutual.resistance > own.resistance || mutual.inductance >= own.inductance ||
      (needs_loss && mutual.resistance == own.resistance))
    given.refuse("it must be less than the line's own z0");
  if (mutual.capacitance > 0 && mutual.capacitance >= own.capacitance)
    field["c0m"].refuse("it must be less than the line's own c0");
  return {field["coupled_to"].reference(), mutual};
}

bool nearly_equal(double first, double second) {
  constexpr double rounding = 1e-9;
  return std::abs(first - second) <= rounding * first;
}

// Currents are measured per part, but the modes of a double circuit belong to both circuits. Each
// circuit therefore gets a zero-impedance branch at each end, in which its current is measured.
void add_measuring_branches(Assembly& assembly, PartIndex part,
                            std::vector<LineRoute::Point>& points) {
  for (LineRoute::Point* const end : {&points.front(), &points.back()}) {
    Nodes inner = assembly.inner_nodes(part, "end", 3);
    for (Port& port : between(end->nodes, inner))
      assembly.circuit.add_series(part, std::move(port), 0, 0);
    end->nodes = std::move(inner);
  }
}

// Merges the points of both circuits. Each point has the first circuit's nodes, then the second's.
std::vector<LineRoute::Point> join_circuits(Assembly& assembly, LineRoute first, LineRoute second) {
  for (const auto& [one, other] : {std::pair(&first, &second), {&second, &first}}) {
    for (const LineRoute::Point& point : other->points)
      static_cast<void>(assembly.tap(*one, point.distance, one->parts[0]));
  }
  // Where one circuit has an open conductor, both get two points.
  for (std::size_t k = 1; k < std::max(first.points.size(), second.points.size()); ++k) {
    const bool is_cut = first.is_cut_before(k);
    if (is_cut == second.is_cut_before(k)) continue;
    std::vector<LineRoute::Point>& whole = (is_cut ? second : first).points;
    whole.insert(whole.begin() + static_cast<std::ptrdiff_t>(k), LineRoute::Point(whole[k - 1]));
  }
  for (LineRoute* const route : {&first, &second})
    add_measuring_branches(assembly, route->parts[0], route->points);
  for (std::size_t k = 0; k < first.points.size(); ++k) {
    std::ranges::copy(second.points.at(k).nodes, std::back_inserter(first.points[k].nodes));
  }
  return std::move(first.points);
}

void check_coupled_line(const LineSection& own, const LineSection& other, const Reference& name) {
  if (own.tower && (!other.tower || other.tower->signature() != own.tower->signature() ||
                    other.circuit == own.circuit))
    name.refuse(R"(that line must have the same "geometry", and its other "circuit")");
  if (!own.tower && (other.tower || other.data.untransposed))
    name.refuse("it must be another transposed three-phase line");
  const bool has_same_ground_mode =
      nearly_equal(other.ground_mode.resistance, own.ground_mode.resistance) &&
      nearly_equal(other.ground_mode.inductance, own.ground_mode.inductance) &&
      nearly_equal(other.ground_mode.capacitance, own.ground_mode.capacitance);
  if (other.model != own.model || !nearly_equal(other.data.length, own.data.length) ||
      (!own.tower && !has_same_ground_mode))
    name.refuse("coupled lines must have the same length, model and zero-sequence data");
}

void check_speeds(const LineSection& section, Assembly& assembly, PartIndex part) {
  const double fastest = std::min(section.aerial.slowness(), section.ground_mode.slowness());
  if (fastest > 0 && fastest * fastest_credible_wave < 1) {
    assembly.note(part, "has waves faster than light; check its inductance and capacitance");
  }
  constexpr double slowest_cable = 0.1;  // Of the speed of light.
  const double slowest = std::max(section.aerial.slowness(), section.ground_mode.slowness());
  if (slowest * speed_of_light * slowest_cable > 1) {
    assembly.note(part, fmt::format("has waves as slow as {}; check the units of its data",
                                    format_quantity(1 / slowest, Dimension::speed)));
  }
  constexpr double max_delay_steps = 1e7;  // Steps, each of which takes 100 bytes.
  const double delay = slowest * section.data.length;
  if (!section.is_lumped() && assembly.step != unstepped &&
      delay > max_delay_steps * assembly.step) {
    assembly.circuit.refuse(
        part, fmt::format(
                  "takes a wave {} to cross, which is over {:g} steps; check the units of its data",
                  format_quantity(delay, Dimension::time), max_delay_steps));
  }
}

}  // namespace

Line Line::read(const Field& stated, const Context& context) {
  const Field field = stated.with_own_base(context.frequency);
  field.allow({"type", "from", "to", "phases", "coupled_to", "z0m", "c0m", "base"},
              LineSection::all_keys());
  Line line{field["from"].reference(), field["to"].reference(),
            context.phases_of(field, {"from", "to"})};
  std::vector<Field> sections = listed_sections(field);
  if (sections.empty()) sections.push_back(field);
  std::vector<LineData> data;
  for (const Field& section : sections) {
    line.sections.push_back(LineSection::read(section, field, line.phases, context));
    data.push_back(line.sections.back().data);
  }
  line.data = LineData::chain(std::move(data));
  if (field.find("coupled_to")) line.coupling = read_coupling(field, line, context);
  if (!line.coupling && field.entry().find("coupled_to") == nullptr &&
      (field.find("z0m") || field.find("c0m")))
    field.lacks(R"("coupled_to", the line of the other circuit)");
  return line;
}

void Line::declare(Assembly& assembly, PartIndex part) const {
  Nodes near = assembly.connect(from, phases);
  Nodes far = assembly.connect(to, phases);
  if (near == far) to.refuse("so is its other end");
  LineRoute& route = assembly.routes[assembly.circuit.parts[part].name] = {
      data.length, {{0, near}, {data.length, far}}, {part}, {true, true, true}, this};
  route.buses = {std::move(near), std::move(far)};
  double joint = 0;
  for (const LineSection& section : std::span(sections).first(sections.size() - 1))
    static_cast<void>(assembly.tap(route, joint += section.data.length, part));
}

void Line::mark_second_circuit(Assembly& assembly, PartIndex /*part*/) const {
  if (!coupling) return;
  const Reference& name = coupling->line;
  LineRoute& route = assembly.route(name);
  const Line* const other = route.line;
  if (other == nullptr || other == this || other->phases != 3 || other->sections.size() > 1)
    name.refuse("it must be another transposed three-phase line");
  if (other->coupling || route.is_second_circuit)
    name.refuse("that line is coupled already; give the coupling on one line of a pair");
  check_coupled_line(sections[0], other->sections[0], name);
  if (other->from.name == to.name || other->to.name == from.name)
    name.refuse("that line runs the other way; exchange its from and to");
  route.is_second_circuit = true;
}

void Line::expand(Assembly& assembly, PartIndex part) const {
  for (const LineSection& section : sections) check_speeds(section, assembly, part);
  const LineRoute& route = assembly.routes.at(assembly.circuit.parts[part].name);
  if (route.is_second_circuit) return;
  if (coupling) {
    const LineRoute& second = assembly.route(coupling->line);
    const LineModes both = coupling->mutual
                               ? sections[0].coupled_to(second.line->sections[0], *coupling->mutual)
                               : sections[0].with_other_circuit();
    add_stretches(sections[0], both, join_circuits(assembly, route, second), assembly, part);
    return;
  }
  std::span<const LineRoute::Point> rest = route.points;
  double end = 0;
  for (const LineSection& section : sections) {
    end += section.data.length;
    const auto last = std::ranges::min_element(
        rest, {}, [end](const LineRoute::Point& point) { return std::abs(point.distance - end); });
    const auto stretches = static_cast<std::size_t>(last - rest.begin());
    add_stretches(section, section.modes, rest.first(stretches + 1), assembly, part);
    rest = rest.subspan(stretches);
  }
}

}  // namespace bewley
