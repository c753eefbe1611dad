#include "simulation/import/scenario_text.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

// Breaks a list of keys at its commas, so that each line of estimates can have its mark.
std::vector<std::string> lines_of(const std::string& keys, std::size_t width) {
  std::vector<std::string> lines(1);
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t k = 0; k <= keys.size(); ++k) {
    depth += keys[k] == '[' || keys[k] == '{' ? 1 : keys[k] == ']' || keys[k] == '}' ? -1 : 0;
    if (k < keys.size() && (keys[k] != ',' || depth > 0)) continue;
    const std::string_view key = trim(std::string_view(keys).substr(start, k + 1 - start));
    if (!lines.back().empty() && lines.back().size() + key.size() > width) lines.emplace_back();
    (lines.back() += lines.back().empty() ? "" : " ") += key;
    start = k + 1;
  }
  return lines;
}

}  // namespace

std::string number_text(double value, int digits) {
  return fmt::format("{:.12g}", value == 0 ? 0 : round_to_digits(value, digits));
}

std::string per_unit_text(Complex value, int digits) {
  if (value.imag() == 0) return number_text(value.real(), digits) + " pu";
  const std::string imaginary = number_text(value.imag(), digits) + "j pu";
  return value.real() == 0
             ? imaginary
             : number_text(value.real(), digits) + (value.imag() > 0 ? "+" : "") + imaginary;
}

double ScenarioText::ohms(std::size_t number) const {
  return std::pow(data_->buses[number].base_voltage, 2) / data_->base_power;
}

std::string ScenarioText::power(double per_unit, std::string_view unit) const {
  return fmt::format("{} {}", number_text(per_unit * data_->base_power / 1e6), unit);
}

std::string ScenarioText::add(const std::string& name, const std::string& given,
                              const std::string& estimated) {
  constexpr std::size_t width = 96;
  std::string unique = names_.take(name);
  const std::string indent = '\n' + std::string(unique.size() + 5, ' ');
  components += fmt::format("  {}: {{{}", unique, fmt::join(lines_of(given, width), indent));
  if (estimated.empty()) {
    components += "}\n";
  } else {
    components += fmt::format(",{}{}}}  # estimated\n", indent,
                              fmt::join(lines_of(estimated, width - 12), "  # estimated" + indent));
  }
  return unique;
}

void ScenarioText::comment(std::string_view text, bool is_heading) {
  components += fmt::format("{}  # {}\n", is_heading && !components.empty() ? "\n" : "", text);
}

void ScenarioText::use_rule(const std::string& rule) {
  if (std::ranges::count(rules, rule) == 0) rules.push_back(rule);
}

std::string ScenarioText::add_bus(const std::string& name, std::size_t like) {
  return added_buses.emplace_back(names_.take(name), data_->buses[like].base_voltage).first;
}

void ScenarioText::add_shunt(std::size_t number, Complex admittance) {
  if (admittance == 0.0) return;
  add("shunt_" + bus(number),
      fmt::format(
          "type: load, bus: {}, voltage: 1 pu, power: {}, reactive_power: {}, form: parallel",
          bus(number), power(admittance.real(), "MW"), power(-admittance.imag(), "Mvar")));
}

}  // namespace bewley
