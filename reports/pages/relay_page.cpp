#include "reports/pages/relay_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/pages/page.hpp"

namespace bewley {
namespace {

constexpr std::size_t most_relays_drawn = 24;
constexpr std::size_t line_colour = 7;

// What a relay sees of the faults of one table.
struct FaultReadings {
  std::string name;
  const ResultTable* table;

  [[nodiscard]] double number(std::size_t row, std::string_view key) const {
    const auto* const value = std::get_if<double>(&table->rows[row][table->find(key).value()]);
    return value == nullptr ? std::nan("") : *value;
  }
  [[nodiscard]] const std::string& text(std::size_t row, std::string_view key) const {
    return std::get<std::string>(table->rows[row][table->find(key).value()]);
  }
};

std::vector<FaultReadings> fault_readings(std::span<const ResultTable> tables,
                                          const std::string& network, const SetRelay& set) {
  std::vector<FaultReadings> all;
  for (const ResultTable& table : tables) {
    FaultReadings seen{"", &table};
    if (table.name != "faults" || table.rows.empty() || seen.text(0, "network") != network ||
        seen.text(0, "relay") != set.relay.name)
      continue;
    const double resistance = seen.number(0, "resistance_ohm");
    seen.name =
        seen.text(0, "kind") + (resistance > 0 ? fmt::format(", {:g} ohm", resistance) : "");
    all.push_back(std::move(seen));
  }
  return all;
}

Figure rx_plane(const RelayNetwork& network, const SetRelay& set,
                std::span<const FaultReadings> seen) {
  Figure figure{"R-X plane, in primary values", {"R (ohm)"}, {"X (ohm)"}, {}, true};
  const Complex own = set.line->positive;
  Complex least;
  Complex most = own;
  for (std::size_t k = 0; k < set.plan.zones.size(); ++k) {
    const Zone& zone = set.plan.zones.at(k);
    Series& series =
        figure.series.emplace_back(Series{fmt::format("zone {}, {:g} s", k + 1, zone.time), {}, k});
    for (const Complex point : outline(zone, set.relay.characteristic)) {
      series.add(point.real(), point.imag());
      least = {std::min(least.real(), point.real()), std::min(least.imag(), point.imag())};
      most = {std::max(most.real(), point.real()), std::max(most.imag(), point.imag())};
    }
  }
  Series next{"next lines", Series::Style::dashed, line_colour};
  for (const Grid::Line* const line : network.grid().lines_at(set.line->beyond(set.bus), {set.bus}))
    next.add_segment(own.real(), own.imag(), (own + line->positive).real(),
                     (own + line->positive).imag());
  for (std::size_t k = 0; k < seen.size(); ++k) {
    Series& series =
        figure.series.emplace_back(Series{seen[k].name, Series::Style::points, 3 + k % 4});
    for (std::size_t row = 0; row < seen[k].table->rows.size(); ++row)
      series.add(seen[k].number(row, "r_primary_ohm"), seen[k].number(row, "x_primary_ohm"));
  }
  figure.series.push_back({set.line->name, {}, line_colour, {0, own.real()}, {0, own.imag()}});
  if (!next.x.empty()) figure.series.push_back(std::move(next));
  const double half = 0.56 * std::max((most - least).real(), (most - least).imag());
  const Complex middle = (least + most) / 2.0;
  figure.x.least = middle.real() - half;
  figure.x.most = middle.real() + half;
  figure.y.least = middle.imag() - half;
  figure.y.most = middle.imag() + half;
  return figure;
}

// Adds the tripping times along `line`, which begins at `start` m on the chart. `before` is the
// impedance between the relay and that line.
void add_times(Series& series, const SetRelay& set, const Grid::Line& line, double start,
               Complex before) {
  constexpr int steps = 1000;
  for (int k = 0; k <= steps; ++k) {
    const double share = std::max(1e-6, static_cast<double>(k) / steps);
    const auto zone =
        tripping_zone(set.plan.zones, before + share * line.positive, set.relay.characteristic);
    const double time = zone ? set.plan.zones.at(*zone).time : std::nan("");
    const double at = (start + share * line.length) / 1e3;
    const bool is_same =
        k > 0 && (time == series.y.back() || (std::isnan(time) && std::isnan(series.y.back())));
    if (is_same && k < steps) continue;
    if (!series.y.empty()) series.add(at, double{series.y.back()});
    series.add(at, time);
  }
}

Figure time_chart(const RelayNetwork& network, const SetRelay& set, const Grid::Line* next,
                  std::span<const FaultReadings> seen) {
  const std::string& far = set.line->beyond(set.bus);
  Figure figure{
      "Time against distance: " + set.line->name + (next == nullptr ? "" : ", then " + next->name),
      {fmt::format("Distance from {} (km); {} is at {:g}", set.bus, far, set.line->length / 1e3)},
      {"Tripping time (s)"}};
  Series own{"this relay, without infeed"};
  add_times(own, set, *set.line, 0, 0);
  if (next != nullptr) add_times(own, set, *next, set.line->length, set.line->positive);
  figure.series.push_back(std::move(own));
  if (next != nullptr)
    add_times(figure.series.emplace_back(Series{"the relay at " + far, Series::Style::dashed, 1}),
              network.relay_at(*next, far), *next, set.line->length, 0);
  for (std::size_t k = 0; k < seen.size(); ++k) {
    Series& series =
        figure.series.emplace_back(Series{seen[k].name, Series::Style::points, 3 + k % 4});
    for (std::size_t row = 0; row < seen[k].table->rows.size(); ++row) {
      const std::string& line = seen[k].text(row, "line");
      const double share = seen[k].number(row, "position_percent") / 100;
      if (line == set.line->name)
        series.add(share * set.line->length / 1e3, seen[k].number(row, "time_s"));
      if (next != nullptr && line == next->name)
        series.add((set.line->length + share * next->length) / 1e3, seen[k].number(row, "time_s"));
    }
  }
  double longest = 0.1;
  for (const Series& series : figure.series) {
    for (const double time : series.y) longest = std::fmax(longest, time);
  }
  figure.y.least = -0.05 * longest;
  figure.y.most = 1.05 * longest;
  figure.x.least = 0;
  figure.x.most = (set.line->length + (next == nullptr ? 0 : next->length)) / 1e3;
  return figure;
}

}  // namespace

std::string relay_page(std::span<const NamedNetwork> networks, std::span<const Reference> chosen,
                       std::span<const ResultTable> tables) {
  Page page("Distance relays: " + networks[0].name +
            (networks.size() > 1 ? " and " + networks[1].name : ""));
  for (const auto& [name, network] : networks) {
    std::vector<SetRelay> relays = network->chosen_relays(chosen);
    if (relays.empty()) relays = network->all_relays();
    if (relays.size() > most_relays_drawn) {
      page.add_paragraph(
          fmt::format("Of the {} relays in {}, the first {} are drawn; --relay picks others.",
                      relays.size(), name, most_relays_drawn));
    }
    for (const SetRelay& set :
         std::span(relays).first(std::min(relays.size(), most_relays_drawn))) {
      page.add_heading(set.relay.name + " (" + name + ')');
      const std::vector<FaultReadings> seen = fault_readings(tables, name, set);
      page.add(rx_plane(*network, set, seen));
      page.add(time_chart(*network, set, set.plan.shortest_next, seen));
      if (set.plan.longest_next != set.plan.shortest_next)
        page.add(time_chart(*network, set, set.plan.longest_next, seen));
    }
  }
  page.add_heading("Tables");
  for (const ResultTable& table : tables) page.add(table.title, table.text());
  return page.html();
}

}  // namespace bewley
