#include "reports/calculators/stray_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bewley {
namespace {

constexpr double picofarad = 1e-12;
constexpr std::size_t terminal = Divider::terminal;

// Grounded electrodes count as the ground.
double to_ground(const Matrix& matrix, std::size_t conductor) {
  return std::accumulate(matrix[conductor].begin() + terminal, matrix[conductor].end(), 0.0);
}

std::string name_of(std::size_t conductor) {
  return conductor == terminal ? "terminal" : fmt::format("unit {}", conductor - terminal);
}

ResultTable matrix_table(const Matrix& matrix) {
  constexpr std::size_t widest_printed = 14;
  ResultTable table{"matrix", "", {{"conductor", "", "pF"}}};
  table.title = matrix.size() > widest_printed
                    ? "The capacitance matrix is too wide to print; -o and --json have it."
                    : "Capacitance matrix";
  if (matrix.size() > widest_printed) table.columns[0].lower.clear();
  for (std::size_t conductor = terminal; conductor < matrix.size(); ++conductor) {
    const std::string key =
        conductor == terminal ? "terminal" : std::to_string(conductor - terminal);
    table.columns.push_back({key + "_pf", "", matrix.size() > widest_printed ? "" : key, 3});
    auto& row = table.rows.emplace_back(1, name_of(conductor));
    for (std::size_t k = terminal; k < matrix.size(); ++k)
      row.emplace_back(matrix[conductor][k] / picofarad);
  }
  return table;
}

}  // namespace

std::vector<ResultTable> stray_tables(const Divider& divider) {
  const auto [matrix, asymmetry, strips] =
      solve_capacitances(divider.electrodes, divider.has_ground, divider.strips_per_edge);
  const Matrix coarse =
      solve_capacitances(divider.electrodes, divider.has_ground, divider.strips_per_edge / 2)
          .values;
  const std::vector<double> voltages =
      divider.upper_capacitance ? divider.voltages(matrix) : std::vector<double>{};
  ResultTable units{"units",
                    "Stray capacitance",
                    {{"conductor", "", "conductor"},
                     {"to_ground_pf", "to ground", "pF", 4},
                     {"to_terminal_pf", "to terminal", "pF", 4},
                     {"voltage_below_percent", "voltage below it", "%", 4}}};
  double change = 0;
  for (std::size_t conductor = terminal; conductor < matrix.size(); ++conductor) {
    change =
        std::max(change, std::abs(to_ground(coarse, conductor) / to_ground(matrix, conductor) - 1));
    auto& row = units.rows.emplace_back(4);
    row[0] = name_of(conductor);
    row[1] = to_ground(matrix, conductor) / picofarad;
    if (conductor == terminal) continue;
    row[2] = -matrix[conductor][terminal] / picofarad;
    if (!voltages.empty()) row[3] = 100 * voltages[conductor - terminal - 1];
  }
  ResultTable summary{"summary",
                      "",
                      {{"elements", "", "elements"},
                       {"change_percent", "change with half", "as many, %", 3},
                       {"asymmetry_percent", "asymmetry", "%", 3},
                       {"nominal_ratio", "ratio", "nominal", 5},
                       {"ratio", "ratio", "with strays", 5},
                       {"ratio_error_percent", "ratio error", "%", 4}},
                      {{static_cast<double>(strips), 100 * change, 100 * asymmetry, {}, {}, {}}}};
  if (divider.upper_capacitance) {
    const double nominal = 1 + divider.lower_capacitance / *divider.upper_capacitance;
    const double tap = voltages[divider.units - divider.units_below_tap - 1];
    summary.rows[0][3] = nominal;
    summary.rows[0][4] = 1 / tap;
    summary.rows[0][5] = 100 * (nominal * tap - 1);
  }
  return {matrix_table(matrix), std::move(units), std::move(summary)};
}

}  // namespace bewley
