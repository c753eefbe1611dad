#include "reports/calibration/calibration_report.hpp"

#include <fmt/format.h>

#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

using enum Calibration::Quantity;

// Shares, 95 %. The values change this much from day to day, so a tolerance is never smaller.
constexpr double of_positive = 0.01;  // With the conductors' temperature and sag.
constexpr double of_zero = 0.05;      // With the moisture of the earth.
constexpr double of_shunt = 0.02;
constexpr double of_voltage_ratio = 0.005;
constexpr double of_current_ratio = 0.01;  // From load to fault current.
constexpr double of_wave_speed = 0.0005;

void put(Entry& map, const std::string& key, const std::string& text) {
  map.put(Entry::scalar(key, text));
}

std::string impedance_text(double resistance, double inductance, double omega) {
  return fmt::format("{:.6g}{:+.6g}j ohm/km", resistance * kilometre,
                     omega * inductance * kilometre);
}

std::string capacitance_text(double capacitance) {
  return fmt::format("{:.6g} nF/km", capacitance * 1e9 * kilometre);
}

template <class Text>
Entry matrix_entry(const std::string& key, const Text& text) {
  Entry matrix{Entry::Kind::list, key};
  for (std::size_t row = 0; row < 3; ++row) {
    Entry& items = matrix.children.emplace_back(Entry{Entry::Kind::list});
    for (std::size_t k = 0; k <= row; ++k)
      items.children.push_back(Entry::scalar("", text(row, k)));
  }
  return matrix;
}

// A constant that the file lacked is written only if it has been measured.
void put_constants(Entry& map, const LineData& given, const LineData& line,
                   const Calibration& found) {
  const double omega = full_turn * line.frequency.value();
  if (found.has_measured({r1, x1, b1, r0, x0, b0})) {
    for (const std::string_view key : line_data_keys) {
      if (key.size() <= 2) map.erase(key);
    }
    for (const std::string_view key : {"geometry", "circuit", "equivalent_pi"}) map.erase(key);
    if (const std::optional<PhaseData>& phases = line.untransposed) {
      map.put(matrix_entry("z", [&](std::size_t row, std::size_t k) {
        return impedance_text(phases->resistance[row][k], phases->inductance[row][k], omega);
      }));
      map.put(matrix_entry("c", [&](std::size_t row, std::size_t k) {
        return capacitance_text(phases->capacitance[row][k]);
      }));
    } else {
      put(map, "z1",
          impedance_text(line.positive.resistance.value(), line.positive.inductance.value(),
                         omega));
      if (given.zero.inductance || found.has_measured({x0}))
        put(map, "z0",
            impedance_text(line.zero.resistance.value(), line.zero.inductance.value(), omega));
      if (given.positive.capacitance || found.has_measured({b1}))
        put(map, "c1", capacitance_text(line.positive.capacitance.value()));
      if (given.zero.capacitance || found.has_measured({b0}))
        put(map, "c0", capacitance_text(line.zero.capacitance.value()));
    }
  }
  if (!found.has_measured({travel_time})) return;
  map.erase("wave_speed");
  put(map, "travel_time",
      fmt::format("{:.3f} us", 1e6 * line.length / line.stated_wave_speed.value()));
}

void put_tolerances(Entry& document, const LineData& given, const Calibration& found) {
  const Entry* const stated = document.find("tolerances");
  Entry tolerances = stated != nullptr && stated->kind == Entry::Kind::map
                         ? *stated
                         : Entry{Entry::Kind::map, "tolerances"};
  const auto narrow = [&](const char* key, bool is_measured, double uncertainty, double variation) {
    if (is_measured)
      put(tolerances, key,
          fmt::format("{:.2g} %", 100 * std::min(std::hypot(uncertainty, variation), 0.9)));
  };
  narrow("z1", found.has_measured({x1}), found.impedance_uncertainty(false), of_positive);
  narrow("z0", found.has_measured({x0}), found.impedance_uncertainty(true), of_zero);
  narrow("b1", found.has_measured({b1}), found.values[b1].uncertainty, of_shunt);
  // The uncertainty is that of the two ends against each other, and each end gets its share.
  narrow("vt_ratio", found.has_measured({vt_ratio}),
         found.values[vt_ratio].uncertainty / std::numbers::sqrt2, of_voltage_ratio);
  narrow("ct_ratio", found.has_measured({ct_ratio}),
         found.values[ct_ratio].uncertainty / std::numbers::sqrt2, of_current_ratio);
  narrow("wave_speed", found.has_measured({travel_time}), found.values[travel_time].uncertainty,
         of_wave_speed);
  if (found.has_measured({travel_time})) {
    Tolerances least;
    least.calibrate();
    put(tolerances, "clocks",
        fmt::format("{:.2g} us",
                    1e6 * std::clamp(found.clock_uncertainty, least.clocks,
                                     std::max(least.clocks, given.tolerances.clocks))));
  }
  if (!tolerances.children.empty()) document.put(std::move(tolerances));
}

}  // namespace

