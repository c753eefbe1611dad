#include "simulation/readers/scenario_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "simulation/flow/network_flow.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/recorder_reader.hpp"

namespace bewley {
namespace {

void read_time(const Field& time, RunSettings& run) {
  time.allow({"step", "end", "from_zero", "tolerance"});
  run.step = time["step"].real(Dimension::time, Sign::positive);
  run.end = time["end"].real(Dimension::time, Sign::positive);
  if (run.end < run.step) time["end"].refuse("that is less than one step");
  if (run.end / run.step > limits::steps) {
    time["end"].refuse(fmt::format("that is {:.3g} steps of {}, and the limit is {:g}",
                                   run.end / run.step, time["step"].text(), limits::steps));
  }
  if (const auto from_zero = time.find("from_zero")) run.from_zero = from_zero->flag();
}

Context read_context(const Field& root) {
  Context context{root.find_real("frequency", Dimension::frequency, Sign::positive)};
  if (const auto phases = root.find("phases")) context.phases = read_phases(*phases);
  context.tables = root.entry().find("tables");
  return context;
}

Bases read_bases(const Field& root) {
  const auto field = root.find("base");
  if (!field) return {};
  field->allow({"power", "voltage", "buses"});
  Bases bases{(*field)["power"].real(Dimension::power, Sign::positive),
              field->find_real("voltage", Dimension::voltage, Sign::positive).value_or(0)};
  if (const auto buses = field->find("buses")) {
    for (const Field& bus : buses->members())
      bases.buses[bus.path()] =
          Field(bus.entry(), "base.buses." + bus.path()).real(Dimension::voltage, Sign::positive);
  }
  return bases;
}

FlowSettings read_flow_settings(const Field& root) {
  const auto field = root.find("load_flow");
  if (!field) return {};
  field->allow({"loading", "dispatch", "limits"});
  return {field->find_real("loading", Dimension::none, Sign::not_negative).value_or(1),
          field->find_real("dispatch", Dimension::none, Sign::not_negative).value_or(1),
          field->find("limits") && (*field)["limits"].flag()};
}

// A component or a relay with the base of its bus. A fault on a line has that of the line. A
// transformer has two voltages, and so has no base.
Field with_base(const Field& field, const Entry& document, const Network& network) {
  if (network.bases.power == 0) return field;
  const Entry* owner = &field.entry();
  if (const Entry* const line = owner->find("line");
      line != nullptr && owner->find("bus") == nullptr)
    owner = document.find("components")->find(line->text);
  double voltage = 0;
  for (const std::string_view key : {"from", "bus"}) {
    const Entry* const terminal = owner == nullptr ? nullptr : owner->find(key);
    if (terminal != nullptr && !equal_ignoring_case(terminal->text, "none"))
      voltage = network.bases.voltage_at(terminal->text);
  }
  return {
      field.entry(), field.path(), {network.bases.power, voltage, network.frequency.value_or(0)}};
}

// Appends `named`, or replaces the entry of the same name. Returns its position.
template <class Kind>
std::size_t put(Named<Kind> named, bool is_new, std::vector<Named<Kind>>& all) {
  auto place =
      is_new ? all.end() : std::ranges::find(all, named.part.name, [](const Named<Kind>& other) {
        return std::string_view(other.part.name);
      });
  if (place == all.end()) place = all.emplace(place);
  *place = std::move(named);
  return static_cast<std::size_t>(place - all.begin());
}

// Faults, surges and the times of switches go to the events, and the rest to the network.
void put_component(const Field& field, const Context& context, bool is_new, Scenario& scenario) {
  const Part part{field.entry().key, field.entry().key_place};
  Events& events = scenario.events;
  auto listed = read_component(field, context);
  if (auto* const fault = std::get_if<Fault>(&listed)) {
    put<Fault>({part, std::move(*fault)}, is_new, events.faults);
  } else if (auto* const surge = std::get_if<SurgeSource>(&listed)) {
    put<SurgeSource>({part, std::move(*surge)}, is_new, events.surges);
  } else {
    std::vector<Component>& components = scenario.network.components;
    const PartIndex index =
        put<Model>({part, std::get<Model>(std::move(listed))}, is_new, components);
    auto* const gear = std::get_if<Switchgear>(&components[index].model);
    if (gear == nullptr || gear->flashover > 0) return;  // A gap acts by itself.
    if (!is_new)
      std::erase_if(events.switchings, [index](const auto& other) { return other.part == index; });
    events.switchings.push_back({index, std::exchange(gear->operations, {})});
  }
}

void read_protection(const Field& root, const Network& network, Protection& protection) {
  if (const auto rules = root.find("rules")) protection.rules.read(*rules);
  if (!root.find("relays")) return;
  for (const Field& field : named_members(root["relays"], "relay")) {
    refuse_if_named(root.entry(), "components", field);
    refuse_if_named(root.entry(), "recorders", field);
    protection.relays.push_back(
        Relay::read(with_base(field, root.entry(), network), protection.rules));
  }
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
  root.allow({unreserved_keys[0], unreserved_keys[1]}, scenario_keys);
  Context context = read_context(root);
  Scenario scenario{{context.frequency}};
  RunSettings& run = scenario.run;
  read_engine(root, run);
  run.engine = engine.value_or(run.engine);
  context.is_stepped = run.engine != Engine::phasor;
  if (context.is_stepped || root.find("time")) read_time(root["time"], run);
  if (!context.is_stepped) run.step = unstepped;
  scenario.network.bases = read_bases(root);
  scenario.network.flow = read_flow_settings(root);
  for (const Field& field : named_members(root["components"], "component"))
    put_component(with_base(field, document, scenario.network), context, true, scenario);
  check_bases(scenario.network);
  scenario.network.source_angle =
      root.find_real("source_angle", Dimension::angle, Sign::any).value_or(0);
  scenario.events.place_faults(scenario.network);
  if (context.is_stepped && !root.find("recorders"))
    static_cast<void>(root["recorders"].members());  // This refuses the document.
  read_protection(root, scenario.network, scenario.protection);
  read_recording(document, scenario);
  solve_load_flow(scenario.network);
  return scenario;
}

Scenario read_untimed_scenario(const Entry& document) {
  return read_scenario(document, has_deck(document) ? std::nullopt : std::optional(Engine::phasor));
}

void read_component_again(const Entry& document, std::string_view name, Scenario& scenario) {
  const Field root(document, "");
  Context context = read_context(root);
  context.is_stepped = scenario.run.engine != Engine::phasor;
  const Field field(root["components"][name].entry(), std::string(name));
  put_component(with_base(field, document, scenario.network), context, false, scenario);
  mark_recorded_faults(scenario);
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

void read_engine(const Field& root, RunSettings& run) {
  if (const auto named = root.find("engine")) {
    run.engine = named->choice<Engine>(
        {{"nodal", Engine::nodal}, {"ida", Engine::ida}, {"phasor", Engine::phasor}});
  }
  if (const auto named = root.find("stepping")) {
    run.mode =
        named->choice<SteppingMode>({{"atp", SteppingMode::atp}, {"bewley", SteppingMode::bewley}});
  }
  if (const auto tolerance = root.find("time") ? root["time"].find("tolerance") : std::nullopt) {
    run.tolerance = tolerance->real(Dimension::none, Sign::positive);
    if (run.tolerance < 1e-10 || run.tolerance > 1e-2)
      tolerance->refuse("it must be from 1e-10 to 1e-2");
  }
}

}  // namespace bewley
