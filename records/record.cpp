#include "records/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "records/base/array_operations.hpp"

namespace bewley {

std::vector<double> TimeGrid::times() const {
  std::vector<double> all(count);
  fill_times(all, start, rate);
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
  const Extent offsets = offsets_from_line(time, time.front(), interval);
  if (offsets.has_gaps || !(offsets.peak() < 0.4 * interval)) return std::nullopt;
  return interval;
}

}  // namespace bewley
