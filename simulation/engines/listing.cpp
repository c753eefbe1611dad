#include "simulation/engines/listing.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "records/atp/atp_names.hpp"
#include "records/base/limits.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "simulation/scenario/listing_details.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

std::vector<Listing::Row> rows_of(const ListingRequest& request) {
  std::vector<Listing::Row> rows;
  for (const NamedProbe& output : request.outputs) {
    const auto product = output.channel.unit == "V" ? AtpQuantity::power : AtpQuantity::energy;
    rows.push_back({request.products[rows.size()] ? atp_channel(product, output.channel.nodes)
                                                  : output.channel});
  }
  return rows;
}

// Per part. Those of a part that is not a single branch or a switch are blank.
std::vector<std::array<std::string, 2>> nodes_of_parts(const Assembly& assembly) {
  std::vector<std::array<std::string, 2>> nodes(assembly.circuit.parts.size());
  for (const auto& [channel, probe] : assembly.named_currents)
    nodes[std::get<CurrentProbe>(probe).parts[0]] = {channel.nodes[0], channel.nodes[1]};
  return nodes;
}

std::vector<Listing::Switching> switchings_of(const Simulation& simulation) {
  const std::vector<std::array<std::string, 2>> nodes = nodes_of_parts(simulation.assembly());
  std::vector<Listing::Switching> switchings;
  for (const Event& event : simulation.events()) {
    if (!event.is_of_switch()) continue;
    switchings.push_back({event.time, event.kind == Event::Kind::closed,
                          nodes[simulation.assembly().circuit.switches[event.index].part]});
  }
  return switchings;
}

// The first and the last step are always printed. Returns the factor by which the deck's intervals
// were lengthened, so that the table stays within its limit.
std::size_t choose_printed_steps(std::span<const deck::Printing::Interval> intervals,
                                 std::size_t last, Listing& listing) {
  constexpr std::size_t most_values = 10'000'000;
  const std::size_t most_rows = most_values / listing.rows.size() + 2 * intervals.size();
  std::vector<std::size_t>& steps = listing.printed_steps;
  for (std::size_t factor = 1;; factor *= 10) {
    steps.clear();
    for (std::size_t k = 0; k < intervals.size(); ++k) {
      const std::size_t end =
          k + 1 < intervals.size() ? std::min(last, intervals[k + 1].from) : last;
      for (std::size_t step = intervals[k].from; step < end && steps.size() <= most_rows;
           step += factor * intervals[k].steps)
        steps.push_back(step);
    }
    if (steps.size() > most_rows) continue;
    steps.push_back(last);
    return factor;
  }
}

void add_phasors(Listing& listing, double frequency,
                 const std::function<std::complex<double>(std::size_t)>& of_output) {
  listing.frequencies.push_back(frequency);
  for (std::size_t k = 0; k < listing.rows.size(); ++k) {
    if (has_phasor(listing.rows[k].channel)) listing.rows[k].phasors.push_back(of_output(k));
  }
}

Listing solve_phasors_only(const Scenario& scenario, const ListingRequest& request) {
  Assembly assembly = assemble(scenario.network, scenario.events, unstepped);
  Listing listing{{}, rows_of(request), {{}, assembly.notes}, false};
  Circuit& circuit = assembly.circuit;
  for (const auto& [channel, probe] : request.outputs)
    circuit.probes.push_back(has_phasor(channel) ? probe : VoltageProbe{});
  ModelCache cache;
  const std::vector<bool> closed = circuit.initially_closed();
  for (const Source& source : circuit.sources) {
    const auto* const wave = std::get_if<Sinusoid>(&source.waveform);
    if (wave == nullptr || std::ranges::count(listing.frequencies, wave->frequency) > 0) continue;
    const PhasorSolution solution = solve_at(circuit, wave->frequency, closed, cache);
    add_phasors(listing, wave->frequency, [&](std::size_t k) { return solution.probes[k]; });
  }
  return listing;
}

// Receives every step of every output. For a power, the voltage comes before the current.
class OutputCollector {
 public:
  OutputCollector(const Scenario& scenario, Listing& listing, RecordSink* sink)
      : request_(&scenario.recorders.listing.value()),
        step_(scenario.run.step),
        listing_(&listing),
        sink_(sink),
        products_(request_->products.size()) {}

