#include "reports/calculators/scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

using Complex = std::complex<double>;
constexpr double pi = std::numbers::pi;

// A bus, a sensor's output or a deck's node; with ".b", one phase of it.
std::vector<Port> ports_at(const Assembly& assembly, const Reference& point) {
  if (!assembly.named_nodes.empty()) {
    const auto node = assembly.named_nodes.find(upper_case(point.name));
    if (node == assembly.named_nodes.end())
      point.refuse("the deck has no such node" + suggestion(point.name, assembly.named_nodes));
    return {between(node->second, ground)};
  }
  ByName<std::vector<Port>> all;
  for (const auto& [name, sensor] : assembly.current_sensors) all[name] = sensor.outputs;
  for (const auto& [name, sensor] : assembly.sensors) all[name] = sensor.outputs;
  for (const auto& [name, bus] : assembly.buses) all[name] = to_ground(bus.nodes);
  const auto [name, phase] = split_terminal(point.name);
  const auto found = all.find(name);
  if (found == all.end()) point.refuse("no bus or sensor has that name" + suggestion(name, all));
  if (phase >= found->second.size()) point.refuse("that has one phase");
  return phase ? std::vector<Port>(1, found->second[*phase]) : found->second;
}

// Unless they are named, from the only CCVT's bus to its output.
std::array<Reference, 2> read_points(const Scenario& scenario, const Field& settings) {
  const auto from = settings.find("from");
  const auto to = settings.find("to");
  if (from) return {from->reference(), to.value_or(*from).reference()};
  std::vector<std::array<Reference, 2>> choices;
  for (const auto& [part, model] : scenario.components) {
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

class Bench {
 public:
  Bench(const Assembly& assembly, const std::array<Reference, 2>& points, bool injects,
        bool is_zero_sequence)
      : circuit_(assembly.circuit) {
    circuit_.probes = {VoltageProbe{ports_at(assembly, points[1])[0]}};
    for (Source& source : circuit_.sources) source.waveform = Pulse{};
    closed_ = circuit_.initially_closed();
    const std::vector<Port> driven = ports_at(assembly, points[0]);
    if (!injects) free_of_ideal_sources(driven);
    first_drive_ = circuit_.sources.size();
    const PartIndex part = circuit_.add_part("the scan", points[0].place);
    for (std::size_t k = 0; k < driven.size(); ++k) {
      const double angle = is_zero_sequence ? 0 : -2 * pi / 3 * static_cast<double>(k);
      circuit_.sources.push_back({part, driven[k],
                                  injects ? Source::Kind::current : Source::Kind::voltage,
                                  Sinusoid{std::polar(1.0, injects ? angle + pi : angle)}});
    }
  }

  Complex response(double frequency) {
    for (Source& source : std::span(circuit_.sources).subspan(first_drive_))
      std::get<Sinusoid>(source.waveform).frequency = frequency;
    return solve_at(circuit_, frequency, closed_).probes[0];
  }

  // Near a resonance, the square of a dip or of a peak's inverse is a parabola.
  double extreme(double low, double high, bool is_peak) {
    const auto depth = [&](double frequency) {
      return std::pow(std::norm(response(frequency)), is_peak ? -1 : 1);
    };
    constexpr int bits = 24;
    return boost::math::tools::brent_find_minima(depth, low, high, bits).first;
  }

 private:
  // A source with no impedance would short the drive, which takes its place.
  void free_of_ideal_sources(const std::vector<Port>& driven) {
    const auto touches = [&driven](const Port& port) {
      return std::ranges::any_of(driven, [&port](const Port& each) {
        return std::ranges::count(port, each[0].index, &Term::index) > 0;
      });
    };
    std::erase_if(circuit_.sources, [&](const Source& source) {
      return touches(source.port) ||
             std::ranges::any_of(circuit_.resistors, [&](const Resistor& joint) {
               return joint.part == source.part && joint.resistance == 0 && touches(joint.port);
             });
    });
  }

  Circuit circuit_;
  std::vector<bool> closed_;
  std::size_t first_drive_ = 0;
};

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
  std::erase_if(scenario.components,
                [](const Component& each) { return std::holds_alternative<Fault>(each.model); });
  Bench bench(
      scenario.deck ? scenario.deck->assembly : assemble(scenario.components, unstepped, true),
      points, injects, is_chosen("sequence", "positive", "zero", false));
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
    const Complex value = bench.response(frequency);
    sizes.push_back(std::abs(value));
    response.rows.push_back(row_of(frequency, value));
  }
  ResultTable extremes{"extremes", "Peaks and dips", response.columns};
  extremes.columns.push_back({"kind", "", "kind"});
  for (std::size_t k = 1; k + 1 < sizes.size(); ++k) {
    constexpr double rounding = 1 + 1e-9;
    const bool is_peak = sizes[k] > rounding * std::max(sizes[k - 1], sizes[k + 1]);
    if (!is_peak && !(rounding * sizes[k] < std::min(sizes[k - 1], sizes[k + 1]))) continue;
    const double frequency = bench.extreme(frequencies[k - 1], frequencies[k + 1], is_peak);
    extremes.rows.emplace_back(row_of(frequency, bench.response(frequency)))
        .emplace_back(is_peak ? "peak" : "dip");
  }
  if (extremes.rows.empty()) extremes.title = "It has no peak or dip.";
  return {std::move(response), std::move(extremes)};
}

}  // namespace bewley
