#include "simulation/readers/line_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "records/input/fields.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/locator_line.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "simulation/site/surroundings.hpp"

namespace bewley {
namespace {

constexpr std::int64_t line_file_format = 1;

// A record of a recorder that is not at the line's other end would give a wrong place.
std::optional<std::string> check_ends(const Scenario& scenario, const Site& site,
                                      std::string_view remote) {
  const std::vector<Recorder>& recorders = scenario.recorders.all;
  const auto named = std::ranges::find(recorders, remote, &Recorder::name);
  if (named == recorders.end() || !site.component || is_at_remote_end(scenario, site, *named))
    return std::nullopt;
  return fmt::format(
      R"(in the scenario, "{}" is not at the other end of the line "{}"; a path through a tee, a )"
      "series capacitor or several lines cannot be located",
      remote, scenario.network.components[*site.component].part.name);
}

RecorderData read_recorder(const Field& root, const std::string& end) {
  const auto text = [&](std::string_view key) -> std::optional<std::string> {
    const std::optional<Field> field = root.find(end + std::string(key));
    if (!field) return std::nullopt;
    std::vector<std::string> items;
    for (const Field& item : field->items()) items.push_back(item.text());
    return fmt::to_string(fmt::join(items, ","));
  };
  const auto ratio = [&](std::string_view key) -> std::optional<double> {
    const std::optional<Field> field = root.find(end + std::string(key));
    if (!field) return std::nullopt;
    const auto [primary, secondary] = field->ratio();
    return primary / secondary;
  };
  return {text("_station"), text("_voltages"), text("_currents"), ratio("_vt_ratio"),
          ratio("_ct_ratio")};
}

// The line of the named recorder, or else of the local recorder, or else the only line.
LineData line_of(const Entry& document, std::string_view recorder, std::string_view remote) {
  const Scenario scenario = read_scenario(document, Engine::phasor);
  const auto named = std::ranges::find(scenario.recorders.all, recorder, &Recorder::name);
  const auto local =
      named == scenario.recorders.all.end()
          ? std::nullopt
          : std::optional(static_cast<std::size_t>(named - scenario.recorders.all.begin()));
  if (std::optional<Site> site = with_locator_line(try_site(scenario, local), document)) {
    site->line.network = surroundings_of(scenario, *site);
    if (local) site->line.wrong_ends = check_ends(scenario, *site, remote);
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
  return seen_from(scenario.network, std::get<Line>(lines[0]->model), true);
}

}  // namespace

LineData read_line_file(const Entry& document, std::string_view recorder, std::string_view remote) {
  const Field root(document, "");
  if (root.find("components")) return line_of(document, recorder, remote);
  if (root.find("deck")) return read_deck_line(document);
  root.check_format(line_file_format);
  if (root.find("sections") && !root.find("length") && listed_sections(root).empty()) {
    root.allow({"format", "frequency", "type", "bus"}, feeder_data_keys);
    const double frequency = root["frequency"].real(Dimension::frequency, Sign::positive);
    return as_line(std::make_shared<const FeederData>(read_feeder_data(root, frequency, nullptr)));
  }
  // A locator ignores the keys from `type` on. They are allowed so that a line can be copied.
  root.allow({"format",
              "frequency",
              "local_z1",
              "local_z0",
              "remote_z1",
              "remote_z0",
              "local_station",
              "local_voltages",
              "local_currents",
              "local_vt_ratio",
              "local_ct_ratio",
              "remote_station",
              "remote_voltages",
              "remote_currents",
              "remote_vt_ratio",
              "remote_ct_ratio",
              "tolerances",
              "series_capacitor",
              "base",
              "type",
              "from",
              "to",
              "phases",
              "coupled_to",
              "z0m",
              "c0m"},
             LineSection::all_keys());
  Context context{root.find_real("frequency", Dimension::frequency, Sign::positive)};
  const Field data = root.with_own_base(context.frequency);
  LineData line = read_any_line_data(data, context);
  const auto impedance = [&data](std::string_view key) {
    const auto field = data.find(key);
    return field ? std::optional(field->impedance()) : std::nullopt;
  };
  line.local_source = {impedance("local_z1"), impedance("local_z0")};
  line.remote_source = {impedance("remote_z1"), impedance("remote_z0")};
  line.has_series_capacitor = root.find("series_capacitor") && root["series_capacitor"].flag();
  line.recorders = {read_recorder(root, "local"), read_recorder(root, "remote")};
  if (const auto tolerances = root.find("tolerances"))
    line.tolerances = read_tolerances(*tolerances, line.tolerances);
  return line;
}

}  // namespace bewley
