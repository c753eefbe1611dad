#include "simulation/readers/line_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/lines/line_section.hpp"
#include "records/input/named_file.hpp"
#include "records/tower_table.hpp"
#include "simulation/site/protected_line.hpp"

namespace bewley {
namespace {

using Kind = Joint::Kind;

std::optional<std::string> joined_items(const std::optional<Field>& field) {
  if (!field) return std::nullopt;
  std::vector<std::string> items;
  for (const Field& item : field->items()) items.push_back(item.text());
  return fmt::to_string(fmt::join(items, ","));
}

// The items of a list have no names. Those of a map have the names of their keys.
std::vector<Field> parts_under(const Field& path, std::string_view key) {
  const std::optional<Field> all = path.find(key);
  if (!all) return {};
  if (all->entry().children.empty() && all->entry().kind != Entry::Kind::list)
    all->refuse(R"(it must be a list of parts, each with the distance "at" which it lies)");
  if (all->entry().find("at") != nullptr) return {*all};
  std::vector<Field> parts;
  for (const Entry& child : all->entry().children) {
    const std::string name = child.key.empty() ? std::to_string(parts.size() + 1) : child.key;
    parts.emplace_back(child, all->path() + '.' + name, path.base());
  }
  return parts;
}

Joint placed(Kind kind, const Field& part, double length) {
  const Field at = part["at"];
  const double distance = at.real(Dimension::length, Sign::not_negative);
  constexpr double rounding = 1e-9;
  if (distance > length * (1 + rounding))
    at.refuse("the line is " + format_quantity(length, Dimension::length) + " long");
  return {kind, std::min(distance, length), part.entry().key};
}

Joint read_capacitor(const Field& part, double length, const Context& context) {
  // The methods need no model of the varistor. Its key is allowed so that a bank can be copied.
  part.allow({"at", "reactance", "capacitance", "arrester"});
  part.exclude("reactance", "capacitance");
  Joint joint = placed(Kind::capacitor, part, length);
  const std::optional<Field> capacitance = part.find("capacitance");
  joint.positive = joint.zero = {
      0, capacitance ? -1 / (context.angular_frequency(*capacitance) *
                             capacitance->real(Dimension::capacitance, Sign::positive))
                     : -part["reactance"].real(Dimension::resistance, Sign::positive)};
  return joint;
}

Joint read_reactor(const Field& part, double length, const Context& /*context*/) {
  part.allow({"at", "voltage", "reactive_power", "neutral"});
  Joint joint = placed(Kind::shunt, part, length);
  const Complex coil(0, std::pow(part["voltage"].line_voltage(Sign::positive), 2) /
                            part["reactive_power"].real(Dimension::power, Sign::positive));
  joint.positive = 1.0 / coil;
  joint.zero = 1.0 / (coil + (part.find("neutral") ? 3.0 * part["neutral"].impedance() : 0));
  return joint;
}

// A tapped load is nearly always behind a transformer that passes no zero sequence.
Joint read_load(const Field& part, double length, const Context& /*context*/) {
  part.allow({"at", "voltage", "power", "reactive_power", "infeed"});
  Joint joint = placed(part.find("infeed") && part["infeed"].flag() ? Kind::infeed : Kind::load,
                       part, length);
  if (!part.find("power") && !part.find("reactive_power")) return joint;
  joint.positive =
      Complex(part["power"].real(Dimension::power, Sign::not_negative),
              -part.find_real("reactive_power", Dimension::power, Sign::any).value_or(0)) /
      std::pow(part["voltage"].line_voltage(Sign::positive), 2);
  return joint;
}

Joint read_branch(const Field& part, double length, const Context& context) {
  part.allow({"at", "dead_end", "station", "device", "voltages", "currents", "vt_ratio", "ct_ratio",
              "vt_correction", "ct_correction"},
             path_keys());
  Joint joint = placed(Kind::branch, part, length);
  if (joint.distance == 0 || joint.distance == length)
    part["at"].refuse("a tee must lie between the two ends");
  if (joint.name.empty() && !part.find("name")) part.lacks(R"(a "name")");
  LineData branch = read_path(part, joint.name, context);
  if (part.find("name")) joint.name = part["name"].text();
  branch.recorders[1] = read_end(part, "");
  branch.recorders[1].is_dead_end = part.find("dead_end") && part["dead_end"].flag();
  joint.branch = std::make_shared<const LineData>(std::move(branch));
  return joint;
}

std::vector<Leg> read_legs(const Field& path, const std::string& name, const LineData& line) {
  const std::string own = path.find("name") ? path["name"].text() : name;
  const std::vector<Field> sections = listed_sections(path);
  if (sections.size() != line.sections.size() || sections.empty() ||
      sections[0].entry().key.empty())
    return {{sections.size() == 1 && own.empty() ? sections[0].entry().key : own, line.length,
             line.length}};
  std::vector<Leg> legs;
  double start = 0;
  for (std::size_t k = 0; k < sections.size(); ++k) {
    legs.push_back({sections[k].entry().key, line.sections[k].length, line.length, start});
    start += line.sections[k].length;
  }
  return legs;
}

}  // namespace

std::span<const std::string_view> path_keys() {
  static const std::vector<std::string_view> all = [] {
    std::vector<std::string_view> keys{"name",           "towers", "series_capacitors",
                                       "shunt_reactors", "loads",  "branches"};
    std::ranges::copy(LineSection::all_keys(), std::back_inserter(keys));
    return keys;
  }();
  return all;
}

// Of the joints at one distance, a series capacitor is nearest to the end of the line.
LineData read_path(const Field& path, const std::string& name, const Context& context) {
  LineData line = read_any_line_data(path, context);
  LineLayout& layout = change_layout(line);
  layout.legs = read_legs(path, name, line);
  for (const auto& [key, read] : {std::pair("series_capacitors", &read_capacitor),
                                  {"shunt_reactors", &read_reactor},
                                  {"loads", &read_load},
                                  {"branches", &read_branch}}) {
    for (const Field& part : parts_under(path, key))
      layout.joints.push_back(read(part, line.length, context));
  }
  std::ranges::stable_sort(layout.joints, {}, [&line](const Joint& joint) {
    return std::pair(joint.distance,
                     joint.kind == Kind::capacitor && joint.distance == line.length);
  });
  if (const std::optional<Field> towers = path.find("towers"))
    add_towers(line, read_named_file(*towers, context.tables));
  return line;
}

RecorderData read_end(const Field& path, const std::string& prefix) {
  const auto text = [&](const char* key) { return joined_items(path.find(prefix + key)); };
  const auto ratio = [&](const char* key) -> std::optional<double> {
    const std::optional<Field> field = path.find(prefix + key);
    if (!field) return std::nullopt;
    const auto [primary, secondary] = field->ratio();
    return primary / secondary;
  };
  const auto correction = [&](const char* key) {
    const double factor = path.find_real(prefix + key, Dimension::none, Sign::positive).value_or(1);
    if (std::abs(factor - 1) > 0.5)
      path[prefix + key].refuse("it must be a factor near 1, as in 1.012");
    return factor;
  };
  return {text("station"),
          text("voltages"),
          text("currents"),
          ratio("vt_ratio"),
          ratio("ct_ratio"),
          text("device"),
          correction("vt_correction"),
          correction("ct_correction")};
}

void set_tolerances(LineData& line, const Field& tolerances) {
  change_each_path(line, [&tolerances](LineData& path) {
    path.tolerances = read_tolerances(tolerances, path.tolerances);
    for (LineData& section : path.sections)
      section.tolerances.wave_speed = path.tolerances.wave_speed;
  });
}

void read_parallel_circuit(const Field& root, const Context& context, LineData& line) {
  ParallelCircuit parallel;
  LineData other = part_of(line, 0, line.length);
  if (const std::optional<Field> series = root.find("z0m")) {
    const double omega = context.angular_frequency(*series);
    const Complex mutual = series->per_metre(Dimension::resistance, line.length);
    const std::optional<Field> shunt = root.find("c0m");
    parallel.mutual =
        mutual_of(mutual.real(), mutual.imag() / omega,
                  shunt ? shunt->per_metre(Dimension::capacitance, line.length).real() : 0);
  } else if (root.find("coupled_to") && root.find("geometry") &&
             read_geometry(root, context).phases == 6) {
    const std::size_t circuit = root.find("circuit") && root["circuit"].integer(1, 2) == 2 ? 1 : 0;
    parallel.mutual = mutual_of(read_geometry(root, context), circuit, line.frequency.value());
    Entry second = root.entry();
    second.put(Entry::scalar("circuit", circuit == 0 ? "2" : "1"));
    other = read_any_line_data(Field(second, root.path()), context);
  } else {
    for (const std::string_view key : {"parallel_currents", "common_far_bus"}) {
      if (root.find(key)) root[key].refuse(R"(the line has no parallel circuit; add its "z0m")");
    }
    return;
  }
  change_layout(other).legs = {{root.find("coupled_to") ? root["coupled_to"].text() : "parallel",
                                line.length, line.length, 0, 1, layout_of(line).legs[0].towers}};
  other.recorders = line.recorders;
  other.recorders[0].currents = joined_items(root.find("parallel_currents"));
  other.recorders[1].currents.reset();
  parallel.shares_bus[1] = !root.find("common_far_bus") || root["common_far_bus"].flag();
  parallel.line = std::make_shared<const LineData>(std::move(other));
  change_layout(line).parallel = std::move(parallel);
}

}  // namespace bewley
