#include "simulation/cases/raw_transformer.hpp"

#include <fmt/format.h>

namespace bewley {
namespace {

struct Winding {
  std::size_t bus = 0;
  double nominal = 1;  ///< Its nominal voltage, in per unit of the bus.
  double ratio = 1;
  double angle = 0;
  double rating = 0;
};

Winding read_winding(const DataRow& heading, std::size_t number, const DataRow& row, int revision,
                     PowerCase& data) {
  Winding winding{data.find_bus(
      std::abs(heading.whole(number, "the bus", -highest_bus_number, highest_bus_number)),
      heading.place_of(number))};
  const std::int64_t unit = heading.whole(4, "CW", 1, 3, 1);
  const double kilovolts = data.buses[winding.bus].base_voltage / 1e3;
  const double nominal = row.number(1, "NOMV", 0);
  if (kilovolts == 0 && (unit == 2 || (unit == 3 && nominal > 0)))
    heading.refuse(4, "CW",
                   fmt::format("bus {} has no base voltage", data.buses[winding.bus].label));
  if (nominal > 0 && kilovolts > 0) winding.nominal = nominal / kilovolts;
  winding.ratio = unit == 2 ? row.positive(0, "WINDV", kilovolts) / kilovolts
                            : row.positive(0, "WINDV", 1) * (unit == 3 ? winding.nominal : 1);
  winding.angle = row.number(2, "ANG", 0) * degree;
  winding.rating = row.number(3, "the rating", 0) * 1e6 / data.base_power;
  if (row.number(revision == 33 ? 6 : 15, "COD", 0) > 0)
    ++data.omissions["tap changers' controls; the taps stay where they are"];
  if (row.number(revision == 33 ? 13 : revision == 34 ? 22 : 23, "TAB", 0) > 0)
    data.warnings.push_back(fmt::format(
        "the impedance correction of the transformer on line {} is left out", heading.place.line));
  return winding;
}

// For the pair of windings with this number, in per unit of the system's base.
Complex read_impedance(const DataRow& heading, const DataRow& row, std::size_t pair,
                       double base_power) {
  const std::int64_t unit = heading.whole(5, "CZ", 1, 3, 1);
  Complex impedance(row.number(3 * pair, "R", 0), row.number(3 * pair + 1, "X"));
  if (unit == 1) return impedance;
  const double own_base = row.positive(3 * pair + 2, "SBASE", base_power / 1e6) * 1e6;
  if (unit == 3) {  // The load loss in watts, and the size of the impedance.
    const double resistance = impedance.real() / own_base;
    if (std::abs(resistance) > impedance.imag())
      row.refuse(3 * pair, "the load loss", "that is more than the whole impedance");
    impedance = {resistance,
                 std::sqrt(impedance.imag() * impedance.imag() - resistance * resistance)};
  }
  return impedance * base_power / own_base;
}

Complex read_magnetising(const DataRow& heading, const DataRow& impedances, const Winding& first,
                         double base_power) {
  const Complex given(heading.number(7, "MAG1", 0), heading.number(8, "MAG2", 0));
  if (heading.whole(6, "CM", 1, 2, 1) == 1) return given;
  // The no-load loss in watts, and the exciting current on the winding's own base.
  const double conductance = given.real() / base_power;
  const double size =
      given.imag() * impedances.positive(2, "SBASE", base_power / 1e6) * 1e6 / base_power;
  return Complex(conductance, -std::sqrt(std::max(0.0, size * size - conductance * conductance))) /
         (first.nominal * first.nominal);
}

// A part that cancels must be exactly zero, and not what rounding leaves of it.
Complex star_arm(const std::array<Complex, 3>& pairs, std::size_t winding) {
  const Complex sum = pairs[0] + pairs[1] + pairs[2];
  const Complex arm = sum / 2.0 - pairs.at((winding + 1) % 3);
  const auto rounded = [&sum](double part) {
    constexpr double rounding = 1e-12;
    return std::abs(part) < rounding * std::abs(sum) ? 0 : part;
  };
  return {rounded(arm.real()), rounded(arm.imag())};
}

void add_star(const std::vector<Winding>& windings, std::span<const DataRow> rows,
              std::int64_t status, PowerCase& data) {
  std::array<Complex, 3> pairs;
  for (std::size_t k = 0; k < 3; ++k)
    pairs.at(k) = read_impedance(rows[0], rows[1], k, data.base_power);
  const auto label = [&](std::size_t k) { return data.buses[windings[k].bus].label; };
  std::string name = fmt::format("star_{}_{}_{}", label(0), label(1), label(2));
  while (std::ranges::count(data.buses, name, &PowerCase::Bus::label) > 0) name += 'b';
  data.buses.push_back({.label = name,
                        .base_voltage = data.buses[windings[0].bus].base_voltage,
                        .stored_voltage = std::polar(std::max(0.5, rows[1].number(9, "VMSTAR", 1)),
                                                     rows[1].number(10, "ANSTAR", 0) * degree),
                        .place = rows[0].place});
  constexpr std::array<std::int64_t, 3> status_without{4, 2, 3};
  for (std::size_t k = 0; k < 3; ++k) {
    if (status == status_without.at(k)) continue;
    data.branches.push_back({.from = windings[k].bus,
                             .to = data.buses.size() - 1,
                             .impedance = star_arm(pairs, k),
                             .is_transformer = true,
                             .ratio = windings[k].ratio,
                             .shift = windings[k].angle,
                             .rating = windings[k].rating,
                             .is_star_arm = true});
  }
}

}  // namespace

void add_raw_transformer(std::span<const DataRow> rows, int revision, PowerCase& data) {
  const DataRow& heading = rows[0];
  const std::int64_t status = heading.whole(11, "STAT", 0, 4, 1);
  if (status == 0) {
    ++data.omissions["transformers out of service"];
    return;
  }
  std::vector<Winding> windings;
  for (std::size_t k = 2; k < rows.size(); ++k)
    windings.push_back(read_winding(heading, k - 2, rows[k], revision, data));
  const Winding& first = windings[0];
  const Winding& second = windings[1];
  if (first.bus == second.bus) heading.refuse(1, "J", "so is I");
  if (const Complex admittance = read_magnetising(heading, rows[1], first, data.base_power);
      admittance != 0.0 && status != 4)
    data.shunts.push_back({first.bus, admittance});
  if (windings.size() == 3) return add_star(windings, rows, status, data);
  data.branches.push_back({.from = first.bus,
                           .to = second.bus,
                           .impedance = read_impedance(heading, rows[1], 0, data.base_power) *
                                        second.ratio * second.ratio,
                           .is_transformer = true,
                           .ratio = first.ratio / second.ratio,
                           .shift = first.angle,
                           .rating = first.rating,
                           .vector_group = heading.text(20)});
}

}  // namespace bewley
