#include "simulation/recording/imperfections.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numeric>
#include <random>

#include "records/base/random.hpp"

namespace bewley {

Digitiser::Digitiser(const std::string& name, std::span<const Channel> channels,
                     const Imperfections& imperfections, std::uint64_t seed)
    : imperfections_(imperfections) {
  tracks_.reserve(channels.size());
  for (const Channel& channel : channels) {
    const std::uint64_t own = derive_seed(seed, name + '.' + channel.name);
    tracks_.push_back({channel.unit, own, std::mt19937_64(own)});
    tracks_.back().range =
        channel.unit == "V" ? imperfections.voltage_range : imperfections.current_range;
  }
  stage_ = imperfections.snr ? Stage::power : lacks_ranges() ? Stage::peak : Stage::ready;
}

bool Digitiser::lacks_ranges() const {
  return imperfections_.bits &&
         std::ranges::any_of(tracks_, [](const Track& track) { return !track.range; });
}

// Boost's distribution gives the same numbers everywhere; the standard library's need not.
void Digitiser::add_noise(Track& track, std::span<double> samples) const {
  double deviation =
      track.unit == "V" ? imperfections_.voltage_noise : imperfections_.current_noise;
  if (const std::optional<double>& snr = imperfections_.snr) {
    deviation = std::hypot(deviation, std::sqrt(track.energy / static_cast<double>(track.count)) *
                                          std::pow(10, -*snr / 20));
  }
  if (deviation == 0 || has_noise_) return;
  boost::random::normal_distribution<double> normal;
  for (double& value : samples) value += deviation * normal(track.generator);
}

void Digitiser::convert(const Track& track, std::span<double> samples) const {
  if (!track.range) return;
  const double range = *track.range;
  const double level =
      imperfections_.bits ? range / (std::ldexp(1, *imperfections_.bits - 1) - 1) : 0;
  for (double& value : samples) {
    value = std::clamp(value, -range, range);
    if (level > 0) value = level * std::round(value / level);
  }
}

void Digitiser::apply(std::size_t channel, std::span<double> samples) {
  Track& track = tracks_[channel];
  if (stage_ == Stage::power) {
    track.energy =
        std::inner_product(samples.begin(), samples.end(), samples.begin(), track.energy);
    track.count += samples.size();
    return;
  }
  add_noise(track, samples);
  if (is_ready()) return convert(track, samples);
  double peak = track.peak;
  for (const double value : samples) peak = std::max(peak, std::abs(value));
  track.peak = peak;
}

void Digitiser::end_pass() {
  if (stage_ == Stage::power) {
    stage_ = lacks_ranges() ? Stage::peak : Stage::ready;
    return;
  }
  for (Track& track : tracks_) {
    track.generator.seed(track.seed);
    double peak = 0;
    for (const Track& other : tracks_)
      peak = std::max(peak, other.unit == track.unit ? other.peak : 0);
    if (stage_ == Stage::peak && !track.range) track.range = peak;
  }
  stage_ = Stage::ready;
}

// The record is changed in place, so the noise that the peak pass adds stays in it.
void add_imperfections(Record& record, const Imperfections& imperfections, std::uint64_t seed) {
  if (!imperfections.change_values()) return;
  Digitiser digitiser(record.name, record.channels, imperfections, seed);
  while (true) {
    for (std::size_t k = 0; k < record.channels.size(); ++k)
      digitiser.apply(k, record.channels[k].values);
    if (digitiser.is_ready()) return;
    digitiser.has_noise_ = digitiser.stage_ == Digitiser::Stage::peak;
    digitiser.end_pass();
  }
}

}  // namespace bewley
