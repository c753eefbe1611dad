// Interprets one channel's name by itself, without the record's other channels.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "records/channels/roles.hpp"

namespace bewley {

/// The letters and digits by which phases are called, each in the order A, B, C.
inline constexpr std::array<std::string_view, 5> phase_alphabets{"abc", "ryb", "rst", "uvw", "123"};

struct NameReading {
  /// From "IA", "F5-VA", "TW-UL1E", "TWIAW", "TWA", "I_a" or "Voltage phase B".
  std::optional<Measurand> measurand;
  std::optional<std::size_t> phase;
  std::size_t phase_at = 0;  ///< Where the phase's letter or digit stands in the plain name.
  /// The positions of the two phases in names such as "VAB", "UL1-L2", "U12" and "V A-B".
  std::optional<std::array<std::size_t, 2>> pair_at;
  bool is_residual = false;  ///< "3I0", "IN", "UE" or "Neutral current".
  bool is_derived = false;   ///< Computed from the phases, such as a sequence component.
  /// The name has a word such as "diff" or "bias". That word may also describe the relay.
  bool is_differential = false;
  bool is_magnitude_or_angle = false;  ///< Such a channel is not a waveform.
};

/// In lower case, and with Latin letters for the Cyrillic ones that stand for phases.
[[nodiscard]] std::string plain_name(std::string_view name);

[[nodiscard]] NameReading read_channel_name(std::string_view name);

/// The phase in a recorder's phase field: "A", "L2", "C-N" or "T".
[[nodiscard]] std::optional<std::size_t> phase_in_field(std::string_view field);
/// Whether a phase field names two phases or no phase: "AB", "L1-L2" or "N".
[[nodiscard]] bool is_not_single_phase(std::string_view field);

}  // namespace bewley
