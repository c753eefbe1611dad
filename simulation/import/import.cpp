#include "simulation/import/import.hpp"

#include <fmt/format.h>

#include "simulation/cases/case_flow.hpp"
#include "simulation/flow/flow_problem.hpp"
#include "simulation/import/import_devices.hpp"
#include "simulation/import/import_lines.hpp"
#include "simulation/import/import_transformers.hpp"
#include "simulation/readers/scenario_reader.hpp"

namespace bewley {
namespace {

constexpr double usual_frequency = 60;
constexpr double usual_voltage = 138e3;

FlowResults stored_flow(const PowerCase& data) {
  FlowResults stored;
  for (const PowerCase::Bus& bus : data.buses)
    stored.buses.push_back({.per_unit = std::abs(bus.stored_voltage)});
  for (const PowerCase::Generator& generator : data.generators)
    stored.sources.push_back({.power = generator.power * data.base_power});
  return stored;
}

// A line between two base voltages can only be a transformer, and no component has a negative
// resistance.
void make_physical(PowerCase& data) {
  for (PowerCase::Branch& branch : data.branches) {
    if (branch.impedance.real() < 0) {
      data.warnings.push_back(
          fmt::format("the negative resistance of {} is left out", branch.name));
      branch.impedance.real(0);
    }
    if (data.buses[branch.from].base_voltage != data.buses[branch.to].base_voltage)
      branch.is_transformer = true;
  }
}

// A name from the file stands in a comment, so it must stay on one line.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  return text;
}

std::string bases_text(const ScenarioText& text, const std::vector<bool>& is_estimated) {
  std::string lines = fmt::format("base:\n  power: {}\n  buses:\n", text.power(1, "MVA"));
  const std::vector<PowerCase::Bus>& buses = text.data().buses;
  for (std::size_t k = 0; k < buses.size(); ++k) {
    if (!buses[k].is_in_service) continue;
    const std::string remark = fmt::format("{}{}{}", is_estimated[k] ? "estimated" : "",
                                           is_estimated[k] && !buses[k].name.empty() ? "; " : "",
                                           printable(buses[k].name));
    lines +=
        fmt::format("    {}: {} kV{}{}\n", buses[k].label, number_text(buses[k].base_voltage / 1e3),
                    remark.empty() ? "" : "  # ", remark);
  }
  for (const auto& [name, voltage] : text.added_buses)
    lines += fmt::format("    {}: {} kV\n", name, number_text(voltage / 1e3));
  return lines;
}

std::string recorders_text(const ScenarioText& text, const PowerCase::Branch* line) {
  std::string lines = "recorders:\n";
  const std::string rate = fmt::format("rate: {:g} Hz", 64 * text.data().frequency.value());
  if (line != nullptr) {
    lines += fmt::format(
        "  local: {{bus: {1}, line: {0}, {3}}}\n  remote: {{bus: {2}, line: {0}, {3}}}\n",
        line->name, text.bus(line->from), text.bus(line->to), rate);
  }
  constexpr std::size_t most_recorders = 500;
  std::size_t count = 0;
  for (const PowerCase::Bus& bus : text.data().buses) {
    if (bus.is_in_service && count++ < most_recorders)
      lines += fmt::format("  bus_{0}: {{bus: {0}, {1}}}\n", bus.label, rate);
  }
  return lines;
}

std::vector<std::string> left_out(const PowerCase& data) {
  std::vector<std::string> all = data.warnings;
  for (const auto& [what, count] : data.omissions)
    all.push_back(what.starts_with("the ") ? "left out: " + what
                                           : fmt::format("left out: {} ({})", what, count));
  return all;
}

std::string heading_text(const ScenarioText& text) {
  std::string lines = fmt::format(
      "# Imported from {} by bewley import.\n#\n# The values that are marked \"estimated\" are not "
      "in the case. They follow these rules:\n",
      printable(std::filesystem::path(text.data().place.source->name).filename().string()));
  for (const std::string& rule : text.rules) lines += "# - " + rule + '\n';
  lines +=
      "#\n# What differs from the case:\n# - left out: any operating limits of voltages, branches "
      "and active powers\n";
  for (const std::string& note : left_out(text.data())) lines += "# - " + printable(note) + '\n';
  return lines;
}

std::string scenario_text(PowerCase& data, const FlowResults& solved,
                          const ImportOptions& options) {
  ScenarioText text(data);
  const bool has_frequency = options.frequency || data.frequency;
  data.frequency = options.frequency.value_or(data.frequency.value_or(usual_frequency));
  if (!has_frequency)
    text.use_rule(
        "The frequency is 60 Hz. Import with --frequency for another, because the lengths depend "
        "on it.");
  std::vector<bool> is_estimated;
  for (PowerCase::Bus& bus : data.buses) {
    is_estimated.push_back(bus.base_voltage == 0);
    if (bus.base_voltage > 0) continue;
    bus.base_voltage = usual_voltage;
    text.use_rule("A bus without a base voltage has 138 kV.");
  }
  make_physical(data);
  text.comment("Generation", true);
  add_generators(text, solved, options.machines);
  text.comment("Lines", true);
  const PowerCase::Branch* const longest = add_lines(text);
  if (std::ranges::any_of(data.branches, &PowerCase::Branch::is_transformer))
    text.comment("Transformers", true);
  add_transformers(text);
  text.comment("Loads and shunts", true);
  add_loads_and_shunts(text, solved);
  if (longest != nullptr) {
    text.comment("Give it a kind, as with --set fault.kind=AG.", true);
    text.add("fault", fmt::format("type: fault, line: {}, distance: 50 %, kind: none, time: 50 ms",
                                  longest->name));
  }
  return fmt::format(
      "{}format: 1\nfrequency: {} Hz{}\ntime: {{step: 10 us, end: 200 "
      "ms}}\n{}\ncomponents:\n{}\n{}",
      heading_text(text), number_text(*data.frequency), has_frequency ? "" : "  # estimated",
      bases_text(text, is_estimated), text.components, recorders_text(text, longest));
}

double largest_difference(const FlowResults& of_case, const FlowResults& of_scenario) {
  ByName<double> voltages;
  for (const FlowResults::Bus& bus : of_scenario.buses) voltages[bus.name] = bus.per_unit.value();
  double largest = 0;
  for (const FlowResults::Bus& bus : of_case.buses) {
    if (voltages.contains(bus.name))
      largest = std::max(largest, std::abs(voltages[bus.name] - bus.per_unit.value()));
  }
  return largest;
}

}  // namespace

ImportedCase import_case(PowerCase data, const ImportOptions& options) {
  std::optional<FlowResults> solved;
  try {
    solved = flow_results(data, false);
  } catch (const NoLoadFlow& error) {
    data.warnings.push_back(error.cause());
  }
  ImportedCase imported{scenario_text(data, solved.value_or(stored_flow(data)), options),
                        left_out(data)};
  if (!solved) return imported;
  try {
    const Entry document = parse_yaml(source_text("the scenario", imported.scenario));
    const double difference =
        largest_difference(*solved, flow_results(read_untimed_scenario(document).network));
    imported.notes.push_back(fmt::format(
        "the voltages of the scenario's load flow differ from the case's by at most {:.1e} pu",
        difference));
    constexpr double same_solution = 0.02;  // pu. More cannot come from what the import changes.
    imported.is_solved = difference < same_solution;
  } catch (const InputError& error) {
    imported.notes.push_back(error.place().label(error.cause()) +
                             "; correct that before you run it");
  }
  return imported;
}

}  // namespace bewley
