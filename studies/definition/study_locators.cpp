#include "studies/definition/study_locators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "records/base/strings.hpp"
#include "studies/definition/estimate_table.hpp"

namespace bewley {
namespace {

constexpr std::string_view own_method = "own";

std::string text_at(const Entry& entry, std::string_view key) {
  const Entry* const child = entry.find(key);
  return child == nullptr ? "" : child->text;
}

bool holds_place_of(const Entry& entry, const std::string& name) {
  return text_at(entry, "method") == own_method && text_at(entry, "name") == name;
}

Entry own_entry(const std::string& name, const std::string& version, const Place& place) {
  Entry entry{Entry::Kind::map, "", "", {}, place, place};
  entry.put(Entry::scalar("method", std::string(own_method), place));
  entry.put(Entry::scalar("name", name, place));
  entry.put(Entry::scalar("version", version, place));
  return entry;
}

void list_functions(Entry& study, std::span<const OwnFunction> functions) {
  Entry list{Entry::Kind::list, "locators"};
  if (const auto stated = Field(study, "").find("locators")) {
    for (const Field& item : stated->items()) list.children.push_back(item.entry());
    list.place = stated->entry().place;
  }
  for (const OwnFunction& function : functions) {
    if (function.name.empty() || !function.call)
      throw InputError("each of your own locators needs a name and a function");
    if (std::ranges::count(functions, function.name, &OwnFunction::name) > 1)
      throw InputError(fmt::format(R"(two of your own locators are called "{}")", function.name));
    const auto holds_place = [&](const Entry& entry) {
      return holds_place_of(entry, function.name);
    };
    if (std::ranges::none_of(list.children, holds_place))
      list.children.push_back(own_entry(function.name, function.version, {}));
  }
  study.put(std::move(list));
}

StudyLocator read_own(Entry& entry, std::span<const OwnFunction> functions) {
  const Field field(entry, "locators");
  field.allow({"method", "name", "version"});
  StudyLocator locator{{field["name"].text()}};
  const auto function = std::ranges::find(functions, locator.name, &OwnFunction::name);
  if (function == functions.end()) return locator;
  locator.own = function->call;
  locator.uses_network = true;  // It may call a method that does.
  entry = own_entry(locator.name, function->version, entry.place);
  return locator;
}

StudyLocator read_table(Entry& entry, std::size_t cases) {
  const Field field(entry, "locators");
  const bool is_map = entry.kind == Entry::Kind::map;
  StudyLocator locator;
  if (is_map && !field.find("method")) {
    field.allow({"name", "case", "estimate_km", "uncertainty_km"});
    locator.name = field["name"].text();
    locator.table = std::make_shared<const EstimateTable>(EstimateTable::from_lists(field, cases));
  } else {
    if (is_map) field.allow({"method", "name"});
    const Field file = is_map ? field["method"] : field;
    locator.name = is_map && field.find("name")
                       ? field["name"].text()
                       : std::filesystem::path(file.text()).stem().string();
    locator.table = std::make_shared<const EstimateTable>(EstimateTable::from_file(file, cases));
  }
  entry = own_entry(locator.name, locator.table->version(), entry.place);
  return locator;
}

StudyLocator read_locator(Entry& entry, std::size_t cases, const LocatorRegistry& methods,
                          std::span<const OwnFunction> functions) {
  const bool is_map = entry.kind == Entry::Kind::map;
  const std::string method = is_map ? text_at(entry, "method") : entry.text;
  if (is_map && method == own_method) return read_own(entry, functions);
  if (extension_of(method) == ".csv" || (method.empty() && entry.find("estimate_km") != nullptr))
    return read_table(entry, cases);
  return {methods.read(Field(entry, "locators"))};
}

}  // namespace

std::vector<StudyLocator> read_study_locators(Entry& study, std::size_t cases,
                                              const LocatorRegistry& methods,
                                              std::span<const OwnFunction> functions) {
  if (!functions.empty()) list_functions(study, functions);
  if (!Field(study, "").find("locators")) return {};
  Entry& stated = *study.find("locators");
  std::vector<StudyLocator> locators;
  for (Entry& entry :
       stated.kind == Entry::Kind::list ? std::span(stated.children) : std::span(&stated, 1)) {
    StudyLocator locator = read_locator(entry, cases, methods, functions);
    if (std::ranges::count(locators, locator.name, &Locator::name) > 0) {
      throw InputError(
          entry.place,
          fmt::format(R"(another locator is called "{}" too; give it a "name")", locator.name));
    }
    locators.push_back(std::move(locator));
  }
  stated.key = "locators";
  return locators;
}

std::optional<std::string> changed_own_locator(const Entry& first, const Entry& second) {
  for (const Field& before : Field(first, "").items()) {
    const std::string name = text_at(before.entry(), "name");
    for (const Field& after : Field(second, "").items()) {
      if (holds_place_of(before.entry(), name) && holds_place_of(after.entry(), name) &&
          text_at(before.entry(), "version") != text_at(after.entry(), "version"))
        return fmt::format(R"(the code or the data of the locator "{}", whose version was "{}")",
                           name, text_at(before.entry(), "version"));
    }
  }
  return std::nullopt;
}

}  // namespace bewley
