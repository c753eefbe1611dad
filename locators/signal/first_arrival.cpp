#include "locators/signal/first_arrival.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "locators/signal/dwt.hpp"
#include "locators/signal/rank.hpp"
#include "records/base/array_operations.hpp"

namespace bewley {
namespace {

/// Noise alone exceeds this multiple of its RMS once in 1e12 coefficients.
constexpr double wave_threshold = 7.5;
/// At this signal-to-noise ratio, echoes a tenth as large as the first wave are still visible.
constexpr double clear_signal_to_noise = 40;
/// From one level to the next, a step's detail grows by 1.4 and a ramp's by 2.8. The front's
/// position between samples may multiply that by five. More growth means that the recorder's filter
/// has removed the finer level's band.
constexpr double most_growth = 16;
/// A wave below this fraction of the largest is a filter's ringing, not the first wave.
constexpr double least_share = 0.05;
constexpr std::size_t noise_block = 16;

// One level's details, squared and summed over the modes. The record's edges are left out.
struct Level {
  std::size_t first = 0;  ///< The coefficient that power[0] belongs to.
  std::vector<double> power;
  double peak = 0;
  double noise = 0;
};

// The noise RMS, from the quietest tenth of the record, where there are no echoes.
double quiet_rms(const std::vector<double>& power, std::size_t modes) {
  std::vector<double> blocks;
  blocks.reserve(power.size() / noise_block);
  for (auto at = power.begin(); power.end() - at >= std::ptrdiff_t{noise_block};
       at += noise_block) {
    blocks.push_back(std::accumulate(at, at + noise_block, 0.0));
  }
  const double decile = value_of_rank(blocks, blocks.size() / 10);
  // The first decile of chi squared over its mean, after Wilson and Hilferty.
  const auto freedom = static_cast<double>(noise_block * modes);
  const double spread = 2 / (9 * freedom);
  return std::sqrt(decile / freedom / std::pow(1 - spread - 1.2816 * std::sqrt(spread), 3));
}

class Pyramid {
 public:
  Pyramid(const Modes& modes, const Wavelet& wavelet)
      : modes_(&modes),
        wavelet_(&wavelet),
        end_(modes.aerial[0].size()),
        least_noise_(modes.least_noise) {}

  /// The next coarser level, or nothing if too few coefficients are left.
  std::optional<Level> next() {
    first_ = (first_ + wavelet_->low.size() - 1) / 2;
    end_ /= 2;
    if (end_ < first_ + noise_block) return std::nullopt;
    const bool is_first = approximations_.empty();
    approximations_.resize(modes_->aerial.size());
    Level level{first_, std::vector<double>(end_ - first_)};
    for (std::size_t mode = 0; mode < approximations_.size(); ++mode) {
      Decomposition parts = dwt(is_first ? modes_->aerial[mode] : approximations_[mode], *wavelet_);
      add_squares(&parts.detail[first_], level.power);
      approximations_[mode] = std::move(parts.approximation);
    }
    level.peak = std::sqrt(extent_of(level.power).greatest);
    level.noise = std::max(least_noise_, quiet_rms(level.power, approximations_.size()));
    least_noise_ *= std::numbers::sqrt2;  // Rounding makes steps, whose details grow at this rate.
    return level;
  }

 private:
  const Modes* modes_;
  const Wavelet* wavelet_;
  std::vector<std::vector<double>> approximations_;
  std::size_t first_ = 0;
  std::size_t end_;
  double least_noise_;
};

FirstArrival arrival_in(const Level& details, int level) {
  const double threshold = std::max(wave_threshold * details.noise, least_share * details.peak);
  const auto found = std::ranges::find_if(
      details.power, [threshold](double power) { return std::sqrt(power) >= threshold; });
  const auto coefficient =
      static_cast<std::ptrdiff_t>(details.first) + (found - details.power.begin());
  return {level, (coefficient + 1) * (std::ptrdiff_t{1} << level) - 1, details.noise};
}

}  // namespace

std::optional<FirstArrival> find_first_arrival(const Modes& modes, const Wavelet& wavelet,
                                               int finest, int coarsest) {
  Pyramid pyramid(modes, wavelet);
  std::optional<FirstArrival> best;
  double best_signal_to_noise = wave_threshold;
  std::optional<Level> details = pyramid.next();
  for (int level = 1; details && level <= coarsest; ++level) {
    std::optional<Level> coarser = pyramid.next();
    const double signal_to_noise = details->peak > 0 ? details->peak / details->noise : 0;
    if (level >= finest && signal_to_noise > wave_threshold) {
      const bool is_sharp = !coarser || coarser->peak <= most_growth * details->peak;
      if (is_sharp && signal_to_noise >= clear_signal_to_noise) return arrival_in(*details, level);
      if (signal_to_noise > best_signal_to_noise) {
        best = arrival_in(*details, level);
        best_signal_to_noise = signal_to_noise;
      }
    }
    details = std::move(coarser);
  }
  return best;
}

std::size_t fewest_samples(const Wavelet& wavelet, int level) {
  return (noise_block + wavelet.low.size()) << level;
}

}  // namespace bewley
