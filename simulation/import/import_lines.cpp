#include "simulation/import/import_lines.hpp"

#include <fmt/format.h>

namespace bewley {
namespace {

using Branch = PowerCase::Branch;

constexpr double wave_speed = 0.98 * speed_of_light;
constexpr double usual_reactance = 0.4e-3;     // ohm/m
constexpr double lowest_reactance = 0.2e-3;    // ohm/m, as in a cable.
constexpr double highest_reactance = 2e-3;     // ohm/m. More shows that the charging is incomplete.
constexpr double reactance_ratio = 3;          // X0 / X1
constexpr double susceptance_ratio = 0.6;      // B0 / B1
constexpr double least_line_reactance = 2e-4;  // pu. Cases give their bus ties less.
constexpr double mile = 1609.344;

struct Estimate {
  double length = 0;  ///< m
  bool has_waves = false;
};

bool is_line(const Branch& branch) {
  return !branch.is_transformer &&
         branch.impedance.imag() > (branch.charging > 0 ? 0 : least_line_reactance);
}

// The travel time follows from the product X B, whatever the base voltage is.
Estimate estimate(const Branch& branch, const ScenarioText& text) {
  const double reactance = branch.impedance.imag() * text.ohms(branch.from);
  const double product = branch.impedance.imag() * branch.charging;
  if (product > 0 && std::abs(branch.impedance) * branch.charging < 1) {
    const double by_waves =
        std::acos(1 - product / 2) / (full_turn * text.data().frequency.value()) * wave_speed;
    if (reactance < highest_reactance * by_waves)
      return {std::min(by_waves, reactance / lowest_reactance), true};
  }
  return {reactance / usual_reactance};
}

// Some cases give every line the length 1.
bool has_credible_length(const Branch& branch, const ScenarioText& text) {
  constexpr double widest_ratio = 3;
  const double ratio = branch.length * kilometre / estimate(branch, text).length;
  return ratio > 1 / widest_ratio && ratio < widest_ratio;
}

// A case does not name the unit of its lengths. This is the one that fits the estimates better.
double unit_of_length(const ScenarioText& text) {
  double estimated = 0;
  double stated = 0;
  for (const Branch& branch : text.data().branches) {
    if (!is_line(branch) || !has_credible_length(branch, text)) continue;
    estimated += estimate(branch, text).length;
    stated += branch.length;
  }
  return estimated > stated * std::sqrt(mile * kilometre) ? mile : kilometre;
}

double add_line(ScenarioText& text, const Branch& branch, double unit) {
  auto [length, has_waves] = estimate(branch, text);
  if (has_credible_length(branch, text)) {
    length = branch.length * unit;
    text.use_rule(fmt::format(
        "Where the case gives a length, it is taken in {}, which fits the reactances better.",
        unit == mile ? "miles" : "kilometres"));
  } else {
    if (branch.length > 0)
      text.use_rule("A length in the case is replaced if it is three times off from the estimate.");
    text.use_rule(
        has_waves
            ? "A line is as long as waves at 98 % of the speed of light need for its X and B, but "
              "has at least 0.2 ohm/km."
            : "A line whose charging is missing or does not fit its reactance has 0.4 ohm/km.");
  }
  if (!has_waves)
    text.use_rule(
        "A line without a fitting charging is a series impedance without travelling waves. Its "
        "charging lies at its buses.");
  text.use_rule(
      "X0 is 3 X1, B0 is 0.6 B1, and R0 is R1 with three times Carson's resistance of the earth.");
  const double earth = 3e-7 * std::numbers::pi * std::numbers::pi * text.data().frequency.value() *
                       length / text.ohms(branch.from);
  const double charging = has_waves ? branch.charging : 0;
  text.add(
      branch.name,
      fmt::format("type: line, from: {}, to: {}, z1: {}, b1: {}, {}", text.bus(branch.from),
                  text.bus(branch.to), per_unit_text(branch.impedance), per_unit_text(charging),
                  has_waves ? "equivalent_pi: true" : "model: pi, sections: 1"),
      fmt::format(
          "length: {} km, z0: {}, b0: {}", number_text(length / kilometre, 4),
          per_unit_text(
              {branch.impedance.real() + earth, reactance_ratio * branch.impedance.imag()}, 4),
          per_unit_text(susceptance_ratio * charging, 4)));
  return length;
}

}  // namespace

void add_series_impedance(ScenarioText& text, const std::string& name,
                          const std::array<std::string, 2>& buses, std::size_t level,
                          Complex impedance) {
  const auto ends = [](const std::string& from, const std::string& to) {
    return fmt::format("from: {}, to: {}", from, to);
  };
  if (impedance == 0.0) {
    text.add(name, "type: switch, closed: true, " + ends(buses[0], buses[1]));
  } else if (impedance.imag() >= 0) {
    text.add(name, fmt::format("type: inductor, {}, resistance: {}, inductance: {}",
                               ends(buses[0], buses[1]), per_unit_text(impedance.real()),
                               per_unit_text(impedance.imag())));
  } else {
    const std::string middle =
        impedance.real() > 0 ? text.add_bus(name + "_middle", level) : buses[1];
    text.add(name, fmt::format("type: series-capacitor, {}, reactance: {}", ends(buses[0], middle),
                               per_unit_text(-impedance.imag())));
    if (impedance.real() > 0)
      text.add(name + "_loss",
               fmt::format("type: resistor, {}, resistance: {}", ends(middle, buses[1]),
                           per_unit_text(impedance.real())));
  }
}

const PowerCase::Branch* add_lines(ScenarioText& text) {
  const double unit = unit_of_length(text);
  std::pair<std::pair<bool, double>, const Branch*> longest{};  // A line with waves comes first.
  for (const Branch& branch : text.data().branches) {
    if (branch.is_transformer) continue;
    if (is_line(branch)) {
      const std::pair rank(estimate(branch, text).has_waves, add_line(text, branch, unit));
      if (rank > longest.first) longest = {rank, &branch};
    } else {
      add_series_impedance(text, branch.name, {text.bus(branch.from), text.bus(branch.to)},
                           branch.from, branch.impedance);
    }
    if (is_line(branch) && estimate(branch, text).has_waves) continue;
    for (const std::size_t bus : {branch.from, branch.to})
      text.add_shunt(bus, {0, branch.charging / 2});
  }
  return longest.second;
}

}  // namespace bewley
