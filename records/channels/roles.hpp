// What each channel of a record measures, and on which phase, by its unit, phase field and name.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "records/record.hpp"

namespace bewley {

/// `wave` is the output of a travelling-wave coupler, for which the file gives no quantity.
enum class Measurand { voltage, current, wave };

struct ChannelRole {
  /// Empty if the channel is not a waveform of the line, such as a magnitude or a frequency.
  std::optional<Measurand> measurand;
  /// 0, 1 or 2. Nothing for a line-to-line, residual or derived channel, or if it is not known.
  std::optional<std::size_t> phase;
  /// If three names differ only in their phase, the index of the channel of phase A.
  std::optional<std::size_t> family;
};

/// Returns one role per channel. Each name is compared with the others: "VA_B" is the voltage
/// between phases A and B, unless there is also a "VB_B".
[[nodiscard]] std::vector<ChannelRole> roles_of(std::span<const Channel> channels);

}  // namespace bewley
