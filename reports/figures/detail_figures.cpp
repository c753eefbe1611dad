#include "reports/figures/detail_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/signal/dwt.hpp"
#include "locators/waves/wave_analysis.hpp"
#include "records/base/error.hpp"

namespace bewley {
namespace {

Measurand measurand_to_draw(Terminal& terminal, std::optional<Measurand> only) {
  for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    if (measurand == only.value_or(measurand) && terminal.signals(measurand) != nullptr)
      return measurand;
  }
  throw InputError(fmt::format("{}: the record has no {} of one phase or three",
                               terminal.record().name,
                               only ? measurand_name(*only) : "voltages or currents"));
}

// The outputs at which the filter reaches beyond the record's start are left out.
Record detail_of(const Record& phases, const Modes& modes, std::span<const double> filter,
                 double interval) {
  const std::size_t first = filter.size() - 1;
  Record detail{"", {phases.time.begin() + static_cast<std::ptrdiff_t>(first), phases.time.end()}};
  const double delay = delay_of(filter) * interval;
  for (double& time : detail.time) time -= delay;
  for (std::size_t k = 0; k < modes.aerial.size(); ++k) {
    detail.channels.push_back({modes.aerial.size() == 1 ? ""
                               : k == 0                 ? "alpha mode"
                                                        : "beta mode",
                               phases.channels[0].unit,
                               convolve(modes.aerial[k], filter, static_cast<std::ptrdiff_t>(first),
                                        detail.time.size())});
  }
  return detail;
}

}  // namespace

double delay_of(std::span<const double> filter) {
  double step_response = 0;
  double moment = 0;
  double energy = 0;
  for (std::size_t k = 0; k < filter.size(); ++k) {
    step_response += filter[k];
    moment += static_cast<double>(k) * step_response * step_response;
    energy += step_response * step_response;
  }
  return moment / energy + 0.5;
}

std::vector<Figure> detail_figures(const Record& record, std::optional<Measurand> only,
                                   const Wavelet& wavelet, int levels, TimeWindow window) {
  Terminal terminal = Terminal::of_any_line(record);
  const Measurand measurand = measurand_to_draw(terminal, only);
  const std::optional<double> interval = terminal.interval();
  if (!interval)
    throw InputError(record.name + ": a wavelet transform needs evenly spaced samples");
  if ((wavelet.low.size() << levels) > record.time.size())
    throw InputError(fmt::format("{}: the record is too short for level {}", record.name, levels));
  Record phases{"", record.time};
  for (const std::vector<double>& values : terminal.phases(measurand)) {
    phases.channels.push_back(
        {fmt::format("phase {}", "ABC"[phases.channels.size()]),
         terminal.signals(measurand)->has_units ? measurand_unit(measurand) : "", values});
  }
  WaveAnalysis waves(terminal);
  if (!window.from && !window.to && waves.unusable_reason().empty()) {
    constexpr double round_trip = 1.5e-3;  // s, on a line of 220 km.
    if (const std::optional<double> arrival = waves.first_arrival())
      window = {*arrival - round_trip / 15, *arrival + round_trip};
  }
  std::vector<Figure> panels = record_figures({&phases, 1}, window);
  const double time_unit = time_unit_of({&phases, 1}, window).size;
  for (int level = 1; level <= levels; ++level) {
    const Record detail =
        detail_of(phases, *waves.modes(measurand), wavelet.detail_filter(level), *interval);
    Figure& panel = panels.emplace_back(record_figures({&detail, 1}, window).at(0));
    const double rescale = time_unit_of({&detail, 1}, window).size / time_unit;
    for (Series& series : panel.series) {
      for (double& time : series.x) time *= rescale;
      if (level > 1) series.name.clear();
    }
    panel.x = panels[0].x;
    panel.y.label =
        fmt::format("Detail {}{}", level,
                    panel.y.label.substr(std::min(panel.y.label.find(" ("), panel.y.label.size())));
    panel.height = 0.028;
  }
  return panels;
}

}  // namespace bewley