ResultTable calibration_table(const Calibration& calibration) {
  const LineData& line = calibration.before;
  const double omega = full_turn * line.frequency.value();
  const auto whole = [&line](const std::optional<double>& value, double factor) {
    return value.value() * line.length * factor;
  };
  const std::array<std::tuple<const char*, const char*, double>, Calibration::quantities> stated{
      {{"r1", "ohm", whole(line.positive.resistance, 1)},
       {"x1", "ohm", whole(line.positive.inductance, omega)},
       {"b1", "uS", whole(line.positive.capacitance, omega * 1e6)},
       {"r0", "ohm", whole(line.zero.resistance, 1)},
       {"x0", "ohm", whole(line.zero.inductance, omega)},
       {"b0", "uS", whole(line.zero.capacitance, omega * 1e6)},
       {"remote_vt_correction", "", line.recorders[1].vt_correction},
       {"remote_ct_correction", "", line.recorders[1].ct_correction},
       {"travel_time", "us", 1e6 * line.length / WaveSpeed::of(line).value}}};
  constexpr int digits = ResultTable::significant;
  ResultTable table{"values",
                    "",
                    {{"quantity", "quantity"},
                     {"unit", "unit"},
                     {"before", "before", "", digits},
                     {"after", "after", "", digits},
                     {"uncertainty", "+-", "95 %", digits},
                     {"change_percent", "change", "%", 2},
                     {"uncertainty_percent", "+-", "%", 2},
                     {"source", "from"}}};
  for (std::size_t k = 0; k < Calibration::quantities; ++k) {
    const auto& [name, unit, before] = stated.at(k);
    const auto [factor, uncertainty, is_measured] = calibration.values.at(k);
    table.rows.push_back({name, unit, before, before * factor,
                          round_to_digits(before * factor * uncertainty, 2), 100 * (factor - 1),
                          100 * uncertainty, is_measured ? "records" : "line file"});
  }
  return table;
}

Entry calibrated_line_file(Entry document, const LineData& given, const Calibration& calibration) {
  const LineData& line = calibration.after;
  Entry* const sections = document.find("sections");
  if (sections == nullptr || sections->children.empty()) {
    // The tower is no longer named, so its coupling must be stated.
    if (const std::optional<ParallelCircuit>& parallel = layout_of(given).parallel;
        parallel && document.find("z0m") == nullptr) {
      const Complex mutual = ParallelPhasors::mutual_impedance(*parallel, line.frequency.value());
      put(document, "z0m", impedance_text(mutual.real(), mutual.imag(), 1));
    }
    put_constants(document, given, line, calibration);
  } else {
    for (std::size_t k = 0; k < sections->children.size(); ++k) {
      put_constants(sections->children[k], given.sections.empty() ? given : given.sections[k],
                    line.sections.empty() ? line : line.sections[k], calibration);
    }
  }
  if (document.find("frequency") == nullptr)
    put(document, "frequency", fmt::format("{:g} Hz", line.frequency.value()));
  for (const auto& [key, quantity, before] :
       {std::tuple("remote_vt_correction", vt_ratio, given.recorders[1].vt_correction),
        {"remote_ct_correction", ct_ratio, given.recorders[1].ct_correction}}) {
    if (calibration.has_measured({quantity}))
      put(document, key, fmt::format("{:.5f}", before * calibration.values.at(quantity).factor));
  }
  put_tolerances(document, given, calibration);
  return document;
}

}  // namespace bewley
