#include "simulation/engines/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "records/atp/atp_names.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

void add_phasors(Listing& listing, const DeckScenario& deck, double frequency,
                 const std::function<std::complex<double>(std::size_t)>& of_output) {
  listing.frequencies.push_back(frequency);
  for (std::size_t k = 0; k < listing.rows.size(); ++k) {
    if (!deck.products[k]) listing.rows[k].phasors.push_back(of_output(k));
  }
}

Listing solve_phasors_only(const DeckScenario& deck) {
  Listing listing{{}, rows_of(deck), {{}, deck.assembly.notes}, false};
  Circuit circuit = deck.assembly.circuit;
  for (const NamedProbe& output : deck.assembly.outputs) circuit.probes.push_back(output.probe);
  const std::vector<bool> closed = circuit.initially_closed();
  for (const Source& source : circuit.sources) {
    const auto* const wave = std::get_if<Sinusoid>(&source.waveform);
    if (wave == nullptr || std::ranges::count(listing.frequencies, wave->frequency) > 0) continue;
    const PhasorSolution solution = solve_at(circuit, wave->frequency, closed);
    add_phasors(listing, deck, wave->frequency, [&](std::size_t k) { return solution.probes[k]; });
  }
  return listing;
}

// Takes every step of every output. A product's voltage comes before its current.
class Scribe {
 public:
  Scribe(const Scenario& scenario, Listing& listing, RecordSink* sink)
      : deck_(scenario.deck.get()),
        step_(scenario.step),
        listing_(&listing),
        sink_(sink),
        products_(deck_->products.size()) {}

  void take(std::size_t channel, std::size_t first, std::span<const double> samples) {
    const std::optional<std::size_t> number = deck_->products[channel];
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
    if (sink_ == nullptr) return;
    const auto every = static_cast<std::size_t>(deck_->settings.plot_interval);
    if (every == 1) return sink_->put(0, channel, first, samples);
    const std::size_t next = (first + every - 1) / every;
    picked_.clear();
    for (std::size_t k = next * every - first; k < samples.size(); k += every)
      picked_.push_back(samples[k]);
    if (!picked_.empty()) sink_->put(0, channel, next, picked_);
  }

  const DeckScenario* deck_;
  double step_;
  Listing* listing_;
  RecordSink* sink_;
  std::vector<Product> products_;
  std::vector<double> picked_;
};

}  // namespace

std::vector<Listing::Row> rows_of(const DeckScenario& deck) {
  std::vector<Listing::Row> rows;
  for (const NamedProbe& output : deck.assembly.outputs) {
    const auto product = output.channel.unit == "V" ? AtpQuantity::power : AtpQuantity::energy;
    rows.push_back(
        {deck.products[rows.size()] ? atp_channel(product, output.channel.nodes) : output.channel});
  }
  return rows;
}

Listing run_deck(const Scenario& scenario, RecordSink* sink) {
  const DeckScenario& deck = *scenario.deck;
  if (scenario.step == unstepped) return solve_phasors_only(deck);
  Listing listing{{}, rows_of(deck)};
  Recorder recorder = scenario.recorders[0];
  if (sink != nullptr) {
    std::vector<Channel> channels;
    channels.reserve(listing.rows.size());
    for (const Listing::Row& row : listing.rows) channels.push_back(row.channel);
    sink->declare(recorder.name, recorder.stamps(), channels);
  }
  recorder.sampling.grid = {0, 1 / scenario.step,
                            static_cast<std::size_t>(std::round(scenario.end / scenario.step)) + 1};
  Scribe scribe(scenario, listing, sink);
  Simulation simulation(scenario);
  const Wiring& wiring =
      simulation.wiring(simulation.stream(recorder, std::bind_front(&Scribe::take, &scribe)));
  simulation.run();
  for (const Tone& tone : simulation.tones()) {
    if (tone.angular_frequency == 0) continue;
    add_phasors(listing, deck, tone.angular_frequency / (2 * std::numbers::pi),
                [&](std::size_t k) { return tone.phasors[wiring.probes[k]]; });
  }
  listing.log = simulation.log();
  return listing;
}

}  // namespace bewley
