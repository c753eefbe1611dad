#include "simulation/readers/locator_line.hpp"

#include <array>
#include <cmath>

#include <numeric>

#include "records/line_layout.hpp"
#include "simulation/readers/line_parts.hpp"

namespace bewley {
namespace {

constexpr std::array<std::string_view, 4> source_keys{"local_z1", "local_z0", "remote_z1",
                                                      "remote_z0"};

std::array<std::optional<std::complex<double>>*, 4> sources_of(LineData& line) {
  return {&line.local_source.positive, &line.local_source.zero, &line.remote_source.positive,
          &line.remote_source.zero};
}

double factor(const Field& errors, std::string_view key) {
  const std::optional<Field> error = errors.find(key);
  if (!error) return 1;
  const double share = error->real(Dimension::none, Sign::any);
  if (!(std::abs(share) < 1))
    error->refuse("it must be between -100 % and 100 %, as in 2 % or 0.02");
  return 1 + share;
}

// An error in L or C also changes the wave speed, unless the speed has an error of its own.
void scale(LineData& line, const Field& errors) {
  if (!line.sections.empty()) {
    for (LineData& section : line.sections) scale(section, errors);
    const LineData whole = LineData::chain(line.sections);
    line.length = whole.length;
    line.positive = whole.positive;
    line.zero = whole.zero;
    line.stated_wave_speed = whole.wave_speed();
    return;
  }
  const std::optional<double> speed = line.wave_speed();
  line.length *= factor(errors, "length");
  for (const char digit : {'1', '0'}) {
    SequenceData& sequence = digit == '1' ? line.positive : line.zero;
    const auto apply = [&](std::optional<double>& value, std::string_view letters) {
      for (const char letter : letters) {
        const std::string key{letter, digit};
        if (!value || !errors.find(key)) continue;
        *value *= factor(errors, key);
        line.untransposed.reset();
        if (digit == '1' && &value != &sequence.resistance) line.stated_wave_speed.reset();
      }
    };
    apply(sequence.resistance, "rz");
    apply(sequence.inductance, "lxz");
    apply(sequence.capacitance, "cb");
  }
  if (speed && errors.find("wave_speed"))
    line.stated_wave_speed = *speed * factor(errors, "wave_speed");
}

// The joints keep their share of the length. The coupling has the errors of the zero sequence.
void scale_network(LineData& line, const Field& errors) {
  const bool was_untransposed = line.untransposed.has_value();
  change_each_path(line, [&errors](LineData& path) {
    const double length = path.length;
    scale(path, errors);
    if (length > 0) stretch_layout(path, path.length / length);
  });
  if (!layout_of(line).parallel) return;
  PhaseData& mutual = change_layout(line).parallel.value().mutual;
  const bool is_averaged = was_untransposed && !line.untransposed;
  for (Matrix* const matrix : {&mutual.resistance, &mutual.inductance, &mutual.capacitance}) {
    double sum = 0;
    for (const std::vector<double>& row : *matrix) sum += std::reduce(row.begin(), row.end());
    if (is_averaged) matrix->assign(3, std::vector(3, sum / 9));
  }
  for (const auto& [matrix, share] :
       {std::pair(&mutual.resistance, factor(errors, "r0")),
        {&mutual.inductance, factor(errors, "l0") * factor(errors, "x0")}}) {
    for (std::vector<double>& row : *matrix) {
      for (double& value : row) value *= share * factor(errors, "z0");
    }
  }
}

void replace(LineData& line, const Field& stated) {
  Entry values{Entry::Kind::map, "", "", {}, stated.entry().place, stated.entry().key_place};
  for (const std::string_view key : line_data_keys) {
    if (const auto value = stated.find(key)) values.put(value->entry());
  }
  if (values.children.empty()) return;
  if (!line.sections.empty() || layout_of(line).legs.size() > 1)
    stated[values.children[0].key].refuse("the line has sections; give its \"error\" instead");
  if (!stated.find("length"))
    values.put(Entry::scalar("length", format_exactly({line.length, Dimension::length})));
  const LineData given = read_line_data(Field(values, stated.path()), line.frequency);
  stretch_layout(line, given.length / line.length);
  line.length = given.length;
  for (const auto sequence : {&LineData::positive, &LineData::zero}) {
    for (const auto constant :
         {&SequenceData::resistance, &SequenceData::inductance, &SequenceData::capacitance}) {
      if (!(given.*sequence.*constant)) continue;
      line.*sequence.*constant = given.*sequence.*constant;
      line.untransposed = given.untransposed;
    }
  }
  if (given.stated_wave_speed || given.positive.inductance || given.positive.capacitance) {
    line.stated_wave_speed = given.stated_wave_speed;
    line.aerial_modes.clear();
  }
}

}  // namespace

std::optional<Site> with_locator_line(std::optional<Site> site, const Entry& document) {
  const std::optional<Field> given = Field(document, "").find("locator_line");
  if (!site || !given) return site;
  const Field& stated = *given;
  LineData& line = site->line;
  stated.allow({"error", "tolerances", "local_z1", "local_z0", "remote_z1", "remote_z0"},
               line_data_keys);
  if (line.feeder) stated.refuse("the locators work on a feeder, whose data are its tables");
  const LineData exact = line;
  replace(line, stated);
  const std::optional<Field> errors = stated.find("error");
  if (errors) {
    errors->allow({"length", "wave_speed", "r1", "l1", "x1", "z1", "c1", "b1", "r0", "l0", "x0",
                   "z0", "c0", "b0"},
                  source_keys);
    scale_network(line, *errors);
  }
  // Data that are no longer those of the scenario have the tolerances of a data sheet.
  if (line.length != exact.length) line.tolerances.length = Tolerances{}.length;
  if (exact.untransposed && !line.untransposed) line.tolerances.asymmetry = Tolerances{}.asymmetry;
  if (const auto tolerances = stated.find("tolerances")) set_tolerances(line, *tolerances);
  for (std::size_t k = 0; k < source_keys.size(); ++k) {
    std::optional<std::complex<double>>& source = *sources_of(line).at(k);
    if (const auto value = stated.find(source_keys.at(k))) source = value->impedance();
    if (!errors || !errors->find(source_keys.at(k))) continue;
    if (!source) {
      (*errors)[source_keys.at(k)].refuse(
          "the locators are told no such impedance, since that bus has more than a source; state "
          "it in locator_line");
    }
    *source *= factor(*errors, source_keys.at(k));
  }
  return site;
}

}  // namespace bewley