  void take(std::size_t channel, std::size_t first, std::span<const double> samples) {
    const std::optional<std::size_t> number = request_->products[channel];
    if (!number) return keep(channel, first, samples);
    Product& product = products_[*number];
    if (listing_->rows[channel].channel.unit == "W") {
      product.channel = channel;
      product.values.assign(samples.begin(), samples.end());
      return;
    }
    for (std::size_t k = 0; k < samples.size(); ++k) product.values[k] *= samples[k];
    keep(product.channel, first, product.values);
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (first + k > 0) product.energy += step_ * (product.power + product.values[k]) / 2;
      product.power = std::exchange(product.values[k], product.energy);
    }
    keep(channel, first, product.values);
  }

 private:
  struct Product {
    std::size_t channel = 0;
    std::vector<double> values;
    double power = 0;
    double energy = 0;
  };

  void keep(std::size_t channel, std::size_t first, std::span<const double> samples) {
    Listing::Row& row = listing_->rows[channel];
    if (first == 0) row.least = row.greatest = {samples[0]};
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (samples[k] < row.least.value)
        row.least = {samples[k], static_cast<double>(first + k) * step_};
      if (samples[k] > row.greatest.value)
        row.greatest = {samples[k], static_cast<double>(first + k) * step_};
    }
    const std::vector<std::size_t>& printed = listing_->printed_steps;
    while (row.printed.size() < printed.size() &&
           printed[row.printed.size()] < first + samples.size())
      row.printed.push_back(samples[printed[row.printed.size()] - first]);
    if (sink_ == nullptr) return;
    const std::size_t every = request_->plot_interval;
    if (every == 1) return sink_->put(0, channel, first, samples);
    const std::size_t next = (first + every - 1) / every;
    picked_.clear();
    for (std::size_t k = next * every - first; k < samples.size(); k += every)
      picked_.push_back(samples[k]);
    if (!picked_.empty()) sink_->put(0, channel, next, picked_);
  }

  const ListingRequest* request_;
  double step_;
  Listing* listing_;
  RecordSink* sink_;
  std::vector<Product> products_;
  std::vector<double> picked_;
};

}  // namespace

Listing run_listing(const Scenario& scenario, RecordSink* sink, bool has_step_table) {
  const ListingRequest& request = scenario.recorders.listing.value();
  if (scenario.run.step == unstepped) return solve_phasors_only(scenario, request);
  Listing listing{{}, rows_of(request)};
  Recorder recorder = scenario.recorders.all[0];
  if (sink != nullptr) {
    std::vector<Channel> channels;
    channels.reserve(listing.rows.size());
    for (const Listing::Row& row : listing.rows) channels.push_back(row.channel);
    sink->declare(recorder.name, recorder.stamps(), channels);
  }
  recorder.sampling.grid = {
      0, 1 / scenario.run.step,
      static_cast<std::size_t>(std::round(scenario.run.end / scenario.run.step)) + 1};
  const std::size_t thinning = has_step_table
                                   ? choose_printed_steps(request.details->printing.intervals,
                                                          recorder.sampling.grid.count - 1, listing)
                                   : 1;
  OutputCollector collector(scenario, listing, sink);
  Simulation simulation(scenario);
  const Wiring& wiring = simulation.wiring(
      simulation.stream(recorder, std::bind_front(&OutputCollector::take, &collector)));
  simulation.run();
  for (const Tone& tone : simulation.tones()) {
    if (tone.angular_frequency == 0) continue;
    add_phasors(listing, tone.angular_frequency / (2 * std::numbers::pi),
                [&](std::size_t k) { return tone.phasors[wiring.probes[k]]; });
  }
  listing.log = simulation.log();
  if (has_step_table) listing.switchings = switchings_of(simulation);
  if (thinning > 1) {
    listing.log.notes.push_back(
        fmt::format("the table of steps would be too long, so IOUT is multiplied by {}", thinning));
  }
  return listing;
}

std::vector<double> ShotPeaks::sizes() const {
  std::vector<double> all;
  all.reserve(peaks.size());
  for (const Listing::Extreme& peak : peaks) all.push_back(std::abs(peak.value));
  return all;
}

Shots run_shots(const Entry& document, const Scenario& base_case) {
  const ListingRequest& request = base_case.recorders.listing.value();
  if (static_cast<double>(request.shots * request.outputs.size()) > limits::deck_values) {
    Field(document, "")["deck"].refuse(
        fmt::format("its shots have over {:g} peaks; ask for fewer outputs", limits::deck_values));
  }
  Shots shots;
  for (const Listing::Row& row : rows_of(request))
    shots.outputs.push_back({row.channel, std::vector<Listing::Extreme>(request.shots)});
  const Assembly& assembly = *base_case.network.primitives;
  const std::vector<std::array<std::string, 2>> nodes = nodes_of_parts(assembly);
  std::vector<PartIndex> parts;
  for (const deck::VariedSwitch& varied : request.details->varied_switches)
    shots.switch_nodes.push_back(
        nodes[parts.emplace_back(assembly.circuit.switches[varied.index].part)]);
  shots.times.resize(request.shots);
  tbb::parallel_for(std::size_t{0}, request.shots, [&](std::size_t shot) {
    Entry changed = document;
    changed.put(Entry::scalar("shot", std::to_string(shot + 1)));
    const Scenario scenario = read_scenario(changed);
    for (const PartIndex part : parts) {
      shots.times[shot].push_back(
          std::ranges::find(scenario.events.switchings, part, &Events::Switching::part)
              ->operations[0]
              .instant.time);
    }
    const Listing listing = run_listing(scenario, nullptr);
    for (std::size_t k = 0; k < shots.outputs.size(); ++k) {
      const Listing::Row& row = listing.rows[k];
      shots.outputs[k].peaks[shot] =
          row.greatest.value >= -row.least.value ? row.greatest : row.least;
    }
  });
  return shots;
}

}  // namespace bewley
