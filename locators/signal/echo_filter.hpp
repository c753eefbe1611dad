// A filter matched to the first wave, which measures each later wave against it.
//
// A wavelet detail responds to one front with several lobes, and which lobe is largest depends on
// where the front falls between samples. So the details are correlated with those of the first
// wave, and a Hilbert filter gives the analytic signal. Each echo is then one peak of the envelope.
// The peak's position is the echo's delay, and its complex value is the ratio to the first wave.
// This holds behind any linear sensor, and where bus capacitance shifts an echo's phase. Two
// adjacent levels are used, without decimation, since two octaves give a narrower peak than one.
#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "locators/signal/first_arrival.hpp"

namespace bewley {

struct Echo {
  double lag = 0;   ///< In samples, after the first wave.
  double size = 0;  ///< Its magnitude over the first wave's.
};

/// The filter's output against the lag behind the first wave.
struct EchoProfile {
  std::vector<std::complex<double>> ratios;  ///< At lags -1, 0, 1, ...
  std::vector<Echo> peaks;                   ///< By lag, without noise and side lobes.

  [[nodiscard]] double last_lag() const { return static_cast<double>(ratios.size()) - 3; }
  [[nodiscard]] std::complex<double> at(std::size_t lag) const { return ratios.at(lag + 1); }
  /// The earliest peak in the range that is at least `share` of the largest peak there.
  [[nodiscard]] std::optional<Echo> earliest(double from, double to, double share) const;
};

class EchoFilter {
 public:
  EchoFilter(const Modes& modes, const Wavelet& wavelet, const FirstArrival& arrival);

  /// For the aerial mode of the first wave, up to the lag `longest` or the record's end.
  [[nodiscard]] EchoProfile aerial_profile(const Modes& modes, double longest) const;
  [[nodiscard]] EchoProfile ground_profile(const Modes& modes, double longest) const;

  /// In samples from the record's start: the middle of the first wave's front.
  [[nodiscard]] double arrival() const { return arrival_; }
  /// RMS of the noise in a profile's real or imaginary part.
  [[nodiscard]] double noise() const { return noise_; }
  /// In samples: waves closer together than this cannot be separated.
  [[nodiscard]] double resolution() const { return resolution_; }
  /// In samples: how much of the first wave the filter is matched to.
  [[nodiscard]] double reach() const { return reach_; }
  /// A bound on what a wave of size 1 adds to the profile this many samples away.
  [[nodiscard]] double side_lobe(std::size_t distance) const {
    return distance < side_lobes_.size() ? side_lobes_[distance] : 0;
  }

 private:
  struct Stretch {
    std::ptrdiff_t first;
    std::size_t count;
  };

  /// The filter's outputs that a profile is made of.
  [[nodiscard]] Stretch correlated(std::size_t samples, double longest) const;
  [[nodiscard]] EchoProfile profile_of(const std::vector<double>& correlation) const;

  std::vector<double> direction_;  ///< The first wave's unit vector in the aerial modes.
  std::vector<double> filter_;
  std::ptrdiff_t filter_end_ = 0;  ///< The sample at which the filter meets the first wave.
  std::vector<double> hilbert_;
  std::vector<double> side_lobes_;
  double arrival_ = 0;
  double noise_ = 0;
  double resolution_ = 0;
  double reach_ = 0;
};

}  // namespace bewley
