#include "simulation/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/dataset/packing.hpp"
#include "records/input/named_file.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/deck_reader.hpp"

namespace bewley {
namespace {

void check_name(const Entry& entry) {
  const auto refuse = [&entry](std::string_view cause) {
    throw InputError(entry.key_place, fmt::format("\"{}\" cannot be a name: {}", entry.key, cause));
  };
  if (entry.key.empty() || entry.key.find_first_of("./:=") != std::string::npos) {
    refuse("a name has at least one letter, and none of . / : =");
  }
  if (std::ranges::count(scenario_keys, entry.key) > 0 || entry.key == dataset_table_name) {
    refuse("the word is reserved");
  }
}

// The members that are not switched off by `none`.
std::vector<Field> named_members(const Field& map, std::string_view what) {
  std::vector<Field> members = map.members();
  for (const Field& member : members) check_name(member.entry());
  std::erase_if(members, [](const Field& member) {
    return equal_ignoring_case(member.entry().text, "none");
  });
  if (members.empty()) map.lacks(fmt::format("at least one {}", what));
  return members;
}

void refuse_if_named(const Entry& document, std::string_view section, const Field& member) {
  const Entry* const others = document.find(section);
  if (others == nullptr || others->find(member.path()) == nullptr) return;
  throw InputError(member.entry().key_place,
                   fmt::format("\"{}\" is the name of a {} too", member.path(),
                               section.substr(0, section.size() - 1)));
}

// A recorder that is `like` another has that one's keys, where it has none of its own.
Entry with_likeness(const Field& recorder, const Field& recorders) {
  Entry whole = recorder.entry();
  const Field like = recorder["like"];
  const Entry& other = recorders.entry().children[like.word(recorders.entry().keys())];
  if (other.kind != Entry::Kind::map || other.find("like") != nullptr)
    like.refuse("that must be a recorder with keys of its own only");
  for (const Entry& key : other.children) {
    if (whole.find(key.key) == nullptr && !key.key.starts_with("clock_") && key.key != "voltage" &&
        key.key != "current" && key.key != "voltages" && key.key != "currents")
      whole.put(key);
  }
  return whole;
}

// It has all 64 bits, since a study writes a case's seed there.
std::uint64_t read_noise_seed(const Field& field) {
  const std::string& digits = field.text();
  std::uint64_t seed = 0;
  const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), seed);
  if (read.ec != std::errc{} || read.ptr != digits.data() + digits.size())
    field.refuse("it must be a whole number, and not negative");
  return seed;
}

void read_time(const Field& time, Scenario& scenario) {
  time.allow({"step", "end", "from_zero", "tolerance"});
  scenario.step = time["step"].real(Dimension::time, Sign::positive);
  scenario.end = time["end"].real(Dimension::time, Sign::positive);
  if (scenario.end < scenario.step) time["end"].refuse("that is less than one step");
  if (scenario.end / scenario.step > limits::steps) {
    time["end"].refuse(fmt::format("that is {:.3g} steps of {}, and the limit is {:g}",
                                   scenario.end / scenario.step, time["step"].text(),
                                   limits::steps));
  }
  if (const auto from_zero = time.find("from_zero")) scenario.from_zero = from_zero->flag();
}

}  // namespace

