#include "simulation/engines/simulation.hpp"
#include "simulation/recording/imperfections.hpp"

namespace bewley {
namespace {

// Per channel. A longer record with noise or a converter is simulated again instead of stored.
constexpr std::size_t most_samples_held = 500'000;

// One of the runs that a scenario needs. Only the last run gives its samples to the sink.
class Pass {
 public:
  Pass(const Scenario& scenario, std::vector<std::optional<Digitiser>>& digitisers,
       RecordSink& sink)
      : scenario_(&scenario), digitisers_(&digitisers), sink_(&sink), simulation_(scenario) {
    const std::uint64_t seed = scenario.recorders.noise_seed;
    for (std::size_t k = 0; k < digitisers.size(); ++k) {
      const Recorder& recorder = scenario.recorders.all[k];
      if (is_held(recorder)) {
        simulation_.attach(recorder, seed);
        continue;
      }
      simulation_.stream(
          recorder,
          [this, k](std::size_t channel, std::size_t first, auto samples) {
            put(k, channel, first, samples);
          },
          seed);
      std::optional<Digitiser>& digitiser = digitisers[k];
      if (!digitiser && recorder.imperfections.change_values())
        digitiser.emplace(recorder.name, simulation_.wiring(k).channels, recorder.imperfections,
                          seed);
      is_last_ = is_last_ && (!digitiser || digitiser->is_ready());
    }
  }

  /// Returns nothing unless this is the last pass.
  std::optional<SimulationLog> run() {
    const std::vector<Recorder>& recorders = scenario_->recorders.all;
    simulation_.check();
    for (std::size_t k = 0; k < recorders.size() && is_last_; ++k)
      sink_->declare(recorders[k].name, simulation_.recorder(k).stamps(),
                     simulation_.wiring(k).channels);
    simulation_.run();
    for (std::size_t k = 0; k < recorders.size(); ++k) {
      if (std::optional<Digitiser>& digitiser = (*digitisers_)[k]) digitiser->end_pass();
      if (!is_last_ || !is_held(recorders[k])) continue;
      const Record record = simulation_.take_record(k);
      for (std::size_t channel = 0; channel < record.channels.size(); ++channel)
        sink_->put(k, channel, 0, record.channels[channel].values);
    }
    for (std::size_t k = 0; k < recorders.size() && is_last_; ++k)
      sink_->put_statuses(k, simulation_.statuses(k));
    return is_last_ ? std::optional(simulation_.log()) : std::nullopt;
  }

 private:
  static bool is_held(const Recorder& recorder) {
    return recorder.imperfections.change_values() &&
           recorder.sampling.grid.count <= most_samples_held;
  }

  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) {
    if (std::optional<Digitiser>& digitiser = (*digitisers_)[record]) {
      digitised_.assign(samples.begin(), samples.end());
      digitiser->apply(channel, digitised_);
      samples = digitised_;
    }
    if (is_last_) sink_->put(record, channel, first, samples);
  }

  const Scenario* scenario_;
  std::vector<std::optional<Digitiser>>* digitisers_;
  RecordSink* sink_;
  Simulation simulation_;
  std::vector<double> digitised_;
  bool is_last_ = true;
};

}  // namespace

SimulationLog simulate(const Scenario& scenario, RecordSink& sink) {
  std::vector<std::optional<Digitiser>> digitisers(scenario.recorders.all.size());
  while (true) {
    if (std::optional<SimulationLog> log = Pass(scenario, digitisers, sink).run())
      return *std::move(log);
  }
}

std::vector<Record> simulate(const Scenario& scenario) {
  RecordCollector collector;
  simulate(scenario, collector);
  return std::move(collector.records());
}

}  // namespace bewley
