#include "reports/figures/record_figures.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/quantity_table.hpp"
#include "records/input/units.hpp"
#include "reports/figures/thinning.hpp"

namespace bewley {
namespace {

constexpr std::size_t bins = 4000;  // Two per dot, on a page's width at 300 dots per inch.

// With one sample beyond each end, so that the curve reaches the frame.
Series series_of(const Record& record, const Channel& channel, double from, double to) {
  const std::vector<double>& time = record.time;
  const auto first = static_cast<std::size_t>(std::ranges::upper_bound(time, from) - time.begin());
  const auto last = static_cast<std::size_t>(std::ranges::lower_bound(time, to) - time.begin());
  std::vector<std::size_t> kept;
  add_envelope_samples(channel.values, first - std::min<std::size_t>(first, 1),
                       std::min(last + 1, time.size()), bins, kept);
  Series series{channel.name};
  for (const std::size_t k : kept) series.add(time[k], channel.values[k]);
  return series;
}

void choose_units(Figure& panel, const DisplayUnit& time, double from, double to) {
  double largest = 0;
  for (const Series& series : panel.series) {
    for (const double value : series.y) largest = std::fmax(largest, std::abs(value));
  }
  const DisplayUnit unit = DisplayUnit::suiting(panel.y.label, largest);
  for (Series& series : panel.series) {
    for (double& value : series.x) value /= time.size;
    for (double& value : series.y) value /= unit.size;
  }
  panel.y.label = unit.label(quantity_in(panel.y.label));
  panel.x = {time.label("Time"), false, false, from / time.size, to / time.size};
  if (largest == 0) panel.y = {panel.y.label, false, false, -1, 1};
}

std::pair<double, double> times_to_draw(std::span<const Record> records, TimeWindow window) {
  double start = HUGE_VAL;
  double end = -HUGE_VAL;
  for (const Record& record : records) {
    start = std::min(start, record.time.front());
    end = std::max(end, record.time.back());
  }
  const double from = std::max(start, window.from.value_or(start));
  const double to = std::min(end, window.to.value_or(end));
  if (!(from < to)) {
    throw InputError("bewley plot: that leaves nothing to draw; the samples are from " +
                     format_quantity(start, Dimension::time) + " to " +
                     format_quantity(end, Dimension::time));
  }
  return {from, to};
}

}  // namespace

std::string quantity_in(const std::string& unit) {
  return unit == "V"   ? "Voltage"
         : unit == "A" ? "Current"
         : unit == "W" ? "Power"
         : unit == "J" ? "Energy"
                       : "Value";
}

DisplayUnit time_unit_of(std::span<const Record> records, TimeWindow window) {
  const auto [from, to] = times_to_draw(records, window);
  return DisplayUnit::suiting("s", std::max(std::abs(from), std::abs(to)));
}

std::vector<Figure> record_figures(std::span<const Record> records, TimeWindow window) {
  const auto [from, to] = times_to_draw(records, window);
  std::vector<Figure> panels;
  for (const Record& record : records) {
    for (const Channel& channel : record.channels) {
      auto panel =
          std::ranges::find(panels, channel.unit, [](const Figure& each) { return each.y.label; });
      if (panel == panels.end()) panel = panels.insert(panel, Figure{"", {}, {channel.unit}});
      Series& series = panel->series.emplace_back(series_of(record, channel, from, to));
      series.colour = panel->series.size() - 1;
      if (records.size() > 1) series.name.insert(0, record.name + ' ');
    }
  }
  const DisplayUnit time = time_unit_of(records, window);
  for (Figure& panel : panels) choose_units(panel, time, from, to);
  return panels;
}

bool is_scan(const std::filesystem::path& path) {
  std::string start(256, '\0');
  std::ifstream(path).read(start.data(), std::ssize(start));
  std::erase(start, '\0');  // The file may be UTF-16.
  return extension_of(path) == ".csv" &&
         lower_case(start).find("magnitude_db") != std::string::npos;
}

std::vector<Figure> scan_figures(std::span<const std::string> paths) {
  std::vector<Figure> panels{{"", {}, {"Magnitude (dB)"}},
                             {"", {"Frequency (Hz)", true}, {"Phase (°)"}}};
  for (const std::string& path : paths) {
    QuantityTable table(read_table_file(path), {"frequency_hz"});
    if (table.rows() < 2) throw InputError(path + ": a scan needs two frequencies to be drawn");
    const std::string name = paths.size() > 1 ? std::filesystem::path(path).stem().string() : "";
    Series& size = panels[0].series.emplace_back(Series{name, {}, panels[0].series.size()});
    Series& phase = panels[1].series.emplace_back(Series{"", {}, size.colour});
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const auto number = [&](const char* column) {
        return table.number(row, table.need(column)).value_or(std::nan(""));
      };
      const double frequency = number("frequency_hz");
      if (!(frequency > 0)) continue;
      size.add(frequency, number("magnitude_db"));
      // The curve is broken where the angle wraps around.
      if (!phase.y.empty() && std::abs(number("phase_deg") - phase.y.back()) > 270)
        phase.add(frequency, std::nan(""));
      phase.add(frequency, number("phase_deg"));
      panels[1].x.least = std::min(frequency, panels[1].x.least.value_or(frequency));
      panels[1].x.most = std::max(frequency, panels[1].x.most.value_or(frequency));
    }
  }
  return panels;
}

}  // namespace bewley
