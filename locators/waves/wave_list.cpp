#include "locators/waves/wave_list.hpp"

#include <algorithm>

#include "locators/waves/echo_train.hpp"

namespace bewley {

std::vector<ListedWave> list_waves(WaveAnalysis& waves, Measurand measurand, double round_trip) {
  const Front* const front = waves.unusable_reason().empty() ? waves.front(measurand) : nullptr;
  if (front == nullptr) return {};
  const ListedWave first{waves.time_of(*front, measurand), front->height,
                         front->slope / front->noise};
  std::vector<ListedWave> all{first};
  if (!front->is_step) return all;  // The echoes of a ramp run together.
  for (const EchoTrain::Wave& echo : find_echoes(waves, measurand, std::nullopt, round_trip).waves)
    all.push_back({first.time + echo.lag, first.size * echo.size, echo.signal_to_noise});
  std::ranges::sort(all, {}, &ListedWave::time);
  return all;
}

}  // namespace bewley
