#include "studies/definition/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"

namespace bewley {
namespace {

constexpr std::int64_t study_format = 1;
constexpr std::array<std::string_view, 21> study_keys{
    "format",    "scenario",  "set",         "sweep",        "samples", "seed",     "locators",
    "waveforms", "published", "report",      "engine",       "train",   "sampling", "sensitivity",
    "presets",   "splits",    "compression", "locator_line", "tables",  "like",     "features"};

// The keys of the study that `like` names are defaults. Maps of values are merged key by key, and a
// key without a value removes the inherited one.
Entry with_defaults(Entry study) {
  const std::optional<Field> like = Field(study, "").find("like");
  if (!like) return study;
  Entry whole = parse_yaml(read_named_file(*like));
  if (!is_study(whole)) like->refuse("that file is no study");
  if (const Entry* const further = whole.find("like"))
    throw InputError(further->key_place,
                     R"(a study that another names in "like" cannot have "like")");
  study.erase("like");
  for (Entry& own : study.children) {
    Entry* const inherited = whole.find(own.key);
    const bool is_merged = own.key == "set" || own.key == "sweep" || own.key == "presets";
    if (!is_merged || inherited == nullptr || inherited->kind != Entry::Kind::map ||
        own.kind != Entry::Kind::map) {
      whole.put(std::move(own));
      continue;
    }
    for (Entry& value : own.children) {
      if (value.kind == Entry::Kind::empty && inherited->find(value.key) != nullptr) {
        inherited->erase(value.key);
      } else {
        inherited->put(std::move(value));
      }
    }
  }
  return whole;
}

// A study may give the keys that a deck cannot hold, such as its recorders.
Entry load_scenario(Entry& study) {
  const Field field = Field(study, "")["scenario"];
  Entry scenario = field.entry().kind == Entry::Kind::map
                       ? field.entry()
                       : scenario_document(read_named_file(field));
  for (const std::string_view key : {"recorders", "line", "distance", "stepping", "case"}) {
    if (!has_deck(scenario) || study.find(key) == nullptr) continue;
    scenario.put(*study.find(key));
    study.erase(key);
  }
  embed_deck(scenario);
  return scenario;
}

// The models are embedded so that the resolved study needs no other file.
void embed_models(Entry& locators) {
  for (Entry& child : locators.children) {
    if (child.key != "model" || child.kind != Entry::Kind::scalar) {
      embed_models(child);
    } else if (!equal_ignoring_case(child.text, "none")) {
      child = parse_yaml(read_named_file(Field(child, "locators.model")));
      child.key = "model";
    }
  }
}

void embed_report_tables(Entry& document) {
  std::vector<Entry> names;
  const auto add = [&names](const Entry* name) {
    if (name != nullptr && name->kind == Entry::Kind::scalar) names.push_back(*name);
  };
  if (const Entry* const published = document.find("published")) {
    add(published);
    add(published->find("file"));
  }
  if (const Entry* const train = document.find("train")) {
    for (const Field& item : Field(*train, "train").items()) {
      for (const std::string_view key : {"table", "test"}) add(item.entry().find(key));
    }
  }
  for (const Entry& name : names) embed_named_file(document, name);
}

// Higher levels take several times as long, and gain a percent or two on waveforms.
int read_compression(const Field& field) {
  constexpr int usual_level = 1;
  if (try_number(field.text())) return static_cast<int>(field.integer(0, 9));
  return field.choice<int>({{"gzip", usual_level}, {"true", usual_level}, {"false", 0}});
}

std::vector<Training> read_trainings(const Field& field, const Entry* tables) {
  std::vector<Training> trainings;
  for (const Field& item : field.items()) {
    Training training(item, tables);
    if (std::ranges::count(trainings, item["name"].text(), &Training::name) > 0)
      item["name"].refuse("another model has that name");
    trainings.push_back(std::move(training));
  }
  return trainings;
}

bool uses_phasors(const Entry& scenario, const Sweep& sweep) {
  const auto is_phasor = [](const SweptValue& engine) { return engine.is_word("phasor"); };
  for (const Axis& axis : sweep.axes()) {
    if (axis.key() == "engine") return std::ranges::any_of(axis.trial_values(), is_phasor);
  }
  return scenario.find("engine") != nullptr && is_phasor(SweptValue(*scenario.find("engine")));
}

// A list on the command line is a new list to sweep, unless the swept values are lists themselves.
Entry as_axis(const Entry& change, const Entry& axis) {
  const auto is_list = [](const Entry& entry) { return entry.kind == Entry::Kind::list; };
  const bool is_one_value = is_list(change) && is_list(axis) &&
                            std::ranges::any_of(axis.children, is_list) &&
                            std::ranges::none_of(change.children, is_list);
  if (!is_one_value) return change;
  return {Entry::Kind::list, change.key, {}, {change}, change.place, change.key_place};
}

void put_within(Entry& document, const std::string& section, Entry change) {
  const Entry* const present = document.find(section);
  if (present == nullptr || present->kind != Entry::Kind::map) {
    document.put({Entry::Kind::map, section, {}, {}, change.place, change.key_place});
  }
  document.find(section)->put(std::move(change));
}

// Returns false if the change belongs to the scenario and not to the study.
bool change_study(Entry& document, const Entry& scenario, const Entry& change) {
  if (Entry* const sweep = document.find("sweep")) {
    for (Entry& axis : sweep->children) {
      if (!lies_within(scenario, axis.key, change.key) ||
          !lies_within(scenario, change.key, axis.key))
        continue;
      const std::string column = axis.key;
      axis = as_axis(change, axis);
      axis.key = column;
      return true;
    }
  }
  const std::string head(split(change.key, '.')[0]);
  if (change.key == "scenario") return true;  // It was read first.
  if (std::ranges::count(study_keys, head) == 0 || head == "scenario" || head == "set" ||
      head == "like")
    return false;
  if (head != "seed" && is_addressable(scenario, head)) return false;
  if (head == change.key) {
    document.put(change);
  } else {
    Entry inner = change;
    inner.key.erase(0, head.size() + 1);
    put_within(document, head, std::move(inner));
  }
  return true;
}

void refuse_if_swept(const Entry& fixed, const Entry& document, const Entry& scenario) {
  const Entry* const sweep = document.find("sweep");
  if (sweep == nullptr) return;
  for (const Entry& axis : sweep->children) {
    if (!lies_within(scenario, fixed.key, axis.key)) continue;
    throw InputError(fixed.key_place, fmt::format("{} is set here, but the sweep of {} replaces it",
                                                  fixed.key, axis.key));
  }
}

// The study without the keys that only control how the results are presented.
Entry definition(const std::string& resolved) {
  Entry study = parse_yaml(source_text("resolved.yaml", resolved));
  for (const std::string_view key : {"report", "published", "train", "tables"}) study.erase(key);
  if (Entry* const sensitivity = study.find("sensitivity")) {
    for (const std::string_view key : {"of", "missing"}) sensitivity->erase(key);
  }
  return study;
}

// The order of keys counts too, since it numbers the cases and the nodes.
std::optional<std::string> difference(const Entry& first, const Entry& second,
                                      const std::string& path) {
  if (first.kind != Entry::Kind::map || second.kind != Entry::Kind::map)
    return to_inline_yaml(first) == to_inline_yaml(second) ? std::nullopt : std::optional(path);
  const std::string prefix = path.empty() ? "" : path + '.';
  for (const Entry& child : second.children) {
    if (first.find(child.key) == nullptr) return prefix + child.key;
  }
  for (const Entry& child : first.children) {
    const Entry* const other = second.find(child.key);
    if (other == nullptr) return prefix + child.key;
    if (auto found = difference(child, *other, prefix + child.key)) return found;
  }
  return first.keys() == second.keys() ? std::nullopt : std::optional("the order of " + path);
}

}  // namespace

bool is_study(const Entry& document) {
  return document.find("scenario") != nullptr || document.find("sweep") != nullptr ||
         document.find("like") != nullptr;
}

Study read_study(Entry document, std::span<const Entry> changes, const LocatorRegistry& methods,
                 std::span<const OwnFunction> functions) {
  if (const Entry* const components = document.find("components")) {
    throw InputError(components->key_place, "this is a scenario, not a study; use bewley simulate");
  }
  Field(document, "").check_format(study_format);
  document = with_defaults(std::move(document));
  for (const Entry& change : changes) {
    if (change.key == "scenario") document.put(change);
  }
  const Field root(document, "");
  root.check_format(study_format);
  if (!root.find("scenario")) root.allow({}, study_keys);
  Entry scenario = load_scenario(document);
  root.allow({}, study_keys);

  std::vector<Entry> fixed;
  for (const std::string_view key : {"engine", "locator_line"}) {
    if (const auto value = root.find(key)) fixed.push_back(value->entry());
  }
  if (const auto set = root.find("set")) {
    for (const Field& field : set->members()) fixed.push_back(field.entry());
  }
  for (const Entry& change : changes) {
    if (!change_study(document, scenario, change)) fixed.push_back(change);
  }
  for (const Entry& value : fixed) {
    refuse_if_swept(value, document, scenario);
    assign(scenario, value);
  }

  embed_deck(scenario);
  std::vector<Entry> named;
  for (const Entry* const names :
       {scenario.find("components"), document.find("sweep"), document.find("presets")}) {
    if (names != nullptr) named.push_back(*names);
  }
  for (const Entry& names : named) embed_tables(scenario, names);
  if (Entry* const locators = document.find("locators")) embed_models(*locators);
  embed_report_tables(document);

  Sweep sweep(root, scenario);
  Splits splits(root, scenario, sweep);
  Study study{{}, std::move(scenario), std::move(sweep), std::move(splits)};
  study.locators = read_study_locators(document, study.sweep.cases(), methods, functions);
  if (const auto features = root.find("features")) study.features = Features(*features);
  if (const auto train = root.find("train"))
    study.trainings = read_trainings(*train, document.find("tables"));
  study.has_phasor_cases = uses_phasors(study.scenario, study.sweep);
  const auto waveforms = root.find("waveforms");
  study.keeps_waveforms = waveforms ? waveforms->flag() : !study.has_phasor_cases;
  if (study.keeps_waveforms && study.has_phasor_cases)
    waveforms.value().refuse("the phasor engine makes none");
  if (const auto compression = root.find("compression"))
    study.compression = read_compression(*compression);
  study.document = std::move(document);
  return study;
}

void Study::require_locators() const {
  const auto missing = std::ranges::find_if_not(locators, &StudyLocator::can_run);
  if (missing == locators.end()) return;
  const Field listed = Field(document, "")["locators"];
  throw InputError(
      listed.items()[static_cast<std::size_t>(missing - locators.begin())].entry().place,
      fmt::format(R"("{}" was a user's own function or table, which a study file does not hold; )"
                  "give it again, or take it out of the locators",
                  missing->name));
}

std::string Study::resolved() const {
  Entry whole{Entry::Kind::map};
  whole.put(Entry::scalar("format", std::to_string(study_format)));
  for (const std::string_view key :
       {"sweep", "presets", "samples", "sampling", "sensitivity", "seed", "locators", "features",
        "waveforms", "compression", "splits", "report", "published", "train"}) {
    if (const Entry* const entry = document.find(key)) whole.put(*entry);
  }
  Entry inner = scenario;
  inner.key = "scenario";
  whole.put(std::move(inner));
  if (const Entry* const tables = document.find("tables")) whole.put(*tables);
  return to_yaml(whole);
}

Entry Study::case_scenario(std::size_t number) const {
  Entry own = scenario;
  sweep.apply(sweep.values(number), own);
  const std::uint64_t seed = sweep.noise_seed(number, read_scenario(own).recorders.noise_seed);
  own.put(Entry::scalar("noise_seed", std::to_string(seed)));
  return own;
}

std::optional<std::string> first_difference(const std::string& first, const std::string& second) {
  if (first == second) return std::nullopt;
  const Entry before = definition(first);
  const Entry after = definition(second);
  std::optional<std::string> key = difference(before, after, "");
  if (key != "locators" || before.find(*key) == nullptr || after.find(*key) == nullptr) return key;
  return changed_own_locator(*before.find(*key), *after.find(*key)).value_or(*key);
}

}  // namespace bewley
