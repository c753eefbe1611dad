#include "simulation/recording/sampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/lanes/kernel.hpp"

namespace bewley {
namespace {

// The samples that go to a consumer at once are few enough to stay in the cache.
constexpr std::size_t piece = 8192;

// Rounds a number of steps that is whole apart from rounding error.
double tidy(double steps) {
  constexpr double rounding = 1e-12;
  return std::abs(steps - std::round(steps)) <= rounding * std::abs(steps) ? std::round(steps)
                                                                           : steps;
}

}  // namespace

Sampler::Sampler(const Wiring& wiring, const Sampling& sampling, double step, Consumer consumer)
    : consumer_(std::move(consumer)),
      grid_(sampling.grid),
      step_(step),
      steps_per_sample_(tidy(1 / (grid_.rate * step))) {
  begin_at(grid_.start);
  if (sampling.antialias) filter_.emplace(*sampling.antialias, step);
  if (wiring.is_power) {
    meter_.emplace(wiring.probes, step);
    tracks_ = {{PowerMeter::power}, {PowerMeter::energy}};
    return;
  }
  for (const std::size_t probe : wiring.probes) tracks_.push_back({probe});
}

void Sampler::begin_at(double time) {
  grid_.start = time;
  first_position_ = tidy(time / step_);
  is_on_steps_ = first_position_ == std::round(first_position_) &&
                 steps_per_sample_ == std::round(steps_per_sample_);
  last_step_ = static_cast<std::size_t>(std::ceil(tidy(position(grid_.count - 1))));
}

double Sampler::position(std::size_t sample) const {
  return first_position_ + static_cast<double>(sample) * steps_per_sample_;
}

std::size_t Sampler::samples_until(std::size_t step) const {
  if (step >= last_step_) return grid_.count;
  const double intervals = (static_cast<double>(step) - first_position_) / steps_per_sample_;
  return intervals < 0 ? 0
                       : static_cast<std::size_t>(is_on_steps_ ? intervals : tidy(intervals)) + 1;
}

void Sampler::start(std::span<const Tone> tones, std::size_t last_step) {
  now_ = last_step;
  if (meter_) return follow_tones(meter_->start(tones, last_step));
  follow_tones(tones);
}

void Sampler::follow_tones(std::span<const Tone> tones) {
  if (meter_)
    tracks_[PowerMeter::energy].input = meter_->mean_power() * static_cast<double>(now_) * step_;
  for (Track& track : tracks_) {
    track.samples.reserve(consumer_ ? std::min(grid_.count, piece + chunk_steps + 1) : grid_.count);
    for (const auto& [frequency, phasors] : tones) {
      const std::complex<double> present =
          phasors[track.probe] * std::polar(1.0, frequency * static_cast<double>(now_) * step_);
      track.input += present.real();
      if (filter_) track.state += filter_->settled(present, frequency);
    }
  }
  for (const std::size_t steady = samples_until(now_); taken_ < steady; flush()) {
    const std::size_t first = std::exchange(taken_, std::min(steady, taken_ + piece));
    for (Track& track : tracks_) track.samples.resize(taken_ - flushed_);
    for (std::size_t k = first; meter_ && k < taken_; ++k)
      tracks_[PowerMeter::energy].samples[k - flushed_] = meter_->mean_power() * grid_.at(k);
    for (const auto& [frequency, phasors] : tones) {
      const SinusoidSampler tone(frequency, 1 / grid_.rate);
      for (Track& track : tracks_) {
        tone.add(std::span(track.samples).subspan(first - flushed_),
                 phasors[track.probe] * (filter_ ? filter_->gain(frequency) : 1), grid_.at(first));
      }
    }
  }
}

void Sampler::flush() {
  if (!consumer_ || (taken_ - flushed_ < piece && taken_ < grid_.count)) return;
  for (std::size_t k = 0; k < tracks_.size(); ++k) {
    consumer_(k, flushed_, tracks_[k].samples);
    tracks_[k].samples.clear();
  }
  flushed_ = taken_;
}

void Sampler::jump(double fraction, std::span<const double> jumps) {
  if (!filter_) return;
  const Antialias::State correction = filter_->jump_correction(fraction);
  for (Track& track : tracks_) track.correction += jumps[track.probe] * correction;
}

void Sampler::follow(Track& track, const Samples& samples, std::span<double> levels) const {
  if (!filter_) {
    levels[0] = track.input;
    for (std::size_t k = 0; k < samples.steps; ++k) levels[k + 1] = samples.at(track.probe, k);
    track.input = levels[samples.steps];
    return;
  }
  Antialias::State state = track.state;
  double input = track.input;
  levels[0] = Antialias::output(state);
  for (std::size_t k = 0; k < samples.steps; ++k) {
    const double before = std::exchange(input, samples.at(track.probe, k));
    state = filter_->advance(state, before, input);
    if (k == 0) state += std::exchange(track.correction, {});
    levels[k + 1] = Antialias::output(state);
  }
  track.state = state;
  track.input = input;
}

void Sampler::take(const Samples& samples) {
  const std::size_t first = taken_;
  const std::size_t begin = std::exchange(now_, now_ + samples.steps);
  if (first == grid_.count) return;
  taken_ = samples_until(now_);
  const Samples signals = meter_ ? meter_->take(samples) : samples;
  if (is_on_steps_ && !filter_) {
    pick(signals, first, begin);
  } else {
    interpolate(signals, first, begin);
  }
  flush();
}

void Sampler::pick(const Samples& samples, std::size_t first, std::size_t begin) {
  if (first == taken_) return;
  const auto every = static_cast<std::size_t>(steps_per_sample_);
  const std::size_t offset = static_cast<std::size_t>(position(first)) - begin - 1;
  for (Track& track : tracks_) {
    if (every * samples.step_stride == 1) {
      const double* const next = &samples.at(track.probe, offset);
      track.samples.insert(track.samples.end(), next, next + (taken_ - first));
      continue;
    }
    track.samples.resize(taken_ - flushed_);
    for (std::size_t k = 0; k < taken_ - first; ++k)
      track.samples[first - flushed_ + k] = samples.at(track.probe, offset + k * every);
  }
}

void Sampler::interpolate(const Samples& samples, std::size_t first, std::size_t begin) {
  std::array<double, chunk_steps + 1> levels{};
  for (Track& track : tracks_) {
    follow(track, samples, levels);
    track.samples.resize(taken_ - flushed_);
    for (std::size_t k = first; k < taken_; ++k) {
      const double ahead = std::max(0.0, position(k) - static_cast<double>(begin));
      const std::size_t before = std::min(static_cast<std::size_t>(ahead), samples.steps - 1);
      const double share = ahead - static_cast<double>(before);
      track.samples[k - flushed_] = (1 - share) * levels[before] + share * levels[before + 1];
    }
  }
}

}  // namespace bewley
