#include "simulation/readers/recorder_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/dataset/packing.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/named_probes.hpp"

namespace bewley {
namespace {

constexpr double rounding = 1e-9;
constexpr std::array<std::string_view, 4> event_window_keys{"before", "after", "jitter", "event"};
/// A meter of power or of signals gives true values, so of a recorder's other keys it takes only
/// these.
constexpr std::array<std::string_view, 3> meter_keys{"rate", "window", "like"};

std::optional<Reference> find_reference(const Field& field, std::string_view key) {
  const auto found = field.find(key);
  return found ? std::optional(found->reference()) : std::nullopt;
}

std::pair<double, double> read_window(const Field& window, double end) {
  std::vector<Field> bounds = window.items();
  if (window.entry().kind == Entry::Kind::map) {
    window.allow({"from", "to"}, event_window_keys);
    bounds = {window["from"], window["to"]};
  }
  if (bounds.size() != 2) window.refuse("it must be two times, as in [9.9 ms, 11.9 ms]");
  const double from = bounds[0].real(Dimension::time, Sign::not_negative);
  const double to = bounds[1].real(Dimension::time, Sign::positive);
  if (to <= from) window.refuse("it must end after it starts");
  if (to > end * (1 + rounding)) {
    window.refuse("time.end is " + format_quantity(end, Dimension::time));
  }
  return {from, to};
}

bool follows_event(const Field& window) {
  return std::ranges::any_of(event_window_keys, [&window](std::string_view key) {
    return window.entry().find(key) != nullptr;
  });
}

// Returns the window, and its length.
std::pair<EventWindow, double> read_event_window(const Field& field, double rate, double step) {
  field.allow({}, event_window_keys);
  const EventWindow window{
      field["before"].real(Dimension::time, Sign::not_negative),
      field.find_real("jitter", Dimension::time, Sign::not_negative).value_or(0),
      find_reference(field, "event")};
  const double after = field["after"].real(Dimension::time, Sign::positive);
  if (after * rate < 1 - rounding) field["after"].refuse("that is less than one sample");
  const double length = window.before + window.jitter + after;
  if (length / step > limits::steps)
    field.refuse(fmt::format("that is over {:g} steps, which is the limit", limits::steps));
  return {window, length};
}

void read_grid(const Field& field, double step, double end, Recorder& recorder) {
  const double rate =
      field.find_real("rate", Dimension::frequency, Sign::positive).value_or(1 / step);
  if (rate * step > 1 + rounding) {
    field["rate"].refuse(fmt::format("a time.step of {} gives at most {}",
                                     format_quantity(step, Dimension::time),
                                     format_quantity(1 / step, Dimension::frequency)));
  }
  const auto window = field.find("window");
  double from = 0;
  double to = end;
  if (window && follows_event(*window)) {
    std::tie(recorder.event_window, to) = read_event_window(*window, rate, step);
  } else if (window) {
    std::tie(from, to) = read_window(*window, end);
  }
  const double intervals = std::floor((to - from) * rate * (1 + rounding));
  constexpr double most_samples = 1e8;  // 5.6 GB for six channels and their times.
  if (intervals > most_samples) {
    field.lacks(
        fmt::format("a shorter \"window\" or a lower \"rate\": it would take {:.3g} samples, "
                    "and the limit is {:g}",
                    intervals, most_samples));
  }
  recorder.sampling.grid = {from, rate, static_cast<std::size_t>(intervals) + 1};
}

Imperfections read_imperfections(const Field& field, std::optional<double> frequency) {
  Imperfections found;
  // Decibels are a pure number, so the unit may be left out.
  if (const auto snr = field.find("snr")) {
    found.snr = snr->real(try_number(snr->text()) ? Dimension::none : Dimension::level, Sign::any);
    constexpr double lowest = -100;
    if (*found.snr < lowest) snr->refuse(fmt::format("it must be at least {} dB", lowest));
  }
  if (const auto bits = field.find("bits")) found.bits = static_cast<int>(bits->integer(2, 32));
  found.voltage_range = field.find_real("voltage_range", Dimension::voltage, Sign::positive);
  found.current_range = field.find_real("current_range", Dimension::current, Sign::positive);
  found.voltage_noise =
      field.find_real("voltage_noise", Dimension::voltage, Sign::not_negative).value_or(0);
  found.current_noise =
      field.find_real("current_noise", Dimension::current, Sign::not_negative).value_or(0);
  found.clock_error = field.find_real("clock_error", Dimension::time, Sign::any).value_or(0);
  field.exclude("clock_error", "clock_angle");
  if (const auto angle = field.find("clock_angle")) {
    if (!frequency) angle->refuse("that needs the scenario's \"frequency\", which is not given");
    found.clock_error =
        angle->real(Dimension::angle, Sign::any) / (2 * std::numbers::pi * *frequency);
  }
  return found;
}

const Switchgear* find_switchgear(const Network& network, std::string_view name) {
  for (const auto& [part, model] : network.components) {
    if (part.name == name) return std::get_if<Switchgear>(&model);
  }
  return nullptr;
}

// By default, a recorder on a line has the relays that trip that end of it, and their breakers.
std::vector<Reference> read_statuses(const Field& field, const Recorder& recorder,
                                     const Scenario& scenario) {
  std::vector<Reference> owners;
  const auto add = [&owners](const Reference& owner) {
    if (std::ranges::count(owners, owner.name, &Reference::name) == 0) owners.push_back(owner);
  };
  const std::vector<Relay>& relays = scenario.protection.relays;
  if (const auto stated = field.find("status")) {
    for (const Field& name : stated->items()) {
      if (std::ranges::count(relays, name.text(), &Relay::name) == 0 &&
          find_switchgear(scenario.network, name.text()) == nullptr)
        name.refuse("no relay, breaker or switch has that name");
      add(name.reference());
    }
    return owners;
  }
  for (const Relay& relay : relays) {
    if (!relay.tripping || !recorder.line || relay.line.name != recorder.line->name) continue;
    const Switchgear* const breaker =
        find_switchgear(scenario.network, relay.tripping->breaker.name);
    const std::string& bus = recorder.bus.name;
    if (relay.bus.name != bus &&
        (breaker == nullptr || (breaker->from.name != bus && breaker->to.name != bus)))
      continue;
    add({relay.name});
    add(relay.tripping->breaker);
  }
  return owners;
}

Recorder read_recorder(const Field& field, const Scenario& scenario) {
  constexpr std::array<std::string_view, 12> keys{
      "rate",          "antialias",   "window",      "snr",  "bits",          "voltage_range",
      "current_range", "clock_error", "clock_angle", "like", "voltage_noise", "current_noise"};
  Recorder recorder{field.entry().key};
  if (const auto& primitives = scenario.network.primitives) {
    field.allow({"voltages", "currents"}, keys);
    recorder.bus = {field.entry().key, "the recorder", field.entry().key_place};
    recorder.probes = read_named_probes(field, *primitives);
  } else if (const auto component = field.find("power")) {
    field.allow({"power"}, meter_keys);
    recorder.subject = Recorder::Subject::power;
    recorder.bus = component->reference();
  } else if (const auto machine = field.find("signals")) {
    field.allow({"signals"}, meter_keys);
    recorder.subject = Recorder::Subject::signals;
    recorder.bus = machine->reference();
  } else if (const auto fault = field.find("fault")) {
    field.allow({"fault"}, keys);
    recorder.subject = Recorder::Subject::fault;
    recorder.bus = fault->reference();
  } else {
    field.allow({"bus", "to", "line", "through", "voltage", "current", "fault", "power", "signals",
                 "status"},
                keys);
    field.exclude("line", "through");
    field.exclude("to", "voltage");
    recorder.to = find_reference(field, "to");
    recorder.bus = field["bus"].reference();
    recorder.line = find_reference(field, "line");
    recorder.through = find_reference(field, "through");
    recorder.sensor = find_reference(field, "voltage");
    recorder.current_sensor = find_reference(field, "current");
    recorder.statuses = read_statuses(field, recorder, scenario);
  }
  if (scenario.run.step != unstepped)
    read_grid(field, scenario.run.step, scenario.run.end, recorder);
  recorder.sampling.antialias = field.find_real("antialias", Dimension::frequency, Sign::positive);
  recorder.imperfections = read_imperfections(field, scenario.network.frequency);
  return recorder;
}

bool is_inherited(std::string_view key, const Field& recorder) {
  constexpr std::array<std::string_view, 11> own{"clock_error", "clock_angle", "voltage", "current",
                                                 "voltages",    "currents",    "to",      "fault",
                                                 "power",       "signals",     "status"};
  constexpr std::array<std::string_view, 3> of_bus{"bus", "line", "through"};
  if (recorder.find("power") || recorder.find("signals"))
    return std::ranges::count(meter_keys, key) > 0;
  if (recorder.find("fault") && std::ranges::count(of_bus, key) > 0) return false;
  return std::ranges::count(own, key) == 0;
}

// A recorder that is `like` another inherits the keys that it does not give itself.
Entry with_inherited_keys(const Field& recorder, const Field& recorders) {
  Entry whole = recorder.entry();
  const Field like = recorder["like"];
  const Entry& other = recorders.entry().children[like.word(recorders.entry().keys())];
  if (other.kind != Entry::Kind::map || other.find("like") != nullptr)
    like.refuse("that must be a recorder with keys of its own only");
  for (const Entry& key : other.children) {
    if (whole.find(key.key) == nullptr && is_inherited(key.key, recorder)) whole.put(key);
  }
  return whole;
}

// The noise seed has all 64 bits, because a study writes a case's seed there.
std::uint64_t read_noise_seed(const Field& field) {
  const std::string& digits = field.text();
  std::uint64_t seed = 0;
  const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), seed);
  if (read.ec != std::errc{} || read.ptr != digits.data() + digits.size())
    field.refuse("it must be a whole number, and not negative");
  return seed;
}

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

}  // namespace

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

