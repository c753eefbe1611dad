#include "simulation/readers/line_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "records/input/fields.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/line_parts.hpp"
#include "simulation/readers/locator_line.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "simulation/site/protected_line.hpp"
#include "simulation/site/surroundings.hpp"

namespace bewley {
namespace {

constexpr std::int64_t line_file_format = 1;

// A record of a recorder that is at no end of the line would give a wrong place.
std::optional<std::string> check_ends(const LineData& line, std::span<const std::string> others) {
  const auto is_elsewhere = [&line](const std::string& name) {
    return std::ranges::count(layout_of(line).other_recorders, name) > 0;
  };
  if (others.empty() || !std::ranges::all_of(others, is_elsewhere)) return std::nullopt;
  return fmt::format(R"(in the scenario, "{}" is not at the other end of a line from "{}")",
                     others[0], line.recorders[0].name);
}

std::vector<std::string_view> line_file_keys() {
  // A locator ignores the keys from `type` on. They are allowed so that a line can be copied.
  // clang-format off
  std::vector<std::string_view> keys{
      "format", "frequency", "base", "tolerances", "series_capacitor",
      "local_z1", "local_z0", "local_station", "local_device", "local_voltages", "local_currents",
      "local_vt_ratio", "local_ct_ratio", "local_vt_correction", "local_ct_correction",
      "remote_z1", "remote_z0", "remote_station", "remote_device", "remote_voltages",
      "remote_currents", "remote_vt_ratio", "remote_ct_ratio", "remote_vt_correction",
      "remote_ct_correction", "coupled_to", "z0m", "c0m", "parallel_currents", "common_far_bus",
      "type", "from", "to", "phases"};
  // clang-format on
  std::ranges::copy(path_keys(), std::back_inserter(keys));
  return keys;
}

// The line of the named recorders, or else of the local recorder, or else the only line.
LineData line_of(const Entry& document, std::string_view recorder,
                 std::span<const std::string> others) {
  const Scenario scenario = read_scenario(document, Engine::phasor);
  const auto named = std::ranges::find(scenario.recorders.all, recorder, &Recorder::name);
  const auto local =
      named == scenario.recorders.all.end()
          ? std::nullopt
          : std::optional(static_cast<std::size_t>(named - scenario.recorders.all.begin()));
  if (std::optional<Site> site = with_locator_line(try_site(scenario, local, others), document)) {
    site->line.network = surroundings_of(scenario, *site);
    if (local) site->line.wrong_ends = check_ends(site->line, others);
    return site->line;
  }
  std::vector<const Component*> lines;
  for (const Component& component : scenario.network.components) {
    if (std::holds_alternative<Line>(component.model) ||
        std::holds_alternative<Feeder>(component.model))
      lines.push_back(&component);
  }
  if (lines.empty())
    Field(document, "")["components"].lacks("a line, for the scenario to serve as a line file");
  if (lines.size() > 1) {
    throw InputError(
        lines[1]->part.place,
        fmt::format(R"(the scenario has both "{}" and "{}", and the recorder names no "line", )"
                    "so it cannot serve as a line file",
                    lines[0]->part.name, lines[1]->part.name));
  }
  if (const auto* const feeder = std::get_if<Feeder>(&lines[0]->model))
    return as_line(feeder->data);
  return seen_from(scenario.network, *lines[0], true);
}

}  // namespace

LineData read_line_file(const Entry& document, std::string_view recorder,
                        std::span<const std::string> others) {
  const Field root(document, "");
  if (root.find("components")) return line_of(document, recorder, others);
  if (root.find("deck")) return read_deck_line(document);
  root.check_format(line_file_format);
  if (root.find("sections") && !root.find("length") && listed_sections(root).empty()) {
    root.allow({"format", "frequency", "type", "bus"}, feeder_data_keys);
    const double frequency = root["frequency"].real(Dimension::frequency, Sign::positive);
    return as_line(std::make_shared<const FeederData>(read_feeder_data(root, frequency, nullptr)));
  }
  root.allow({}, line_file_keys());
  Context context{root.find_real("frequency", Dimension::frequency, Sign::positive)};
  const Field data = root.with_own_base(context.frequency);
  LineData line = read_path(data, "", context);
  const auto impedance = [&data](std::string_view key) {
    const auto field = data.find(key);
    return field ? std::optional(field->impedance()) : std::nullopt;
  };
  line.local_source = {impedance("local_z1"), impedance("local_z0")};
  line.remote_source = {impedance("remote_z1"), impedance("remote_z0")};
  line.has_series_capacitor = (root.find("series_capacitor") && root["series_capacitor"].flag()) ||
                              layout_of(line).has(Joint::Kind::capacitor);
  line.recorders = {read_end(root, "local_"), read_end(root, "remote_")};
  read_parallel_circuit(data, context, line);
  if (const auto tolerances = root.find("tolerances")) set_tolerances(line, *tolerances);
  return line;
}

}  // namespace bewley