Scenario read_scenario(const Entry& document, std::optional<Engine> engine) {
  const Field root(document, "");
  root.check_format(scenario_format);
  if (const auto study = root.find("scenario")) {
    throw InputError(study->entry().key_place, "this is a study, not a scenario; use bewley study");
  }
  if (const auto deck = root.find("deck")) {
    if (engine == Engine::phasor)
      deck->refuse("this needs a scenario of components, whose lines it can fault");
    return read_deck_scenario(document);
  }
  root.allow({}, scenario_keys);
  Context context{root.find_real("frequency", Dimension::frequency, Sign::positive)};
  if (const auto phases = root.find("phases")) context.phases = read_phases(*phases);

  Scenario scenario{Engine::nodal, context.frequency};
  read_engine(root, scenario);
  scenario.engine = engine.value_or(scenario.engine);
  context.is_stepped = scenario.engine != Engine::phasor;
  context.tables = document.find("tables");
  if (context.is_stepped || root.find("time")) read_time(root["time"], scenario);
  if (!context.is_stepped) scenario.step = unstepped;
  scenario.stepping = read_stepping(root, Rules::bewley);
  for (const Field& field : named_members(root["components"], "component")) {
    scenario.components.push_back(read_component(field, context));
  }
  const double turn = root.find_real("source_angle", Dimension::angle, Sign::any).value_or(0);
  place_faults(scenario.components);
  for (Component& component : scenario.components) {
    if (auto* const source = std::get_if<PowerSource>(&component.model)) source->angle += turn;
  }
  read_recording(document, scenario);
  if (const auto rules = root.find("rules")) scenario.rules.read(*rules);
  if (const auto relays = root.find("relays")) {
    for (const Field& field : named_members(*relays, "relay")) {
      refuse_if_named(document, "components", field);
      refuse_if_named(document, "recorders", field);
      scenario.relays.push_back(Relay::read(field, scenario.rules));
    }
  }
  return scenario;
}

void embed_tables(Entry& document, const Entry& names) {
  const std::string_view key = split(names.key, '.').back();
  if ((key != "sections" && key != "loads" && key != "geometry") ||
      names.kind == Entry::Kind::map) {
    for (const Entry& child : names.children) embed_tables(document, child);
    return;
  }
  if (names.kind == Entry::Kind::scalar && !try_number(names.text))
    embed_named_file(document, names);
  for (Entry child : names.children) {
    child.key = key;
    embed_tables(document, child);
  }
}

std::uint64_t read_seed(const Field& root) {
  const auto seed = root.find("seed");
  constexpr auto most = std::numeric_limits<std::int64_t>::max();
  return seed ? static_cast<std::uint64_t>(seed->integer(0, most)) : 0;
}

void read_engine(const Field& root, Scenario& scenario) {
  if (const auto named = root.find("engine")) {
    scenario.engine = named->choice<Engine>(
        {{"nodal", Engine::nodal}, {"ida", Engine::ida}, {"phasor", Engine::phasor}});
  }
  if (const auto tolerance = root.find("time") ? root["time"].find("tolerance") : std::nullopt) {
    scenario.tolerance = tolerance->real(Dimension::none, Sign::positive);
    if (scenario.tolerance < 1e-10 || scenario.tolerance > 1e-2)
      tolerance->refuse("it must be from 1e-10 to 1e-2");
  }
}

Rules read_stepping(const Field& root, Rules usual) {
  const auto rules = root.find("stepping");
  return rules ? rules->choice<Rules>({{"atp", Rules::atp}, {"bewley", Rules::bewley}}) : usual;
}

void read_recording(const Entry& document, Scenario& scenario) {
  const Field root(document, "");
  scenario.seed = root.find("noise_seed") ? read_noise_seed(root["noise_seed"]) : read_seed(root);
  const auto told = root.find("locator_line");
  scenario.locator_line = told ? std::optional(told->entry()) : std::nullopt;
  scenario.recorders.clear();
  if (scenario.deck && !root.find("recorders"))
    scenario.recorders.push_back(deck_recorder(document, scenario));
  if ((scenario.deck || scenario.engine == Engine::phasor) && !root.find("recorders")) return;
  for (const Field& field : named_members(root["recorders"], "recorder")) {
    refuse_if_named(document, "components", field);
    const Entry whole = field.find("like") ? with_likeness(field, root["recorders"]) : Entry{};
    scenario.recorders.push_back(
        Recorder::read(whole.children.empty() ? field : Field(whole, field.path()), scenario.step,
                       scenario.end, scenario.frequency, scenario.deck != nullptr));
  }
}

const Line* find_line(const Scenario& scenario, std::string_view name) {
  for (const Component& component : scenario.components) {
    if (component.part.name == name) return std::get_if<Line>(&component.model);
  }
  return nullptr;
}

}  // namespace bewley
