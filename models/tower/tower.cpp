#include "models/tower/tower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/tower/physics.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

constexpr double pi = std::numbers::pi;

std::string metres(double length) { return format_quantity(length, Dimension::length); }

// Looks up a key on a wire. For a phase wire, the tower's key is the default.
struct WireKeys {
  const Field& wire;
  const Field* tower;  ///< Null for a ground wire.

  [[nodiscard]] std::optional<Field> find(std::string_view key) const {
    return wire.find(key) || tower == nullptr ? wire.find(key) : tower->find(key);
  }
  [[nodiscard]] Field operator[](std::string_view key) const {
    const std::optional<Field> found = find(key);
    return found ? *found : wire[key];
  }
};

std::optional<std::size_t> read_phase(const Field& wire) {
  constexpr std::size_t grounded = 3;
  const auto phase = wire["phase"].choice<std::size_t>(
      {{"A", 0}, {"B", 1}, {"C", 2}, {"ground", grounded}, {"N", grounded}});
  const auto circuit = wire.find("circuit");
  if (phase == grounded && circuit) circuit->refuse("a ground wire belongs to no circuit");
  if (phase == grounded) return std::nullopt;
  return phase + (circuit && circuit->integer(1, 2) == 2 ? 3 : 0);
}

// The positions in a bundle. Two conductors lie side by side; more form a flat-bottomed polygon.
std::vector<Complex> read_offsets(const WireKeys& keys, double radius) {
  constexpr std::int64_t most_in_bundle = 12;
  const auto count =
      static_cast<int>(keys.find("bundle") ? keys["bundle"].integer(1, most_in_bundle) : 1);
  if (count == 1) return {0};
  const double spacing = keys["spacing"].real(Dimension::length, Sign::positive);
  if (spacing <= 2 * radius) {
    keys["spacing"].refuse(
        fmt::format("the bundle's conductors touch, since they are {} thick", metres(2 * radius)));
  }
  std::vector<Complex> offsets;
  offsets.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k)
    offsets.push_back(
        std::polar(spacing / 2 / std::sin(pi / count), pi * (2 * k + 1) / count - pi / 2));
  return offsets;
}

Tower::Bundle read_bundle(const Field& wire, const Field& tower, double frequency) {
  wire.allow({"phase", "circuit", "x", "height", "sag", "conductor", "bundle", "spacing"});
  Tower::Bundle bundle{read_phase(wire)};
  const WireKeys keys{wire, bundle.phase ? &tower : nullptr};
  bundle.conductor = Conductor::read(keys["conductor"], 2 * pi * frequency);
  const double height = wire["height"].real(Dimension::length, Sign::any);
  const double sag = keys.find("sag") ? keys["sag"].real(Dimension::length, Sign::not_negative) : 0;
  // The mean height of a parabola.
  bundle.centre = {wire["x"].real(Dimension::length, Sign::any), height - sag * 2 / 3};
  constexpr double furthest = 1e4;
  if (std::abs(bundle.centre) > furthest)
    wire[height > furthest / 2 ? "height" : "x"].refuse("no tower is that large; check the unit");
  for (const Complex offset : read_offsets(keys, bundle.conductor.radius)) {
    const double clearance = height + offset.imag() - bundle.conductor.radius;
    if (clearance <= 0) wire["height"].refuse("that puts the conductor at or below the ground");
    if (clearance <= sag) {
      keys["sag"].refuse(
          fmt::format("a conductor that hangs at {} then reaches the ground", metres(height)));
    }
    bundle.places.push_back(bundle.centre + offset);
  }
  return bundle;
}

// Two bundles count as touching if the circles around them overlap.
bool touch(const Tower::Bundle& first, const Tower::Bundle& second) {
  const auto reach = [](const Tower::Bundle& of) {
    return std::abs(of.places[0] - of.centre) + of.conductor.radius;
  };
  return std::abs(first.centre - second.centre) <= reach(first) + reach(second);
}

std::size_t count_phases(const std::vector<Tower::Bundle>& bundles, const Field& wires) {
  std::size_t phases = 1;
  for (const Tower::Bundle& bundle : bundles) {
    if (bundle.phase > 0U) phases = std::max(phases, bundle.phase.value() / 3 * 3 + 3);
  }
  for (std::size_t phase = 0; phase < phases; ++phase) {
    if (std::ranges::count(bundles, phase, &Tower::Bundle::phase) == 0)
      wires.lacks(fmt::format("phase {}{}", "ABC"[phase % 3], phase < 3 ? "" : " of circuit 2"));
  }
  return phases;
}

}  // namespace

Tower Tower::read(const Field& field, std::optional<double> default_frequency) {
  field.check_format(format);
  field.allow({"format", "frequency", "earth_resistivity", "earth_return", "permittivity",
               "transposed", "wires", "conductor", "bundle", "spacing", "sag"});
  Tower tower;
  tower.frequency = default_frequency && !field.find("frequency")
                        ? *default_frequency
                        : field["frequency"].real(Dimension::frequency, Sign::positive);
  tower.earth.resistivity = field["earth_resistivity"].real(Dimension::resistivity, Sign::positive);
  if (const auto formula = field.find("earth_return")) {
    tower.earth.formula =
        formula->choice<Earth::Formula>({{"carson", Earth::Formula::carson},
                                         {"complex-depth", Earth::Formula::complex_depth},
                                         {"modified-carson", Earth::Formula::modified_carson}});
  }
  const auto permittivity = field.find("permittivity");
  tower.permittivity =
      permittivity ? permittivity->per_length(Dimension::capacitance) : vacuum_permittivity;
  tower.is_transposed = field.find("transposed") && field["transposed"].flag();
  const std::vector<Field> wires = field["wires"].items();
  constexpr std::size_t most_wires = 40;
  if (wires.size() > most_wires)
    field["wires"].lacks(fmt::format("at most {} of them", most_wires));
  for (const Field& wire : wires) {
    Bundle bundle = read_bundle(wire, field, tower.frequency);
    for (std::size_t k = 0; k < tower.bundles.size(); ++k) {
      if (!touch(bundle, tower.bundles[k])) continue;
      throw InputError(wire.entry().place,
                       fmt::format("wire {} touches wire {}: their centres are {} apart",
                                   tower.bundles.size() + 1, k + 1,
                                   metres(std::abs(bundle.centre - tower.bundles[k].centre))));
    }
    tower.bundles.push_back(std::move(bundle));
  }
  tower.phases = count_phases(tower.bundles, field["wires"]);
  return tower;
}

std::vector<double> Tower::signature() const {
  std::vector<double> all{earth.resistivity, static_cast<double>(earth.formula), permittivity,
                          is_transposed ? 1.0 : 0.0};
  for (const auto& [phase, conductor, centre, places] : bundles) {
    for (const Complex place : places) {
      all.insert(all.end(), {phase ? static_cast<double>(phase.value()) : -1, conductor.radius,
                             conductor.resistance, conductor.hollow, conductor.permeability,
                             place.real(), place.imag(), centre.real(), centre.imag()});
    }
  }
  return all;
}

}  // namespace bewley
