#include "reports/pages/waveform_figures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/signal/dwt.hpp"
#include "locators/signal/modes.hpp"
#include "reports/figures/record_figures.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "simulation/site/site.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {
namespace {

/// Each case costs a simulation, and about 60 kB of the page.
constexpr std::size_t most_cases = 24;

struct CaseVoltages {
  Record record;
  double event_time = 0;  ///< s: the first event, or else the record's start.
};

CaseVoltages simulate_voltages(const Study& study, std::size_t number) {
  const Scenario scenario = read_scenario(study.case_scenario(number));
  if (scenario.run.engine == Engine::phasor)
    throw InputError("the phasor engine makes no waveforms");
  const std::optional<Site> site = try_site(scenario);
  Simulation simulation(scenario);
  const std::size_t local = simulation.attach(scenario.recorders.all.at(site ? site->local : 0),
                                              scenario.recorders.noise_seed);
  simulation.run();
  Record record = simulation.take_record(local);
  std::erase_if(record.channels, [](const Channel& channel) { return channel.unit != "V"; });
  if (record.channels.size() != 1 && record.channels.size() != 3)
    throw InputError("its local recorder must have one voltage or three");
  const double event_time = simulation.log().first_event.value_or(record.time.front());
  return {std::move(record), event_time};
}

// The decimated level-1 detail of the alpha mode. A coefficient stands at its last sample's time.
Record detail_of(const Record& voltages, const Wavelet& wavelet) {
  std::vector<std::vector<double>> phases;
  phases.reserve(voltages.channels.size());
  for (const Channel& channel : voltages.channels) phases.push_back(channel.values);
  Record detail;
  for (std::size_t k = 1; k < voltages.time.size(); k += 2) detail.time.push_back(voltages.time[k]);
  std::vector<double> values = dwt(clarke_modes(std::move(phases), 0).aerial[0], wavelet).detail;
  values.resize(detail.time.size());
  detail.channels.push_back({voltages.channels.size() == 1 ? "detail" : "alpha", "V", values});
  return detail;
}

void add_case(Page& page, const Study& study, const WaveformChoice& choice, std::size_t number) {
  const auto [voltages, event_time] = simulate_voltages(study, number);
  const Record detail = detail_of(voltages, choice.wavelet);
  const TimeWindow window{event_time + choice.from, event_time + choice.to};
  if (detail.time.size() < 2 || window.to <= detail.time.front() ||
      window.from >= detail.time.back())
    throw InputError("its record has no samples in report.waveforms.window");
  std::vector<std::string> values;
  values.reserve(study.sweep.axes().size());
  for (std::size_t axis = 0; axis < study.sweep.axes().size(); ++axis) {
    values.push_back(fmt::format("{} = {}", study.sweep.axes()[axis].key(),
                                 value_label(study.sweep, axis, number)));
  }
  Figure voltage_figure = record_figures({&voltages, 1}, window).at(0);
  voltage_figure.title = "Voltages";
  Figure detail_figure = record_figures({&detail, 1}, window).at(0);
  detail_figure.title = fmt::format("Level-1 {} detail", choice.wavelet_name);
  page.add_subheading(
      fmt::format("Case {}{}{}", number, values.empty() ? "" : ": ", fmt::join(values, ", ")));
  page.add(voltage_figure);
  page.add(detail_figure);
}

}  // namespace

void add_waveform_figures(Page& page, const Study& study, const WaveformChoice& choice) {
  page.add_heading("Waveforms");
  page.add_paragraph(
      "The voltages are those that the local recorder stores. The detail is the decimated one, of "
      "their Clarke alpha mode. Each figure has its own scale.");
  if (choice.cases.size() > most_cases) {
    page.add_paragraph(
        fmt::format("The first {} of {} chosen cases are drawn.", most_cases, choice.cases.size()));
  }
  for (const std::size_t number :
       std::span(choice.cases).first(std::min(most_cases, choice.cases.size()))) {
    try {
      add_case(page, study, choice, number);
    } catch (const InputError& error) {
      page.add_paragraph(fmt::format("Case {} is not drawn: {}", number, failure_reason(error)));
    }
  }
}

}  // namespace bewley
