#include "records/line_layout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bewley {
namespace {

constexpr double rounding = 1e-6;  ///< m

// Calls `visit` with each item that overlaps the range, where the overlap begins in it, and its
// length.
template <class Item, class Visit>
void for_each_overlap(const std::vector<Item>& items, double from, double to, Visit visit) {
  double start = 0;
  for (const Item& item : items) {
    const double first = std::max(from, start);
    const double last = std::min(to, start + item.length);
    if (last - first > rounding) visit(item, first - start, last - first);
    start += item.length;
  }
}

LineData constants_of(const LineData& line, double length) {
  LineData own{length,           line.frequency,    line.positive,
               line.zero,        line.untransposed, line.stated_wave_speed,
               line.aerial_modes};
  own.tolerances = line.tolerances;
  return own;
}

std::vector<LineData> sections_between(const LineData& line, double from, double to) {
  if (line.sections.empty()) return {constants_of(line, to - from)};
  std::vector<LineData> found;
  for_each_overlap(line.sections, from, to, [&found](const LineData& each, double, double length) {
    found.push_back(constants_of(each, length));
  });
  return found.empty() ? std::vector{constants_of(line, 0)} : found;
}

bool have_same_constants(const LineData& first, const LineData& second) {
  const auto is_same = [](std::optional<double> one, std::optional<double> other) {
    constexpr double share = 1e-9;
    return one && other ? std::abs(*one - *other) <= share * std::abs(*one) : one == other;
  };
  for (const auto sequence : {&LineData::positive, &LineData::zero}) {
    for (const auto constant :
         {&SequenceData::resistance, &SequenceData::inductance, &SequenceData::capacitance}) {
      if (!is_same(first.*sequence.*constant, second.*sequence.*constant)) return false;
    }
  }
  const auto matrix = [](const LineData& of) {
    return of.untransposed.value_or(PhaseData{}).inductance;
  };
  return is_same(first.stated_wave_speed, second.stated_wave_speed) &&
         first.aerial_modes == second.aerial_modes && matrix(first) == matrix(second);
}

void take_constants(LineData& line, std::vector<LineData> sections) {
  LineData whole = LineData::chain(std::move(sections));
  line.length = whole.length;
  line.positive = whole.positive;
  line.zero = whole.zero;
  line.untransposed = whole.untransposed;
  line.stated_wave_speed = whole.stated_wave_speed;
  line.aerial_modes = std::move(whole.aerial_modes);
  line.sections = std::move(whole.sections);
}

// The path goes on along the branch, and the rest of the path becomes a branch.
LineData turned_at(const LineData& line, std::size_t tee) {
  const std::vector<Joint>& joints = layout_of(line).joints;
  const double distance = joints[tee].distance;
  LineData rest = part_of(line, distance, line.length);
  rest.recorders[1] = line.recorders[1];
  rest.remote_source = line.remote_source;
  LineLayout& beyond = change_layout(rest);
  for (std::size_t k = tee + 1; k < joints.size(); ++k)
    beyond.joints.emplace_back(joints[k]).distance -= distance;

  LineData route = part_of(line, 0, distance);
  route.recorders[0] = line.recorders[0];
  route.local_source = line.local_source;
  route.has_series_capacitor = line.has_series_capacitor;
  std::vector<Joint>& before = change_layout(route).joints;
  before.assign(joints.begin(), joints.begin() + static_cast<std::ptrdiff_t>(tee));
  before.push_back({.kind = Joint::Kind::branch,
                    .distance = distance,
                    .name = beyond.legs.empty() ? "" : beyond.legs[0].name,
                    .branch = std::make_shared<const LineData>(rest)});
  extend(route, *joints[tee].branch);
  return route;
}

void add_routes(const LineData& line, std::size_t first_joint, std::vector<LineData>& routes) {
  routes.push_back(line);
  const std::vector<Joint>& joints = layout_of(line).joints;
  for (std::size_t k = first_joint; k < joints.size(); ++k) {
    if (joints[k].branch) add_routes(turned_at(line, k), k + 1, routes);
  }
}

}  // namespace

bool LineLayout::has(Joint::Kind kind) const {
  return std::ranges::any_of(joints, [kind](const Joint& joint) {
    return joint.kind == kind || (joint.branch && layout_of(*joint.branch).has(kind));
  });
}

LineLayout LineLayout::reversed(double length) const {
  LineLayout other{
      {legs.rbegin(), legs.rend()}, {joints.rbegin(), joints.rend()}, parallel, other_recorders};
  for (Leg& leg : other.legs) {
    leg.start = leg.own_distance(leg.length);
    leg.sense = -leg.sense;
  }
  for (Joint& joint : other.joints) joint.distance = length - joint.distance;
  if (other.parallel) {
    LineData circuit = *other.parallel->line;
    circuit.reverse();
    other.parallel->line = std::make_shared<const LineData>(std::move(circuit));
    std::ranges::reverse(other.parallel->shares_bus);
  }
  return other;
}

const LineLayout& layout_of(const LineData& line) {
  static const LineLayout none;
  return line.layout ? *line.layout : none;
}

LineLayout& change_layout(LineData& line) {
  const auto copy = std::make_shared<LineLayout>(layout_of(line));
  line.layout = copy;
  return *copy;
}

