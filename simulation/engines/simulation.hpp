// A scenario's circuit with recorders on it, from the components to the records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "records/record_sink.hpp"
#include "simulation/recording/event_timer.hpp"
#include "simulation/recording/sampler.hpp"
#include "simulation/recording/statuses.hpp"
#include "simulation/recording/wiring.hpp"
#include "simulation/scenario/scenario.hpp"
#include "solver/dae/variable_run.hpp"
#include "solver/transient/run.hpp"

namespace bewley {

struct SimulationLog {
  std::vector<std::string> events;  ///< In words, in order.
  std::vector<std::string> notes;
  std::optional<double> first_event;
  std::vector<std::string> written;  ///< The lines that the controls wrote for the listing.
};

/// How well a frequency-dependent line is fitted, in words.
[[nodiscard]] std::string describe_fit(const std::string& line, const FitSummary& fit);

class Simulation final : private Observer {
 public:
  /// Builds the circuit of a scenario that was read for the nodal engine or IDA, without recorders.
  /// A `cache` shares compiled models with other simulations, and must outlive this one.
  explicit Simulation(const Scenario& scenario, ModelCache* cache = nullptr);

  /// Returns the recorder's number. Recorders that differ only in imperfections share samples.
  /// The `seed` gives the record's noise, and the jitter of its window.
  std::size_t attach(const Recorder& recorder, std::uint64_t seed = 0);
  /// Attaches a recorder whose samples go straight to `consumer`, without imperfections.
  std::size_t stream(const Recorder& recorder, const Sampler::Consumer& consumer,
                     std::uint64_t seed = 0);
  /// Checks the circuit, and places the windows that follow the event. Call it once all recorders
  /// are attached. run() and begin() do this too.
  void check();
  /// Runs from the steady state to the end, with the scenario's engine.
  void run();
  /// Only solves the steady state, for the nodal engine. The caller then steps the run to its end.
  Run& begin();
  [[nodiscard]] bool is_by_ida() const { return settings_.engine == Engine::ida; }
  /// Call it once per recorder, after the run. Threads may take different records at once.
  [[nodiscard]] Record take_record(std::size_t number);

  /// After the run. take_record() includes them.
  [[nodiscard]] std::vector<StatusChannel> statuses(std::size_t number) const;
  [[nodiscard]] const Assembly& assembly() const { return assembly_; }
  [[nodiscard]] const Recorder& recorder(std::size_t number) const {
    return attached_[number].recorder;
  }
  [[nodiscard]] const Wiring& wiring(std::size_t number) const { return attached_[number].wiring; }
  [[nodiscard]] std::size_t last_step() const;
  /// The steady state of the probes, once the run has begun.
  [[nodiscard]] const std::vector<Tone>& tones() const { return tones_; }
  /// Valid after the run.
  [[nodiscard]] SimulationLog log() const;
  [[nodiscard]] std::span<const Event> events() const {
    return run_ ? run_->events() : integration_.events;
  }
  /// The memory that the samples take once the run has begun.
  [[nodiscard]] std::size_t sample_bytes() const { return sample_bytes_; }

 private:
  struct Attached {
    Recorder recorder;
    Wiring wiring;
    std::uint64_t seed = 0;
    std::size_t sampler = 0;
    bool shares_sampler = false;
    bool streams = false;

    /// s: how long before the event the record starts, if its window follows the event.
    [[nodiscard]] std::optional<double> lead() const;
    [[nodiscard]] bool has_samples_of(const Attached& other) const;
  };

  void place_windows();
  void start(std::span<const Tone> tones, std::size_t last_step) override;
  void take(const Samples& samples) override;
  void jump(double fraction, std::span<const double> jumps) override;

  Assembly assembly_;
  RunSettings settings_;
  PartIndex first_component_;
  EventTimer timer_;
  double interval_;  ///< Between the engine's samples.
  ModelCache own_cache_{{.is_shared = false}};
  ModelCache* cache_;
  std::optional<Companion> companion_;
  IntegrationLog integration_;
  std::vector<Tone> tones_;
  std::vector<Attached> attached_;
  std::vector<Sampler> samplers_;
  std::size_t sample_bytes_ = 0;
  std::unique_ptr<Run> run_;
};

/// Runs one scenario with its own recorders.
SimulationLog simulate(const Scenario& scenario, RecordSink& sink);
[[nodiscard]] std::vector<Record> simulate(const Scenario& scenario);

}  // namespace bewley
