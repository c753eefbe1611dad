// What one recorder saw. Simulated and measured records are the same type.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/clock.hpp"

namespace bewley {

/// An instrument transformer's ratings; only their ratio counts.
struct Transformer {
  double primary = 1;
  double secondary = 1;
};

struct Channel {
  std::string name;
  std::string unit;            ///< "V" or "A" if it is one of those; empty if the file did not say.
  std::vector<double> values;  ///< NaN where a sample is missing.
  std::string phase;           ///< The phase and the circuit are as the recorder wrote them.
  std::string circuit;
  double skew = 0;  ///< s: how long after the record's times it was sampled.
  Transformer transformer;
  bool is_secondary = false;
  std::vector<std::string> nodes;  ///< The one or two node names of a channel from ATP.

  [[nodiscard]] double to_primary() const {
    return is_secondary ? transformer.primary / transformer.secondary : 1;
  }
};

struct StatusChannel {
  std::string name;
  bool normal = false;  ///< The state in normal service.
  std::vector<bool> values;
};

/// Primary peak values, before a fault and during it.
struct PhasorChannel {
  std::string name;  ///< One of `voltage_channels` and `current_channels`.
  std::complex<double> before;
  std::complex<double> during;
};

struct RateSegment {
  double rate = 0;
  std::size_t end = 0;  ///< How many samples the record has up to the end of this rate.
};

/// A recorder's data about itself. A locator uses the start and the clock to align two records.
struct Origin {
  std::string format;
  std::string station;
  std::string device;
  std::optional<double> frequency;
  std::optional<Timestamp> start;  ///< The date and time at time 0.
  std::optional<Timestamp> trigger;
  std::vector<RateSegment> rates;  ///< Empty if the file states none.
  ClockStatus clock;
  /// The length of the relay's filter that the samples have passed, in cycles. It is 0 for raw
  /// ones.
  double filter_cycles = 0;
};

/// Sampling instants start + k / rate. Every writer and reader computes them here, so that a record
/// has the same times to the last bit wherever it comes from.
struct TimeGrid {
  double start = 0;
  double rate = 0;
  std::size_t count = 0;

  [[nodiscard]] double at(std::size_t index) const {
    return start + static_cast<double>(index) / rate;
  }
  [[nodiscard]] std::vector<double> times() const;
  friend bool operator==(const TimeGrid&, const TimeGrid&) = default;
};

struct Record {
  std::string name;
  std::vector<double> time;  ///< Seconds on the recorder's own clock, increasing.
  std::vector<Channel> channels;
  std::vector<StatusChannel> statuses;
  Origin origin;
  std::vector<std::string> warnings;   ///< Warnings about the record's file.
  std::vector<PhasorChannel> phasors;  ///< A record has either these or samples.

  [[nodiscard]] const Channel* find(std::string_view channel_name) const;
  /// The time between samples; nothing if there are fewer than two or they are unevenly spaced.
  [[nodiscard]] std::optional<double> sampling_interval() const;
  /// Why the record is not physical, if so: times that do not increase, or values out of range.
  [[nodiscard]] std::optional<std::string> unusable_reason() const;
  void make_primary();
};

inline constexpr std::array<std::string_view, 3> voltage_channels{"va", "vb", "vc"};
inline constexpr std::array<std::string_view, 3> current_channels{"ia", "ib", "ic"};

}  // namespace bewley