void change_each_path(LineData& line, const std::function<void(LineData&)>& change) {
  change(line);
  if (layout_of(line).joints.empty() && !layout_of(line).parallel) return;
  const auto change_copy = [&change](std::shared_ptr<const LineData>& path) {
    LineData copy = *path;
    change_each_path(copy, change);
    path = std::make_shared<const LineData>(std::move(copy));
  };
  LineLayout& layout = change_layout(line);
  for (Joint& joint : layout.joints) {
    if (joint.branch) change_copy(joint.branch);
  }
  if (layout.parallel) change_copy(layout.parallel->line);
}

LineData part_of(const LineData& line, double from, double to) {
  LineData part = constants_of(line, 0);
  take_constants(part, sections_between(line, from, to));
  std::vector<Leg>& legs = change_layout(part).legs;
  for_each_overlap(layout_of(line).legs, from, to, [&legs](Leg leg, double along, double length) {
    leg.start = leg.own_distance(along);
    leg.length = length;
    legs.push_back(std::move(leg));
  });
  return part;
}

void extend(LineData& line, const LineData& next) {
  LineLayout& layout = change_layout(line);
  layout.parallel.reset();
  std::ranges::copy(layout_of(next).legs, std::back_inserter(layout.legs));
  for (const Joint& joint : layout_of(next).joints)
    layout.joints.emplace_back(joint).distance += line.length;
  std::vector<LineData> sections;
  for (const LineData* const part : {&std::as_const(line), &next}) {
    for (LineData& section : sections_between(*part, 0, part->length)) {
      if (section.length == 0) continue;
      if (!sections.empty() && have_same_constants(sections.back(), section)) {
        sections.back().length += section.length;
      } else {
        sections.push_back(std::move(section));
      }
    }
  }
  if (!sections.empty()) take_constants(line, std::move(sections));
  line.recorders[1] = next.recorders[1];
  line.remote_source = next.remote_source;
  line.tolerances.coupling = std::max(line.tolerances.coupling, next.tolerances.coupling);
}

void stretch_layout(LineData& line, double factor) {
  if (factor == 1) return;
  LineLayout& layout = change_layout(line);
  for (Leg& leg : layout.legs) {
    for (double* const length : {&leg.length, &leg.line_length, &leg.start}) *length *= factor;
  }
  for (Joint& joint : layout.joints) joint.distance *= factor;
}

std::vector<LineData> routes_of(const LineData& line) {
  std::vector<LineData> routes;
  add_routes(line, 0, routes);
  return routes;
}

// Two routes have the same joints up to the tee at which they part. There, each has the other's way
// as a branch.
std::size_t parting_joint(const LineData& first, const LineData& second) {
  const std::vector<Joint>& joints = layout_of(first).joints;
  // Both ways from a tee may belong to one named line.
  const auto way_of = [](const Joint& joint) {
    const Leg leg = joint.branch && !layout_of(*joint.branch).legs.empty()
                        ? layout_of(*joint.branch).legs[0]
                        : Leg{};
    return std::tuple(joint.name, leg.name, leg.sense);
  };
  const auto tee = std::ranges::mismatch(joints, layout_of(second).joints, {}, way_of, way_of).in1;
  return static_cast<std::size_t>(tee - joints.begin());
}

double parting_of(const LineData& first, const LineData& second) {
  const std::vector<Joint>& joints = layout_of(first).joints;
  const std::size_t tee = parting_joint(first, second);
  return tee == joints.size() ? first.length : joints[tee].distance;
}

LineData other_circuit_of(const LineData& line) {
  ParallelCircuit parallel = layout_of(line).parallel.value();
  LineData other = *parallel.line;
  other.tolerances = line.tolerances;
  LineData own = line;
  change_layout(own).parallel.reset();
  parallel.line = std::make_shared<const LineData>(std::move(own));
  for (Matrix* const matrix :
       {&parallel.mutual.resistance, &parallel.mutual.inductance, &parallel.mutual.capacitance}) {
    for (std::size_t row = 0; row < matrix->size(); ++row) {
      for (std::size_t k = 0; k < row; ++k) std::swap((*matrix)[row][k], (*matrix)[k][row]);
    }
  }
  change_layout(other).parallel = std::move(parallel);
  return other;
}

PhaseData mutual_of(double resistance, double inductance, double capacitance) {
  const auto matrix = [](double zero_sequence) {
    return Matrix(3, std::vector(3, zero_sequence / 3));
  };
  return {matrix(resistance), matrix(inductance), matrix(-capacitance)};
}

LegPlace leg_at(const LineData& line, double distance) {
  const std::vector<Leg>& legs = layout_of(line).legs;
  for (const Leg& leg : legs) {
    if (distance <= leg.length || &leg == &legs.back()) return {&leg, leg.own_distance(distance)};
    distance -= leg.length;
  }
  return {};
}

std::optional<double> distance_along(const LineData& line, std::string_view name,
                                     double own_distance) {
  double start = 0;
  for (const Leg& leg : layout_of(line).legs) {
    const double along = leg.sense * (own_distance - leg.start);
    if (leg.name == name && along > -rounding && along < leg.length + rounding)
      return start + along;
    start += leg.length;
  }
  return std::nullopt;
}

}  // namespace bewley
