#include "models/lines/line_section.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/fitting/mode_fit.hpp"
#include "models/tower/line_constants.hpp"
#include "records/input/named_file.hpp"

namespace bewley {
namespace {

using Model = LineSection::Model;

ModeConstants constants_of(const Field& field, const SequenceData& data, char sequence,
                           const LineSection& section) {
  if (!data.inductance) field.lacks(fmt::format(R"("l{0}", "x{0}" or "z{0}")", sequence));
  if (!data.capacitance) field.lacks(fmt::format(R"("c{0}" or "b{0}")", sequence));
  if (*data.capacitance == 0 && !section.is_lumped()) {
    const std::string key{field.find(std::string{'c', sequence}) ? 'c' : 'b', sequence};
    field[key].refuse("no wave travels without capacitance; use the model pi");
  }
  if (section.model == Model::lossless) return {0, *data.inductance, *data.capacitance};
  if (!data.resistance) field.lacks(fmt::format(R"("r{0}" or "z{0}")", sequence));
  if (*data.resistance == 0 && section.model == Model::frequency_dependent)
    field.lacks(
        fmt::format(R"(a resistance in "r{0}" or "z{0}", to depend on frequency)", sequence));
  return {*data.resistance, *data.inductance, *data.capacitance};
}

void check_matrices(const Field& field, const PhaseData& data, std::size_t phases) {
  const auto first_of = [&field](std::initializer_list<std::string_view> keys) {
    return field[*std::ranges::find_if(
        keys, [&field](std::string_view key) { return field.find(key).has_value(); })];
  };
  const Field series = first_of({"l", "x", "z"});
  if (phases == 1) series.refuse("the line has one phase");
  for (const std::string_view key : {"coupled_to", "wave_speed", "travel_time"})
    field.exclude(series.entry().key, key);
  constexpr std::string_view cause = "it would create energy: a mutual value is too large";
  if (!is_passive(data.resistance)) first_of({"r", "z"}).refuse(cause);
  if (!is_definite(data.inductance)) series.refuse(cause);
  if (!is_definite(data.capacitance)) first_of({"c", "b"}).refuse(cause);
}

// `data` describes either the section's own circuit or both circuits of `tower`.
LineModes modes_of(PhaseData data, const LineSection& section, const Tower* tower) {
  const Model model = section.model;
  if (model == Model::frequency_dependent && tower != nullptr) {
    constexpr double nearly_dc = 1e-3;  // Hz
    const PhaseData both = constants_of(*tower, nearly_dc);
    return LineModes::untransposed(data, data.resistance.size() > 3
                                             ? both.resistance
                                             : circuit_of(both, section.circuit).resistance);
  }
  const std::size_t size = data.resistance.size();
  if (model == Model::lossless) data.resistance.assign(size, std::vector<double>(size));
  return LineModes::untransposed(data);
}

std::size_t read_circuit(const Field& line, const Tower& tower) {
  const auto circuit = line.find("circuit");
  if (!circuit || circuit->integer(1, 2) == 1) return 0;
  if (tower.phases < 6) circuit->refuse("the geometry has one circuit");
  return 1;
}

LineData data_of_tower(const Field& line, const Tower& tower, const Context& context) {
  for (const std::string_view key : line_data_keys) {
    if (key.size() <= 2) line.exclude("geometry", key);
  }
  line.exclude("geometry", "equivalent_pi");
  LineData data = read_line_data(line, context.frequency.value_or(tower.frequency));
  data.take(circuit_of(constants_of(tower, data.frequency.value()), read_circuit(line, tower)));
  if (tower.is_transposed || tower.phases == 1) data.untransposed.reset();
  return data;
}

// A section takes a key that it lacks from its line.
std::optional<Field> find_inherited(const Field& section, const Field& line, std::string_view key) {
  return section.find(key) ? section.find(key) : line.find(key);
}

void read_model(const Field& field, const Field& line, LineSection& section) {
  if (const auto model = find_inherited(field, line, "model")) {
    section.model = model->choice<Model>({{"lossless", Model::lossless},
                                          {"distributed", Model::distributed},
                                          {"pi", Model::pi},
                                          {"t", Model::t},
                                          {"frequency-dependent", Model::frequency_dependent}});
  }
  // A sweep over the model leaves the keys of other models in place. They are still checked.
  for (const Field* const keys : {&field, &line}) {
    static_cast<void>(keys->find_real("earth_resistivity", Dimension::resistivity, Sign::positive));
    static_cast<void>(keys->find_real("height", Dimension::length, Sign::positive));
  }
  if (const auto segments = field.find("segments"))
    section.segments = static_cast<std::size_t>(segments->integer(1, LineSection::most_segments));
  constexpr std::int64_t most_cells = 100'000;
  if (section.is_lumped() || field.find("sections"))
    section.cells = static_cast<std::size_t>(field["sections"].integer(1, most_cells));
}

void read_tower(const Field& field, std::size_t phases, const Context& context,
                LineSection& section) {
  const Field geometry = field["geometry"];
  for (const std::string_view key : {"height", "wave_speed", "travel_time"})
    field.exclude("geometry", key);
  section.tower = std::make_shared<const Tower>(read_geometry(field, context));
  if ((section.tower->phases == 1) != (phases == 1)) {
    throw InputError(geometry.entry().key_place,
                     fmt::format("{} has {} phases, but the line has {}", geometry.path(),
                                 section.tower->phases, phases));
  }
  section.circuit = read_circuit(field, *section.tower);
  section.data = data_of_tower(field, *section.tower, context);
}

void read_spectra(const Field& field, const Field& line, LineSection& section) {
  const Field model = find_inherited(field, line, "model").value();
  if (!section.data.frequency)
    model.refuse("that needs the scenario's \"frequency\", at which the data hold");
  section.surroundings.frequency = *section.data.frequency;
  if (section.tower) {
    if (section.tower->earth.formula == Earth::Formula::modified_carson)
      model.refuse("modified-carson holds at power frequency only; use carson or complex-depth");
    section.modes.fits =
        fits_of_tower(*section.tower, section.circuit, section.modes, *section.data.frequency);
  } else {
    if (section.data.untransposed)
      model.refuse("that needs a \"geometry\" or sequence data, not matrices");
    const auto resistivity = find_inherited(field, line, "earth_resistivity");
    if (!resistivity) field.lacks(R"("earth_resistivity" or a "geometry", to depend on frequency)");
    section.surroundings.earth_resistivity =
        resistivity->real(Dimension::resistivity, Sign::positive);
    constexpr double default_height = 15;
    const auto height = find_inherited(field, line, "height");
    section.surroundings.height =
        height ? height->real(Dimension::length, Sign::positive) : default_height;
    section.modes.fits = fits_of_sequences(section.modes.constants, section.surroundings);
  }
  // The first mode is an aerial mode. On an untransposed line it is the fastest.
  const double slowness = section.modes.fits[0]->recorded_slowness();
  section.data.stated_wave_speed = 1 / slowness;
}

}  // namespace

Tower read_geometry(const Field& line, const Context& context) {
  const Field geometry = line["geometry"];
  const bool is_inline = geometry.entry().kind == Entry::Kind::map;
  const Entry file = is_inline ? Entry{} : parse_yaml(read_named_file(geometry, context.tables));
  Tower tower = Tower::read(is_inline ? geometry : Field(file, ""), context.frequency);
  if (const auto own = line.find_real("earth_resistivity", Dimension::resistivity, Sign::positive))
    tower.earth.resistivity = *own;
  return tower;
}

std::vector<Field> listed_sections(const Field& line) {
  const auto sections = line.find("sections");
  if (!sections || sections->entry().children.empty()) return {};
  for (const std::string_view key : line_data_keys) line.exclude("sections", key);
  for (const std::string_view key :
       {"geometry", "circuit", "segments", "coupled_to", "equivalent_pi"})
    line.exclude("sections", key);
  std::vector<Field> all;
  for (const Entry& child : sections->entry().children) {
    const std::string name = child.key.empty() ? std::to_string(all.size() + 1) : child.key;
    all.emplace_back(child, sections->path() + '.' + name, line.base())
        .allow({}, LineSection::all_keys());
  }
  return all;
}

LineData read_any_line_data(const Field& line, const Context& context) {
  if (line.find("geometry") && listed_sections(line).empty())
    return data_of_tower(line, read_geometry(line, context), context);
  std::vector<LineData> sections;
  for (const Field& section : listed_sections(line))
    sections.push_back(read_any_line_data(section, context));
  return sections.empty() ? read_line_data(line, context.frequency)
                          : LineData::chain(std::move(sections));
}

std::span<const std::string_view> LineSection::all_keys() {
  static const std::vector<std::string_view> all = [] {
    std::vector<std::string_view> keys{"model",   "sections",          "segments", "geometry",
                                       "circuit", "earth_resistivity", "height",   "equivalent_pi"};
    keys.insert(keys.end(), line_data_keys.begin(), line_data_keys.end());
    return keys;
  }();
  return all;
}

LineSection LineSection::read(const Field& field, const Field& line, std::size_t phases,
                              const Context& context) {
  LineSection section;
  read_model(field, line, section);
  if (field.find("geometry")) {
    read_tower(field, phases, context, section);
  } else {
    if (const auto circuit = field.find("circuit")) circuit->refuse("the line has no \"geometry\"");
    section.data = read_line_data(field, context.frequency);
    if (section.data.untransposed) check_matrices(field, *section.data.untransposed, phases);
  }
  SequenceData positive = section.data.positive;
  if (const auto speed = section.data.stated_wave_speed; speed && positive.inductance)
    positive.capacitance = 1 / (*speed * *speed * *positive.inductance);
  section.aerial = constants_of(field, positive, '1', section);
  section.ground_mode =
      phases == 1 ? section.aerial : constants_of(field, section.data.zero, '0', section);
  section.modes.constants = {section.aerial, section.aerial, section.ground_mode};
  section.modes.constants.resize(phases);
  if (section.data.untransposed)
    section.modes = modes_of(*section.data.untransposed, section, section.tower.get());
  if (section.model == Model::frequency_dependent) read_spectra(field, line, section);
  return section;
}

LineModes LineSection::with_other_circuit() const {
  Tower reordered = *tower;
  for (Tower::Bundle& bundle : reordered.bundles) {
    if (bundle.phase) bundle.phase = (*bundle.phase + 3 * circuit) % 6;
  }
  LineModes both =
      modes_of(bewley::constants_of(reordered, data.frequency.value()), *this, &reordered);
  if (model == Model::frequency_dependent)
    both.fits = fits_of_tower(reordered, std::nullopt, both, surroundings.frequency);
  return both;
}

// The last mode is the slowest one, which returns through the earth.
std::vector<AerialMode> LineSection::aerial_modes(bool has_other_circuit) const {
  const std::optional<double> speed = data.wave_speed();
  if (!data.untransposed || !speed) return {};
  const LineModes all = has_other_circuit && tower ? with_other_circuit() : modes;
  std::vector<AerialMode> found;
  for (std::size_t k = 0; k + 1 < all.shares.size(); ++k) {
    const std::vector<double>& shares = all.shares[k];
    const double slowness =
        all.fits.empty() ? all.constants[k].slowness() : all.fits[k]->recorded_slowness();
    found.push_back({{shares[0], shares[1], shares[2]}, 1 / (slowness * *speed)});
  }
  return found;
}

LineModes LineSection::coupled_to(const LineSection& other, const ModeConstants& mutual) const {
  const auto ground_with = [&](double sense) {
    return ModeConstants{ground_mode.resistance + sense * mutual.resistance,
                         ground_mode.inductance + sense * mutual.inductance,
                         ground_mode.capacitance - sense * mutual.capacitance};
  };
  LineModes both{{aerial, aerial, ground_with(1), other.aerial, other.aerial, ground_with(-1)}};
  if (model == Model::frequency_dependent)
    both.fits = fits_of_sequences(both.constants, surroundings);
  return both;
}

}  // namespace bewley
