#include "reports/location/fit_figures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/result/reconstruction.hpp"
#include "locators/terminal/channel_sets.hpp"
#include "records/base/array_operations.hpp"
#include "reports/figures/record_figures.hpp"

namespace bewley {
namespace {

Traces traces_of(const Reconstruction::Waveforms& waveforms, const std::string& role) {
  const std::string base = measurand_unit(waveforms.measurand);
  double peak = 0;
  for (const std::vector<double>& phase : waveforms.recorded)
    peak = std::max(peak, extent_of(phase).peak());
  const DisplayUnit unit = DisplayUnit::suiting(base, peak);
  Traces traces{
      fmt::format("{}: recorded and fitted {}", role, measurand_name(waveforms.measurand)),
      role + " fit", unit.label(quantity_in(base))};
  for (const double time : waveforms.time) traces.milliseconds.push_back(time * 1e3);
  for (const bool is_fitted : {false, true}) {
    for (char phase = 'A';
         const std::vector<double>& values : is_fitted ? waveforms.fitted : waveforms.recorded) {
      Traces::Curve curve{fmt::format("{}{}", phase++, is_fitted ? " fitted" : ""), values,
                          is_fitted};
      for (double& value : curve.values) value /= unit.size;
      traces.curves.push_back(std::move(curve));
    }
  }
  return traces;
}

Figure profile_figure(const std::vector<Reconstruction::Place>& profile, const Location& location) {
  constexpr double interval_limit = 2;
  const double length = location.line_length / 1e3;
  Figure figure{
      "Misfit along the line",
      {fmt::format("Distance from {} (km)", location.ends[0].name), false, false, 0, length},
      {"Misfit (standard deviations)", false, false, 0},
      {{"best fit at this place"},
       {"two standard deviations",
        Series::Style::dashed,
        1,
        {0, length},
        {interval_limit, interval_limit}}}};
  for (const auto& [distance, misfit] : profile) figure.series[0].add(distance / 1e3, misfit);
  return figure;
}

}  // namespace

void add_fit(Page& page, const Location& location, const Estimate& estimate) {
  if (!estimate.reconstruct) return;
  const Reconstruction reconstruction = estimate.reconstruct();
  page.add_heading("Fitted simulation");
  page.add_paragraph(fmt::format("{}: {}. The dashed curves are the best simulation.",
                                 estimate.method, estimate.reason));
  for (const Reconstruction::Waveforms& waveforms : reconstruction.waveforms)
    page.add(traces_of(waveforms, location.ends.at(waveforms.end).role));
  if (reconstruction.profile.empty()) return;
  page.add_paragraph(
      "For the misfit along the line, the fault is held at each place, and everything else is "
      "fitted again. A second minimum below the dashed line is a rival place.");
  page.add(profile_figure(reconstruction.profile, location));
}

}  // namespace bewley
