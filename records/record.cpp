#include "records/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace bewley {
namespace {

// Loops over this many samples can count in an int, which every processor can vectorise.
constexpr std::size_t piece = 1U << 20U;

}  // namespace

std::vector<double> TimeGrid::times() const {
  std::vector<double> all(count);
  for (std::size_t first = 0; first < count; first += piece) {
    const auto length = static_cast<int>(std::min(piece, count - first));
    const auto before = static_cast<double>(first);
    double* const next = &all[first];
    for (int k = 0; k < length; ++k) next[k] = start + (before + k) / rate;  // As in at().
  }
  return all;
}

const Channel* Record::find(std::string_view channel_name) const {
  const auto channel = std::ranges::find(channels, channel_name, &Channel::name);
  return channel == channels.end() ? nullptr : &*channel;
}

std::optional<std::string> Record::unusable_reason() const {
  constexpr double latest = 1e10;  // s: three centuries.
  constexpr double shortest = 1e-15;
  constexpr double largest = std::numeric_limits<float>::max();
  for (std::size_t k = 0; k < time.size(); ++k) {
    if (!(std::abs(time[k]) < latest)) return fmt::format("time is {} at sample {}", time[k], k);
    if (k > 0 && time[k] - time[k - 1] < shortest)
      return fmt::format("time does not increase after sample {}", k - 1);
  }
  for (const Channel& channel : channels) {
    const double scale = channel.to_primary();
    if (!std::isnormal(scale)) return fmt::format("{} has the ratio {}", channel.name, scale);
    for (std::size_t k = 0; k < channel.values.size(); ++k) {
      if (const double value = scale * channel.values[k]; std::abs(value) > largest)
        return fmt::format("{} is {} at sample {}", channel.name, value, k);
    }
  }
  if (origin.frequency && !(*origin.frequency > 0))
    return fmt::format("the frequency is {}", *origin.frequency);
  return std::nullopt;
}

void Record::make_primary() {
  for (Channel& channel : channels) {
    for (double& value : channel.values) value *= channel.to_primary();
    channel.is_secondary = false;
  }
}

std::optional<double> Record::sampling_interval() const {
  if (time.size() < 2) return std::nullopt;
  const double interval = (time.back() - time.front()) / static_cast<double>(time.size() - 1);
  // Times printed with few digits wander by a fraction of a sample; a lost sample moves them by at
  // least half of one.
  const double tolerance = 0.4 * interval;
  for (std::size_t first = 0; first < time.size(); first += piece) {
    const auto length = static_cast<int>(std::min(piece, time.size() - first));
    const double start = time.front() + static_cast<double>(first) * interval;
    const double* const next = &time[first];
    double is_uneven = 0;  // A double, like the times, so that the loop is vectorised.
    for (int k = 0; k < length; ++k)
      is_uneven = std::abs(next[k] - (start + k * interval)) < tolerance ? is_uneven : 1;
    if (is_uneven != 0) return std::nullopt;
  }
  return interval;
}

}  // namespace bewley
