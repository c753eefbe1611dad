// Limits on the size of one input. Each is checked before memory is allocated. They are listed in
// docs/files.md.
#pragma once

#include <cstddef>

namespace bewley::limits {

inline constexpr std::size_t megabyte = 1'000'000;

/// YAML files, decks and the tables that they name.
inline constexpr std::size_t description_bytes = 32 * megabyte;
/// Waveforms and tables of results, also inside an archive.
inline constexpr std::size_t record_bytes = 2000 * megabyte;
inline constexpr std::size_t yaml_values = 1'000'000;
inline constexpr int yaml_depth = 32;
inline constexpr std::size_t deck_lines = 1'000'000;
inline constexpr std::size_t card_bytes = 10'000;
inline constexpr int coupled_phases = 99;
inline constexpr std::size_t includes = 10'000;
inline constexpr std::size_t include_depth = 32;
inline constexpr std::size_t columns = 100'000;
inline constexpr std::size_t nodes = 1'000'000;
/// Up to this many steps, event times are accurate to a millionth of a step.
inline constexpr double steps = 1e10;
/// The sum of the travel times of all modes of all lines, in steps. A step takes about 30 bytes.
inline constexpr double steps_in_lines = 1e8;
/// The number of a deck's outputs, multiplied by its number of samples or of shots.
inline constexpr double deck_values = 1e9;
/// The size of a circuit's control program, with every use of a model written out.
inline constexpr std::size_t control_instructions = 5'000'000;
inline constexpr std::size_t control_signals = 50'000'000;
/// Of brackets, statements, models and their uses, within each other.
inline constexpr int control_nesting = 100;
/// Of all loops of the controls together, in one step.
inline constexpr std::size_t loop_passes = 10'000'000;
inline constexpr std::size_t written_lines = 100'000;
inline constexpr int threads = 1024;
inline constexpr std::size_t cases = 10'000'000;  ///< Of a study.

}  // namespace bewley::limits
