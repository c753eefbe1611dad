#include "reports/calculators/scan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/constants.hpp"
#include "records/three_phase.hpp"
#include "simulation/engines/frequency_response.hpp"

namespace bewley {
namespace {

// By default, the scan is from the only CCVT's bus to its output.
std::array<Reference, 2> read_points(const Scenario& scenario, const Field& settings) {
  const auto from = settings.find("from");
  const auto to = settings.find("to");
  if (from) return {from->reference(), to.value_or(*from).reference()};
  std::vector<std::array<Reference, 2>> choices;
  for (const auto& [part, model] : scenario.network.components) {
    const auto* const ccvt = std::get_if<Ccvt>(&model);
    if (ccvt != nullptr && (!to || split_terminal(to->text()).bus == part.name))
      choices.push_back({ccvt->bus, {part.name, part.name, part.place}});
  }
  if (choices.size() != 1)
    throw InputError("bewley scan: name the two points with --from and --to");
  return choices[0];
}

std::vector<double> read_frequencies(const Field& settings) {
  const auto read = [&settings](std::string_view key, double usual) {
    return settings.find(key) ? settings[key].positive_in(Dimension::frequency) : usual;
  };
  const double start = read("start", 10);
  const double stop = read("stop", 1e6);
  if (stop < start)
    settings[settings.find("stop") ? "stop" : "start"].refuse("the scan must stop above its start");
  constexpr double per_decade = 100;
  constexpr std::int64_t most_points = 1'000'000;
  const std::int64_t count =
      settings.find("points")
          ? settings["points"].integer(2, most_points)
          : 1 + std::lround(std::ceil(per_decade * std::log10(stop / start) - 1e-9));
  std::vector<double> all{start};
  for (std::int64_t k = 1; k < count; ++k)
    all.push_back(start *
                  std::pow(stop / start, static_cast<double>(k) / static_cast<double>(count - 1)));
  return all;
}

std::vector<ResultTable::Cell> row_of(double frequency, Complex value) {
  const double size = std::abs(value);
  return {frequency,
          size,
          ResultTable::cell(size > 0 ? std::optional(20 * std::log10(size)) : std::nullopt),
          std::arg(value) / degree,
          value.real(),
          value.imag()};
}

}  // namespace

std::vector<ResultTable> scan(Scenario scenario, const Field& settings) {
  const std::array<Reference, 2> points = read_points(scenario, settings);
  const auto is_chosen = [&settings](std::string_view key, std::string_view usual,
                                     std::string_view other, bool otherwise) {
    return settings.find(key) ? settings[key].choice<bool>({{usual, false}, {other, true}})
                              : otherwise;
  };
  const bool injects = is_chosen("drive", "voltage", "current", points[0].name == points[1].name);
  scenario.events.faults.clear();
  FrequencyResponse network(assemble(scenario.network, scenario.events, unstepped, true), points,
                            injects, is_chosen("sequence", "positive", "zero", false));
  ResultTable response{
      "response",
      fmt::format("{} for 1 {} at {}", points[1].name, injects ? "A" : "V", points[0].name),
      {{"frequency_hz", "frequency", "Hz", 1},
       {"magnitude", "", "magnitude", ResultTable::significant},
       {"magnitude_db", "", "dB", 2},
       {"phase_deg", "phase", "deg", 2},
       {"real"},
       {"imaginary"}}};
  const std::vector<double> frequencies = read_frequencies(settings);
  std::vector<double> sizes;
  for (const double frequency : frequencies) {
    const Complex value = network.at(frequency);
    sizes.push_back(std::abs(value));
    response.rows.push_back(row_of(frequency, value));
  }
  ResultTable extremes{"extremes", "Peaks and dips", response.columns};
  extremes.columns.push_back({"kind", "", "kind"});
  for (std::size_t k = 1; k + 1 < sizes.size(); ++k) {
    constexpr double rounding = 1 + 1e-9;
    const bool is_peak = sizes[k] > rounding * std::max(sizes[k - 1], sizes[k + 1]);
    if (!is_peak && !(rounding * sizes[k] < std::min(sizes[k - 1], sizes[k + 1]))) continue;
    const double frequency = network.extreme(frequencies[k - 1], frequencies[k + 1], is_peak);
    extremes.rows.emplace_back(row_of(frequency, network.at(frequency)))
        .emplace_back(is_peak ? "peak" : "dip");
  }
  if (extremes.rows.empty()) extremes.title = "It has no peak or dip.";
  return {std::move(response), std::move(extremes)};
}

}  // namespace bewley
