#include "locators/phasors/line_phasors.hpp"

#include <algorithm>

namespace bewley {
namespace {

using Kind = Joint::Kind;

const WindowPhasors* phasors_at(const RecorderData& end, const EndPhasors& ends) {
  if (!end.record || *end.record >= ends.size()) return nullptr;
  const std::optional<WindowPhasors>& own = ends[*end.record];
  return own ? &*own : nullptr;
}

std::optional<LinePhasors> path_of(const LineData& line, double frequency, const EndPhasors& ends);

// A branch is taken towards a recorded end, if it has one.
std::optional<LinePhasors::Junction> junction_of(const Joint& joint, double frequency,
                                                 const EndPhasors& ends) {
  LinePhasors::Junction junction{joint.kind, joint.distance, joint.positive, joint.zero};
  if (!joint.branch) return junction;
  const std::vector<LineData> routes = routes_of(*joint.branch);
  const auto recorded = std::ranges::find_if(routes, [&ends](const LineData& route) {
    return phasors_at(route.recorders[1], ends) != nullptr;
  });
  const LineData& route = recorded == routes.end() ? routes[0] : *recorded;
  std::optional<LinePhasors> branch = path_of(route, frequency, ends);
  if (!branch) return std::nullopt;
  if (branch->has(Kind::infeed) || !(branch->has_remote || route.recorders[1].is_dead_end)) {
    junction.kind = Kind::infeed;
  } else {
    junction.branch.push_back(*std::move(branch));
  }
  return junction;
}

std::optional<LinePhasors> path_of(const LineData& line, double frequency, const EndPhasors& ends) {
  // A branch may be only a switch that leads to a load.
  std::optional<LongLine> long_line = line.length == 0 ? LongLine{} : LongLine::of(line, frequency);
  if (!long_line) return std::nullopt;
  LinePhasors phasors{{*std::move(long_line)}};
  if (const WindowPhasors* const remote = phasors_at(line.recorders[1], ends)) {
    phasors.path.remote = *remote;
    phasors.has_remote = true;
  }
  for (const Joint& joint : layout_of(line).joints) {
    std::optional<LinePhasors::Junction> junction = junction_of(joint, frequency, ends);
    if (!junction) return std::nullopt;
    phasors.joints.push_back(*std::move(junction));
  }
  return phasors;
}

}  // namespace

std::optional<LinePhasors> LinePhasors::of(const LineData& line, double frequency,
                                           const EndPhasors& ends) {
  const WindowPhasors* const local = phasors_at(line.recorders[0], ends);
  std::optional<LinePhasors> phasors =
      local == nullptr ? std::nullopt : path_of(line, frequency, ends);
  if (!phasors) return std::nullopt;
  phasors->path.local = *local;
  const std::optional<ParallelCircuit>& circuit = layout_of(line).parallel;
  if (!circuit || !phasors->path.line.has_ground) return phasors;
  double& coupling = phasors->path.line.tolerances.coupling;
  const WindowPhasors* const beside = phasors_at(circuit->line->recorders[0], ends);
  if (beside != nullptr && circuit->shares_bus[0] && line.sections.empty() &&
      phasors->joints.empty())
    phasors->parallel = ParallelPhasors::of(*circuit, frequency, *local, *beside);
  // An unrecorded circuit may carry as much zero-sequence current as this one, in either direction.
  coupling =
      phasors->parallel
          ? 0
          : std::max(coupling, std::abs(ParallelPhasors::mutual_impedance(*circuit, frequency) /
                                        phasors->path.line.ground.series));
  return phasors;
}

bool LinePhasors::has(Kind kind) const {
  return std::ranges::any_of(joints, [kind](const Junction& joint) {
    return joint.kind == kind || (!joint.branch.empty() && joint.branch[0].has(kind));
  });
}

void LinePhasors::for_each_path(const std::function<void(LinePhasors&)>& visit) {
  visit(*this);
  for (Junction& joint : joints) {
    for (LinePhasors& branch : joint.branch) branch.for_each_path(visit);
  }
}

}  // namespace bewley
