#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "locators/observation/observation.hpp"
#include "locators/signal/dwt.hpp"
#include "records/base/constants.hpp"
#include "reports/figures/detail_figures.hpp"
#include "reports/figures/record_figures.hpp"
#include "reports/figures/thinning.hpp"
#include "reports/location/fit_figures.hpp"
#include "reports/location/lattice_figure.hpp"
#include "reports/location/timeline_figure.hpp"
#include "reports/pages/page.hpp"

namespace bewley {
namespace {

// Around the fault, this many samples are all drawn. Elsewhere only the peaks are.
constexpr std::size_t full_rate_samples = 20000;
constexpr std::size_t bins = 1000;
constexpr std::array measurands{Measurand::voltage, Measurand::current, Measurand::wave};

Figure interval_figure(const Location& location, bool is_close) {
  Figure figure{is_close ? "Round the answer" : "Along the line",
                {fmt::format("Distance from {} (km)", location.ends[0].name)},
                {"", false, true}};
  figure.series = {{"located", Series::Style::marks, 0},
                   {"candidate", Series::Style::marks, 4},
                   {"95 % interval", Series::Style::line, 0},
                   {"", Series::Style::line, 4}};
  const auto add = [&figure](const std::string& name, const Estimate& estimate) {
    const std::vector<double> places =
        estimate.distance ? std::vector{*estimate.distance} : estimate.candidates;
    const auto row = static_cast<double>(figure.y.names.size());
    const std::size_t kind = estimate.distance ? 0 : 1;
    const double half = estimate.uncertainty.value_or(0);
    for (const double place : places) {
      figure.series[kind].add(place / 1e3, row);
      figure.series[2 + kind].add_segment((place - half) / 1e3, row, (place + half) / 1e3, row);
    }
    if (!places.empty()) figure.y.names.push_back(name);
  };
  if (location.estimates.size() > 1) add("the answer", location.answer);
  for (const Estimate& estimate : location.estimates) add(estimate.method, estimate);
  std::erase_if(figure.series, [](const Series& series) { return series.x.empty(); });
  const double reach =
      is_close ? 6 * location.answer.uncertainty.value_or(0) : location.line_length;
  figure.x.least = std::max(0.0, location.answer.distance.value_or(0) - reach) / 1e3;
  figure.x.most =
      std::min(location.line_length, location.answer.distance.value_or(0) + reach) / 1e3;
  return figure;
}

// `end` has its times in this terminal's record, and a role that names the record.
Traces waveforms(Terminal& terminal, Measurand measurand, const Location::End& end) {
  const std::vector<double>& time = terminal.record().time;
  const Signals& signals = *terminal.signals(measurand);
  const PhaseSamples& phases = terminal.phases(measurand);
  const auto event = static_cast<std::size_t>(
      std::ranges::lower_bound(time, end.inception.value_or(time[0])) - time.begin());
  const std::size_t last =
      std::min(time.size(), std::max(event, full_rate_samples / 4) + full_rate_samples * 3 / 4);
  const std::size_t first = last - std::min(last, full_rate_samples);
  std::vector<std::size_t> kept(last - first);
  std::iota(kept.begin(), kept.end(), first);
  for (const std::vector<double>& phase : phases) {
    add_envelope_samples(phase, 0, first, bins, kept);
    add_envelope_samples(phase, last, time.size(), bins, kept);
  }
  std::ranges::sort(kept);
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  const std::string base = measurand_unit(measurand);
  const DisplayUnit unit = DisplayUnit::suiting(signals.has_units ? base : "", signals.peak);
  Traces traces{end.role + ": " + signals.label, end.role, unit.label(quantity_in(base))};
  for (const std::size_t k : kept) traces.milliseconds.push_back(time[k] * 1e3);
  for (std::size_t phase = 0; phase < phases.size(); ++phase) {
    Traces::Curve& curve =
        traces.curves.emplace_back(Traces::Curve{std::string("ABC").substr(phase, 1)});
    for (const std::size_t k : kept) curve.values.push_back(phases[phase][k] / unit.size);
  }
  if (end.inception) traces.marks.emplace_back("begins", *end.inception * 1e3);
  if (end.clearing) traces.marks.emplace_back("cleared", *end.clearing * 1e3);
  return traces;
}

// Each of an end's two records has its own time axis. The first wave marks the fault in the record
// of the waves.
Location::End marked_in(const Terminal& terminal, End& end, Location::End found) {
  if (!end.has_oscillography()) return found;
  const bool is_of_waves = &terminal == &end.terminal();
  found.role += is_of_waves ? " waves" : " oscillography";
  if (is_of_waves) {
    found.inception =
        end.waves().unusable_reason().empty() ? end.waves().first_arrival() : std::nullopt;
    found.clearing.reset();
  }
  return found;
}

// The detail is not decimated, and is shifted by the filter's delay, so a step peaks at its time.
std::optional<Traces> detail(End& end, const std::string& role, const Wavelet& wavelet,
                             const Estimate* picked, double round_trip) {
  WaveAnalysis& waves = end.waves();
  const auto* const measurand = std::ranges::find_if(measurands, [&waves](Measurand each) {
    return waves.unusable_reason().empty() && waves.front(each) != nullptr;
  });
  if (measurand == measurands.end()) return std::nullopt;
  const Front& front = *waves.front(*measurand);
  const int level = static_cast<int>(picked != nullptr ? picked->detail("level").value_or(1) : 1);
  const std::vector<double> filter = wavelet.detail_filter(level);
  const double delay = delay_of(filter);
  const std::span time = std::span(end.terminal().record().time).subspan(waves.first_sample());
  const double interval = end.terminal().interval().value();
  const double span = std::min(1.25 * round_trip / interval + 50, 1e5);
  const auto first = static_cast<std::size_t>(std::max(0.0, front.arrival - span / 12));
  const std::size_t count = std::min(static_cast<std::size_t>(span), time.size() - first);
  Traces traces{
      fmt::format("{}: detail {} of the aerial modes' {}", role, level, measurand_name(*measurand)),
      role + " detail", "Share of the largest"};
  std::vector<double>& sizes =
      traces.curves.emplace_back(Traces::Curve{"size", std::vector<double>(count)}).values;
  for (const std::vector<double>& mode : waves.modes(*measurand)->aerial) {
    const std::vector<double> part =
        convolve(mode, filter, static_cast<std::ptrdiff_t>(first), count);
    for (std::size_t k = 0; k < count; ++k) sizes[k] = std::hypot(sizes[k], part[k]);
  }
  const double largest = std::ranges::max(sizes);
  for (std::size_t k = 0; k < count; ++k) {
    sizes[k] /= largest;
    traces.milliseconds.push_back((time[first + k] - delay * interval) * 1e3);
  }
  const auto picked_time = [picked](std::string_view name) {
    return picked != nullptr ? picked->detail(name) : std::nullopt;
  };
  traces.marks.emplace_back("first wave",
                            picked_time("ta_s").value_or(waves.time_of(front, *measurand)) * 1e3);
  if (const auto second = picked_time("tb_s"))
    traces.marks.emplace_back("second wave", *second * 1e3);
  return traces;
}

}  // namespace

std::string to_html(const Location& location, Observation& observation, const Wavelet& wavelet) {
  Page page("Fault location: " + location.ends[0].name);
  page.add_listing(summary_text(location));
  for (const std::string& finding : location.findings) page.add_paragraph(finding);
  add_timeline(page, location, observation);
  page.add_heading("Methods");
  if (const Figure whole = interval_figure(location, false); !whole.series.empty()) page.add(whole);
  if (location.answer.distance && location.answer.uncertainty > 0.0 &&
      location.answer.uncertainty < location.line_length / 24)
    page.add(interval_figure(location, true));
  page.add("", method_table(location, true));
  for (const Estimate& estimate : location.estimates) add_fit(page, location, estimate);

  const std::vector<End*> ends = observation.ends();
  std::vector<Traces> records;
  std::vector<Traces> details;
  for (std::size_t k = 0; k < location.ends.size(); ++k) {
    End& end = k < ends.size() ? *ends[k] : *observation.parallel();
    if (end.terminal().record().time.empty()) continue;
    for (Terminal* const terminal : end.terminals()) {
      const Location::End marked = marked_in(*terminal, end, location.ends[k]);
      for (const Measurand measurand : measurands) {
        if (!terminal->record().time.empty() && terminal->signals(measurand) != nullptr)
          records.push_back(waveforms(*terminal, measurand, marked));
      }
    }
    if (auto traces = detail(
            end, location.ends[k].role, wavelet, k == 0 ? location.estimate_by("wavelet") : nullptr,
            2 * location.line_length / location.wave_speed.value_or(speed_of_light)))
      details.push_back(std::move(*traces));
  }
  if (!records.empty()) {
    page.add_heading("Waveforms");
    page.add_paragraph(fmt::format(
        "Drag to zoom, hold Shift to pan, and double-click to go back. Up to {} samples "
        "round the fault are all there; "
        "elsewhere each stretch keeps its peaks.",
        full_rate_samples));
  }
  for (const Traces& traces : records) page.add(traces);
  if (!details.empty()) page.add_heading("Travelling waves");
  for (const Traces& traces : details) page.add(traces);
  if (const auto lattice = lattice_figure(location); lattice && !details.empty())
    page.add(*lattice);
  return page.html();
}

}  // namespace bewley
