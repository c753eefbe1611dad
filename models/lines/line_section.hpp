// A uniform length of line: its data, from sequence values, matrices or a tower, and its model.
#pragma once

#include <memory>
#include <optional>

#include "models/assembly/context.hpp"
#include "models/lines/line_spectra.hpp"

namespace bewley {

struct LineSection {
  enum class Model { lossless, distributed, pi, t, frequency_dependent };

  static constexpr int most_segments = 1000;

  Model model = Model::distributed;
  std::size_t cells = 1;                ///< Of a pi or T cascade.
  std::optional<std::size_t> segments;  ///< If not given, it follows from the time step.
  LineData data;
  ModeConstants aerial;  ///< For an untransposed line, averages over the phases.
  ModeConstants ground_mode;
  LineModes modes;
  std::shared_ptr<const Tower> tower;
  std::size_t circuit = 0;  ///< On that tower.
  Surroundings surroundings;

  [[nodiscard]] static std::span<const std::string_view> all_keys();
  /// Keys that say how to model the section are taken from `line` if `field` lacks them.
  [[nodiscard]] static LineSection read(const Field& field, const Field& line, std::size_t phases,
                                        const Context& context);
  [[nodiscard]] bool is_lumped() const { return model == Model::pi || model == Model::t; }
  /// The modes of both circuits of the tower. The other circuit's conductors come second.
  [[nodiscard]] LineModes with_other_circuit() const;
  /// Empty for a transposed line. With `has_other_circuit`, they are the modes of both circuits.
  [[nodiscard]] std::vector<AerialMode> aerial_modes(bool has_other_circuit) const;
  /// The modes of this line and a similar parallel line, with zero-sequence coupling `mutual`.
  [[nodiscard]] LineModes coupled_to(const LineSection& other, const ModeConstants& mutual) const;
};

/// A line's `geometry`: a map, or the name of a file. The line's own `earth_resistivity` replaces
/// the tower's.
[[nodiscard]] Tower read_geometry(const Field& line, const Context& context);
/// The sections that a line lists. Empty if it lists none.
[[nodiscard]] std::vector<Field> listed_sections(const Field& line);
/// The line data for a locator: as read_line_data, but also from a `geometry` or from `sections`.
[[nodiscard]] LineData read_any_line_data(const Field& line, const Context& context);

}  // namespace bewley