std::uint64_t read_seed(const Field& root) {
  const auto seed = root.find("seed");
  constexpr auto most = std::numeric_limits<std::int64_t>::max();
  return seed ? static_cast<std::uint64_t>(seed->integer(0, most)) : 0;
}

void read_recording(const Entry& document, Scenario& scenario) {
  const Field root(document, "");
  Recorders& recorders = scenario.recorders;
  recorders.noise_seed =
      root.find("noise_seed") ? read_noise_seed(root["noise_seed"]) : read_seed(root);
  if (!root.find("recorders")) return;
  recorders.all.clear();
  for (const Field& field : named_members(root["recorders"], "recorder")) {
    refuse_if_named(document, "components", field);
    const Entry whole =
        field.find("like") ? with_inherited_keys(field, root["recorders"]) : Entry{};
    recorders.all.push_back(
        read_recorder(whole.children.empty() ? field : Field(whole, field.path()), scenario));
  }
  if (scenario.run.step == unstepped) {  // A fault calculation gives the fault's current itself.
    std::erase_if(recorders.all,
                  [](const Recorder& each) { return each.subject != Recorder::Subject::bus; });
  }
  mark_recorded_faults(scenario);
}

void mark_recorded_faults(Scenario& scenario) {
  for (Named<Fault>& fault : scenario.events.faults) {
    fault.model.is_recorded =
        std::ranges::any_of(scenario.recorders.all, [&fault](const Recorder& each) {
          return each.subject == Recorder::Subject::fault && each.bus.name == fault.part.name;
        });
  }
}

}  // namespace bewley
