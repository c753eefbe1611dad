#include "models/lines/line_stretch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/fitting/mode_fit.hpp"

namespace bewley {
namespace {

struct Stretch {
  const LineSection& line;
  const LineModes& all;
  Assembly& assembly;
  PartIndex part;
  const Nodes& from;
  const Nodes& to;
  double length;
  std::span<const ModeConstants> modes = all.constants;

  [[nodiscard]] Nodes add_point(std::string_view label) const {
    Nodes nodes;
    while (nodes.size() < modes.size())
      std::ranges::copy(assembly.inner_nodes(part, label, std::min<std::size_t>(3, modes.size())),
                        std::back_inserter(nodes));
    return nodes;
  }

  // Adds the lumped resistors at `point`, and returns the nodes on their other side.
  [[nodiscard]] Nodes add_lumped_loss(const Nodes& point, double metres) const {
    if (all.lumped_loss.empty()) return point;
    Nodes beyond = add_point("loss");
    assembly.add_coupled_series(part, between(point, beyond), all.lumped_loss, metres);
    return beyond;
  }

  void add_series(const Nodes& first, const Nodes& second, double metres) const {
    const std::vector<Port> conductors = between(first, second);
    if (!all.series.empty())
      return assembly.add_coupled_series(part, conductors, all.series, metres);
    std::vector<Port> ports = all.ports(conductors);
    for (std::size_t k = 0; k < modes.size(); ++k) {
      assembly.circuit.add_series(part, std::move(ports[k]), modes[k].resistance * metres,
                                  modes[k].inductance * metres);
    }
  }

  void add_shunt(const Nodes& nodes, double metres) const {
    std::vector<Port> ports = all.ports(to_ground(nodes));
    for (std::size_t k = 0; k < modes.size(); ++k)
      assembly.circuit.add_capacitance(part, std::move(ports[k]), modes[k].capacitance * metres);
  }

  // The half branches of neighbouring sections merge into whole ones. So a pi ladder and a T
  // ladder differ only at their ends.
  void add_ladder(LineSection::Model model, std::size_t sections) const {
    const double section = length / static_cast<double>(sections);
    const bool is_pi = model == LineSection::Model::pi;
    const double end_series = is_pi ? section : section / 2;
    const std::size_t joints = is_pi ? sections - 1 : sections;
    Nodes last = from;
    for (std::size_t k = 0; k < joints; ++k) {
      Nodes joint = add_point("section");
      add_series(last, joint, k == 0 ? end_series : section);
      add_shunt(joint, section);
      last = std::move(joint);
    }
    add_series(last, to, end_series);
    if (is_pi) {
      add_shunt(from, section / 2);
      add_shunt(to, section / 2);
    }
  }

  void add_segment(const Nodes& first, const Nodes& second, double metres) const {
    std::vector<Port> near = all.ports(to_ground(first));
    std::vector<Port> far = all.ports(to_ground(second));
    for (std::size_t k = 0; k < modes.size(); ++k) {
      assembly.circuit.lines.push_back({part,
                                        {std::move(near[k]), std::move(far[k])},
                                        modes[k].surge_impedance(),
                                        modes[k].slowness() * metres,
                                        modes[k].resistance * metres});
    }
  }

  // Lumped resistances reflect small steps, where the real line reflects a ramp. The error is
  // inversely proportional to the number of segments, so a finer time step gets more segments and
  // the result converges.
  [[nodiscard]] double count_segments(double travel_steps) const {
    if (line.segments)
      return std::max(1.0, std::round(static_cast<double>(*line.segments) * share()));
    constexpr double steps_per_segment = 500;
    constexpr double min_loss = 1e-3;  // R / Z. Dividing a segment with less gains nothing.
    constexpr double max_loss = 0.1;   // R / Z. A segment with more reflects over 2.5 % of a wave.
    double loss = 0;
    for (const ModeConstants& mode : modes)
      loss = std::max(loss, length * (mode.resistance / mode.surge_impedance()));
    return std::max(1.0, std::ceil(std::clamp(travel_steps / steps_per_segment, loss / max_loss,
                                              loss / min_loss)));
  }

