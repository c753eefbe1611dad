#include "reports/calculators/line_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "models/lines/line_section.hpp"
#include "models/tower/line_constants.hpp"
#include "records/base/constants.hpp"
#include "records/three_phase.hpp"

namespace bewley {
namespace {

// The frequency and the unit of length for which a row is printed.
struct Basis {
  double frequency = 0;
  std::string unit;
  double metres = 0;

  [[nodiscard]] double omega() const { return full_turn * frequency; }
};

std::string phase_name(std::size_t phase, std::size_t phases) {
  return fmt::format("{}{}", "ABC"[phase % 3], phases < 6 ? "" : phase < 3 ? "1" : "2");
}

ResultTable table_of(std::string name, std::string title, std::string first, const Basis& basis) {
  const std::string per = '/' + basis.unit;
  return {std::move(name),
          std::move(title),
          {{"frequency_hz", "frequency", "Hz", ResultTable::significant},
           {first, "", std::move(first)},
           {"r_ohm_per_" + basis.unit, "R", "ohm" + per, 4},
           {"x_ohm_per_" + basis.unit, "X", "ohm" + per, 4},
           {"b_us_per_" + basis.unit, "B", "uS" + per, 4},
           {"l_mh_per_" + basis.unit, "L", "mH" + per, 4},
           {"c_nf_per_" + basis.unit, "C", "nF" + per, 4}}};
}

void add_row(ResultTable& table, const Basis& basis, std::string name, const ModeConstants& of) {
  const double omega_length = basis.omega() * basis.metres;
  table.rows.push_back({basis.frequency, std::move(name), of.resistance * basis.metres,
                        of.inductance * omega_length, of.capacitance * omega_length * 1e6,
                        of.inductance * basis.metres * 1e3, of.capacitance * basis.metres * 1e9});
}

void add_sequences(ResultTable& table, const Basis& basis, const PhaseData& data) {
  const std::size_t circuits = data.resistance.size() / 3;
  const auto mean = [&data](std::size_t first, std::size_t second, double mutual_weight) {
    const auto of = [=](const Matrix& matrix) {
      double sum = 0;
      for (std::size_t k = 0; k < 9; ++k)
        sum += (k / 3 == k % 3 ? 1 : mutual_weight) * matrix[3 * first + k / 3][3 * second + k % 3];
      return sum / 3;
    };
    return ModeConstants{of(data.resistance), of(data.inductance), of(data.capacitance)};
  };
  for (std::size_t k = 0; k < circuits; ++k) {
    const std::string circuit = circuits == 1 ? "" : fmt::format(", circuit {}", k + 1);
    add_row(table, basis, "positive" + circuit, mean(k, k, -0.5));
    add_row(table, basis, "zero" + circuit, mean(k, k, 1));
  }
  if (circuits == 2) add_row(table, basis, "zero, mutual", mean(0, 1, 1));
}

// Resistive earth can only increase the inductance. A lower value means that its formula fails.
bool is_faster_than_light(const PhaseData& data, const Tower& tower) {
  const PhaseData front = front_constants_of(tower);
  const std::vector<double> ground_mode(tower.phases, 1);
  return project(data.inductance, ground_mode) < project(front.inductance, ground_mode);
}

void add_modes(ResultTable& table, const Basis& basis, const PhaseData& data) {
  double number = 0;
  for (const LineMode& mode : line_modes(data.resistance, data.inductance, data.capacitance)) {
    const Complex series(mode.resistance, basis.omega() * mode.inductance);
    const Complex exponent = std::sqrt(series * Complex(0, basis.omega() * mode.capacitance));
    table.rows.push_back({basis.frequency, ++number, std::abs(series / exponent),
                          basis.omega() / exponent.imag() / 1e3,
                          20 * std::numbers::log10e * exponent.real() * basis.metres});
  }
}

}  // namespace

Tower find_tower(const Entry& document, const std::optional<Field>& line) {
  const Field root(document, "");
  Context context{root.find_real("frequency", Dimension::frequency, Sign::positive)};
  context.tables = document.find("tables");
  if (!root.find("components")) {
    if (line) line->refuse("the file is no scenario");
    return root.find("geometry") ? read_geometry(root, context) : Tower::read(root, std::nullopt);
  }
  std::vector<Field> lines = root["components"].members();
  std::erase_if(lines, [](const Field& each) { return each.entry().find("geometry") == nullptr; });
  std::vector<std::string_view> names;
  names.reserve(lines.size());
  for (const Field& each : lines) names.emplace_back(each.entry().key);
  if (lines.empty()) root["components"].lacks(R"(a line with a "geometry")");
  if (lines.size() > 1 && !line)
    root["components"].lacks(fmt::format("--line, to choose among {}", fmt::join(names, ", ")));
  return read_geometry(lines[line ? line->word(names) : 0], context);
}

std::vector<ResultTable> line_tables(const Tower& tower, std::span<const Field> frequencies,
                                     const std::optional<Field>& unit) {
  Basis basis{0, unit ? unit->text() : "km", 1e3};
  if (unit) {
    const std::optional<Quantity> length = try_unit(unit->text());
    if (!length || length->dimension != Dimension::length)
      unit->refuse("it must be a unit of length, such as mi");
    basis.metres = length->value.real();
  }
  ResultTable matrices = table_of("matrices", "Between the phases", "phases", basis);
  ResultTable sequences =
      table_of("sequences", tower.is_transposed ? "Sequences" : "Sequences, were it transposed",
               "sequence", basis);
  ResultTable modes{"modes",
                    "Modes",
                    {{"frequency_hz", "frequency", "Hz", ResultTable::significant},
                     {"mode", "", "mode"},
                     {"surge_impedance_ohm", "surge impedance", "ohm", 1},
                     {"speed_km_per_s", "speed", "km/s"},
                     {"attenuation_db_per_" + basis.unit, "attenuation", "dB/" + basis.unit, 5}}};
  for (std::size_t k = 0; k < std::max<std::size_t>(1, frequencies.size()); ++k) {
    basis.frequency =
        frequencies.empty() ? tower.frequency : frequencies[k].positive_in(Dimension::frequency);
    constexpr double highest = 1e8;  // Hz. Above it a tower is many wavelengths high, and radiates.
    if (basis.frequency > highest && !frequencies.empty())
      frequencies[k].refuse("the formulas end at 100 MHz");
    const PhaseData data = constants_of(tower, basis.frequency);
    if (!is_definite(data.inductance) || !is_passive(data.resistance) ||
        is_faster_than_light(data, tower)) {
      throw InputError(
          fmt::format("bewley line-constants: at {} the earth's formula fails; use carson",
                      format_quantity(basis.frequency, Dimension::frequency)));
    }
    for (std::size_t row = 0; row < tower.phases; ++row) {
      for (std::size_t column = row; column < tower.phases; ++column) {
        add_row(matrices, basis,
                phase_name(row, tower.phases) + '-' + phase_name(column, tower.phases),
                {data.resistance[row][column], data.inductance[row][column],
                 data.capacitance[row][column]});
      }
    }
    add_sequences(sequences, basis, data);
    add_modes(modes, basis, data);
  }
  if (tower.phases == 1) return {std::move(matrices), std::move(modes)};
  return {std::move(matrices), std::move(sequences), std::move(modes)};
}

}  // namespace bewley
