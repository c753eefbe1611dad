#include "models/assembly/characteristic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bewley {
namespace {

std::vector<Curve::Segment> power_laws_through(const Field& curve) {
  const std::vector<Curve::Point> points = read_points(curve, Dimension::voltage);
  if (points.size() < 2) curve.refuse("a power law needs two points");
  std::vector<Curve::Segment> laws;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const auto [voltage, current] = points[k - 1];
    const double exponent =
        std::log(points[k].current / current) / std::log(points[k].drive / voltage);
    if (exponent < 1) curve.refuse("an arrester's current rises faster than its voltage");
    laws.push_back({voltage, 0, current, voltage, exponent});
  }
  return laws;
}

Curve::Segment read_law(const Field& field) {
  constexpr double leakage = 1e-3;  // A. Below it, a block conducts like a plain resistor.
  Curve::Segment law{0, 0, field["current"].real(Dimension::current, Sign::positive),
                     field["voltage"].real(Dimension::voltage, Sign::positive),
                     field["exponent"].real(Dimension::none, Sign::positive)};
  if (law.exponent < 1) field["exponent"].refuse("it must be at least 1");
  law.from = law.reference * std::min(1.0, std::pow(leakage / law.coefficient, 1 / law.exponent));
  return law;
}

}  // namespace

std::vector<Curve::Point> read_points(const Field& curve, Dimension drive) {
  const std::string shape =
      fmt::format("it must be a list of points, as in [[1 A, 300 {}], ...]", unit_symbol(drive));
  std::vector<Curve::Point> points;
  for (const Field& item : curve.items()) {
    const std::vector<Field> pair = item.items();
    if (pair.size() != 2) curve.refuse(shape);
    const double current = pair[0].real(Dimension::current, Sign::not_negative);
    const Curve::Point point{pair[1].real(drive, Sign::not_negative), current};
    if (points.empty() && point.drive == 0 && point.current == 0) continue;
    const Curve::Point last = points.empty() ? Curve::Point{} : points.back();
    constexpr std::string_view rule = "it must rise from point to point";
    if (point.current <= last.current) pair[0].refuse(rule);
    if (point.drive <= last.drive) pair[1].refuse(rule);
    points.push_back(point);
  }
  if (points.empty()) curve.refuse(shape);
  return points;
}

Curve read_arrester_curve(const Field& field) {
  for (const std::string_view key : {"voltage", "current", "exponent"}) field.exclude("curve", key);
  const auto curve = field.find("curve");
  if (!curve && !field.find("voltage"))
    field.lacks(R"(a "curve", or a "voltage" at a "current" and an "exponent")");
  return Curve::of_power_laws(curve ? power_laws_through(*curve) : std::vector{read_law(field)});
}

std::optional<SaturableCore> SaturableCore::read_secondary(const Field& component,
                                                           const Context& context,
                                                           std::size_t phases,
                                                           double default_knee_current,
                                                           double default_inductance_ratio) {
  for (const std::string_view key : {"knee_voltage", "knee_current", "saturated_inductance"})
    component.exclude("curve", key);
  std::vector<Curve::Point> points;
  if (const auto curve = component.find("curve")) {
    points = read_points(*curve, Dimension::flux);
  } else if (const auto knee = component.find("knee_voltage")) {
    const double flux = std::numbers::sqrt2 * knee->real(Dimension::voltage, Sign::positive) /
                        context.angular_frequency(*knee);
    const double current = std::numbers::sqrt2 *
                           component.find_real("knee_current", Dimension::current, Sign::positive)
                               .value_or(default_knee_current);
    const double beyond =
        component.find_real("saturated_inductance", Dimension::inductance, Sign::positive)
            .value_or(default_inductance_ratio * flux / current);
    if (beyond >= flux / current)
      component["saturated_inductance"].refuse(
          "it must be less than the inductance below the knee");
    points = {{flux, current}, {2 * flux, current + flux / beyond}};
  } else {
    // `knee_voltage: none` turns saturation off. The other keys of the core may then remain.
    const bool is_off = component.entry().find("knee_voltage") != nullptr ||
                        component.entry().find("curve") != nullptr;
    for (const std::string_view key : {"knee_current", "saturated_inductance", "remanence"}) {
      if (!is_off && component.find(key))
        component[key].refuse(R"(the core has no "knee_voltage" or "curve")");
    }
    return std::nullopt;
  }
  SaturableCore core{Curve::through(points)};
  if (const auto remanence = component.find("remanence"))
    core.read_remanence(*remanence, phases, Dimension::none, points[0].drive);
  return core;
}

SaturableCore SaturableCore::read(const Field& component, std::size_t phases) {
  SaturableCore core{Curve::through(read_points(component["curve"], Dimension::flux))};
  if (const auto field = component.find("remanence"))
    core.read_remanence(*field, phases, Dimension::flux, 1);
  return core;
}

void SaturableCore::read_remanence(const Field& field, std::size_t phases, Dimension dimension,
                                   double unit) {
  for (const Field& item : field.items()) {
    remanence.push_back(unit * item.real(dimension, Sign::any));
    if (curve.segment_at(remanence.back()) > 0)
      item.refuse("a core keeps no more than the flux at its curve's first bend");
  }
  if (remanence.size() == 1) remanence.resize(phases, remanence[0]);
  if (remanence.size() != phases) field.refuse("it must have one value, or one for each phase");
}

void SaturableCore::add(Circuit& circuit, PartIndex part, Port port, std::size_t phase) const {
  if (curve.segments.size() == 1) {
    circuit.add_series(part, std::move(port), 0, 1 / curve.first_slope());
    return;
  }
  circuit.add_nonlinear_inductor(part, std::move(port), curve).remanence =
      remanence.empty() ? 0 : remanence[phase];
}

}  // namespace bewley
