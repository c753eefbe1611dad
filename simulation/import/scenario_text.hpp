// The text of an imported scenario's components, with a mark on each estimate.
#pragma once

#include <set>
#include <string>

#include "simulation/cases/power_case.hpp"

namespace bewley {

class ScenarioText {
 public:
  /// The case must outlive it, and must have a frequency and the base voltage of every bus.
  explicit ScenarioText(const PowerCase& data) : data_(&data) {}

  [[nodiscard]] const PowerCase& data() const { return *data_; }
  [[nodiscard]] const std::string& bus(std::size_t number) const {
    return data_->buses[number].label;
  }
  /// The base impedance of a bus, in ohms.
  [[nodiscard]] double ohms(std::size_t number) const;
  /// A per-unit power, in MW, Mvar or MVA.
  [[nodiscard]] std::string power(double per_unit, std::string_view unit) const;

  /// Adds a component. The `estimated` keys stand on a line of their own, with a mark. Returns the
  /// component's name, which has a number added if another has that name.
  std::string add(const std::string& name, const std::string& given,
                  const std::string& estimated = "");
  /// The line of a comment, or an empty line and a heading.
  void comment(std::string_view text, bool is_heading = false);
  /// A rule by which an estimate was made. Each is listed once at the top of the file.
  void use_rule(const std::string& rule);
  /// Adds a bus that the case does not have, with the base voltage of another. Returns its name.
  std::string add_bus(const std::string& name, std::size_t like);
  void add_shunt(std::size_t number, Complex admittance);

  std::string components;
  std::vector<std::string> rules;
  std::vector<std::pair<std::string, double>> added_buses;

 private:
  const PowerCase* data_;
  UniqueNames names_;
};

/// With the digits that the cases have, and without trailing zeros.
[[nodiscard]] std::string number_text(double value, int digits = 10);
[[nodiscard]] std::string per_unit_text(Complex value, int digits = 10);

}  // namespace bewley
