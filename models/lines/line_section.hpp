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
  std::optional<std::size_t> segments;  ///< Chosen by the step if it is not given.
  LineData data;
  ModeConstants aerial;  ///< Of an untransposed line, its averages.
  ModeConstants ground_mode;
  LineModes modes;
  std::shared_ptr<const Tower> tower;
  std::size_t circuit = 0;  ///< On that tower.
  Surroundings surroundings;

  [[nodiscard]] static std::span<const std::string_view> all_keys();
  /// The keys that `field` lacks are looked for in `line`, as far as they say how to model it.
  [[nodiscard]] static LineSection read(const Field& field, const Field& line, std::size_t phases,
                                        const Context& context);
  [[nodiscard]] bool is_lumped() const { return model == Model::pi || model == Model::t; }
  /// With the other circuit of its tower, whose conductors come second.
  [[nodiscard]] LineModes with_other_circuit() const;
  /// With a like line beside it, and this much between their zero sequences.
  [[nodiscard]] LineModes coupled_to(const LineSection& other, const ModeConstants& mutual) const;
};

/// A line's `geometry`: a map, or the name of a file. The line's own `earth_resistivity` replaces
/// the tower's.
[[nodiscard]] Tower read_geometry(const Field& line, const Context& context);
/// The sections of a line that lists them; else nothing.
[[nodiscard]] std::vector<Field> listed_sections(const Field& line);
/// What a locator is told: as read_line_data, but also from a `geometry` or from `sections`.
[[nodiscard]] LineData read_any_line_data(const Field& line, const Context& context);

}  // namespace bewley
