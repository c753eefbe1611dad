#include "models/assembly/context.hpp"

#include <numbers>

#include "records/base/strings.hpp"

namespace bewley {

TerminalName split_terminal(std::string_view name) {
  if (name.size() > 2 && name[name.size() - 2] == '.') {
    if (const std::size_t letter = std::string_view("abcABC").find(name.back());
        letter != std::string_view::npos) {
      return {name.substr(0, name.size() - 2), letter % 3};
    }
  }
  return {name, std::nullopt};
}

bool is_ground(std::string_view name) { return equal_ignoring_case(name, "ground"); }

std::size_t read_phases(const Field& phases) {
  return phases.choice<std::size_t>({{"1", 1}, {"3", 3}});
}

Reference terminal_or_ground(const Field& component, std::string_view key) {
  if (const auto terminal = component.find(key)) return terminal->reference();
  return {"ground", component.path() + '.' + std::string(key), component.entry().key_place};
}

std::size_t Context::phases_of(const Field& component,
                               std::initializer_list<std::string_view> terminals) const {
  if (const auto own = component.find("phases")) return read_phases(*own);
  for (const std::string_view key : terminals) {
    const auto terminal = component.find(key);
    if (terminal && split_terminal(terminal->text()).phase) return 1;
  }
  return phases;
}

double Context::angular_frequency(const Field& field) const {
  if (!frequency) field.refuse("that needs the scenario's \"frequency\", which is not given");
  return 2 * std::numbers::pi * *frequency;
}

BranchEnds read_ends(const Field& field, const Context& context) {
  return {field["from"].reference(), terminal_or_ground(field, "to"),
          context.phases_of(field, {"from", "to"})};
}

SeriesImpedance read_impedance(const Field& field, const Context& context) {
  const std::complex<double> impedance = field.impedance();
  if (impedance.imag() == 0) return {impedance.real(), 0};
  return {impedance.real(), impedance.imag() / context.angular_frequency(field)};
}

}  // namespace bewley