  void add_segments(double count) const {
    const double metres = length / count;
    Nodes last = add_lumped_loss(from, metres / 2);
    for (auto left = static_cast<std::size_t>(count); left > 1; --left) {
      const Nodes next = add_point("segment");
      add_segment(last, next, metres);
      last = add_lumped_loss(next, metres);
    }
    add_segment(last, add_lumped_loss(to, metres / 2), metres);
  }

  // Each end gets a conductance even if it is negligible, so that the equations have the same
  // structure for every length.
  void add_fitted() const {
    std::vector<Port> near = all.ports(to_ground(add_lumped_loss(from, length / 2)));
    std::vector<Port> far = all.ports(to_ground(add_lumped_loss(to, length / 2)));
    FittedStretch fitted;
    FitSummary& summary = assembly.fits[assembly.circuit.parts[part].name];
    for (std::size_t k = 0; k < modes.size(); ++k) {
      try {
        if (k == 0 || all.fits[k] != all.fits[k - 1]) fitted = all.fits[k]->stretch(length);
      } catch (const FitError& error) {
        assembly.circuit.refuse(
            part, fmt::format("cannot be fitted over {}: {}; check its data and their units",
                              format_quantity(length, Dimension::length), error.what()));
      }
      summary.include({fitted.error, fitted.poles, fitted.leak, fitted.added_capacitance});
      constexpr double min_leak = 1e-15;
      for (const Port& end : {near[k], far[k]})
        assembly.circuit.add_series(part, end, 1 / std::max(fitted.leak, min_leak), 0);
      assembly.circuit.lines.push_back(
          {part, {std::move(near[k]), std::move(far[k])}, 0, fitted.delay, 0, fitted.dispersion});
    }
  }

  [[nodiscard]] double share() const { return length / line.data.length; }

  void add() const {
    if (line.is_lumped()) {
      const double sections = std::round(static_cast<double>(line.cells) * share());
      add_ladder(line.model, static_cast<std::size_t>(std::max(1.0, sections)));
      return;
    }
    constexpr double shortest_fitted = 10;  // m. One pi section is accurate to several MHz.
    if (assembly.is_broadband && !all.fits.empty() && length > shortest_fitted) return add_fitted();
    if (assembly.step == unstepped) {
      constexpr double lumped_loss_segments = 8;  // Only the lumped loss is not exact.
      add_segments(all.lumped_loss.empty() ? 1 : lumped_loss_segments);
      return;
    }
    double fastest = std::ranges::min(modes, {}, &ModeConstants::slowness).slowness();
    for (const auto& fit : all.fits) fastest = std::min(fastest, fit->front_slowness());
    if (const double steps = fastest * length / assembly.step; steps >= shortest_delay) {
      if (!all.fits.empty()) return add_fitted();
      add_segments(std::min({count_segments(steps), std::floor(steps / shortest_delay),
                             double{LineSection::most_segments}}));
      return;
    }
    assembly.note(
        part,
        fmt::format("is one pi section where it runs for less than {}, which a wave "
                    "crosses in two steps",
                    format_quantity(shortest_delay * assembly.step / fastest, Dimension::length)));
    add_ladder(LineSection::Model::pi, 1);
  }
};

}  // namespace

void add_stretches(const LineSection& line, const LineModes& modes,
                   std::span<const LineRoute::Point> points, Assembly& assembly, PartIndex part) {
  for (std::size_t k = 1; k < points.size(); ++k) {
    const double length = points[k].distance - points[k - 1].distance;
    if (length == 0) continue;  // The two sides of an open conductor.
    Stretch{line, modes, assembly, part, points[k - 1].nodes, points[k].nodes, length}.add();
  }
}

}  // namespace bewley
