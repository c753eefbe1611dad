// Filters and samples some of a run's probes while the run goes on, keeping only the samples.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "simulation/recording/antialias.hpp"
#include "simulation/recording/power_meter.hpp"
#include "simulation/recording/wiring.hpp"
#include "solver/transient/observer.hpp"

namespace bewley {

class Sampler {
 public:
  /// Takes a channel's samples from number `first` on.
  using Consumer =
      std::function<void(std::size_t channel, std::size_t first, std::span<const double> samples)>;

  /// With a consumer, the samples are passed on as they come. Without one, they are all kept.
  Sampler(const Wiring& wiring, const Sampling& sampling, double step, Consumer consumer = {});

  /// Moves the first sample to this time, before the run starts. The steady state holds before
  /// time zero too, so the time may be negative.
  void begin_at(double time);
  [[nodiscard]] std::size_t last_step() const { return last_step_; }
  /// These three are as in Observer.
  void start(std::span<const Tone> tones, std::size_t last_step);
  void take(const Samples& samples);
  void jump(double fraction, std::span<const double> jumps);

  [[nodiscard]] std::vector<double>& samples(std::size_t channel) {
    return tracks_[channel].samples;
  }

 private:
  struct Track {
    std::size_t probe = 0;
    std::vector<double> samples;
    double input = 0;  ///< At `now_`.
    Antialias::State state;
    Antialias::State correction;  ///< For jumps in the coming step.
  };

  void follow_tones(std::span<const Tone> tones);
  /// When a sample is taken, in steps.
  [[nodiscard]] double position(std::size_t sample) const;
  /// How many samples are taken up to and including `step`.
  [[nodiscard]] std::size_t samples_until(std::size_t step) const;
  /// Writes the filter's output at `now_` and at each of the steps.
  void follow(Track& track, const Samples& samples, std::span<double> levels) const;
  /// Takes the samples from number `first` on, which all lie in these steps.
  void pick(const Samples& samples, std::size_t first, std::size_t begin);
  void interpolate(const Samples& samples, std::size_t first, std::size_t begin);
  void flush();

  Consumer consumer_;
  TimeGrid grid_;
  double step_;
  double steps_per_sample_;
  double first_position_ = 0;
  bool is_on_steps_ = false;  ///< Every sample falls on a step.
  std::size_t last_step_ = 0;
  std::optional<PowerMeter> meter_;  ///< If there is one, the tracks follow its signals.
  std::optional<Antialias> filter_;
  std::vector<Track> tracks_;
  std::size_t now_ = 0;
  std::size_t taken_ = 0;
  std::size_t flushed_ = 0;
};

}  // namespace bewley
