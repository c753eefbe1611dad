#include "simulation/readers/address.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

[[noreturn]] void refuse_name(const Entry& scenario, const Entry& value) {
  std::vector<std::string_view> known;
  for (const std::string_view section : {"components", "recorders", "relays"}) {
    if (const Entry* const members = scenario.find(section)) {
      std::ranges::copy(members->keys(), std::back_inserter(known));
    }
  }
  known.insert(known.end(), {"time", "frequency", "seed", "locator_line", "base", "load_flow"});
  const std::string_view name = split(value.key, '.')[0];
  throw InputError(value.key_place, fmt::format("the scenario has nothing named \"{}\"{}", name,
                                                suggestion(name, known)));
}

}  // namespace

std::vector<std::string_view> full_path(const Entry& scenario, std::string_view address) {
  std::vector<std::string_view> path = split(address, '.');
  const bool has_deck = scenario.find("deck") != nullptr;
  if (has_deck ? std::ranges::count(deck_keys, path[0]) > 0
               : std::ranges::count(scenario_keys, path[0]) > 0)
    return path;
  for (const std::string_view section : {"components", "recorders", "relays"}) {
    const Entry* const members = scenario.find(section);
    if (members != nullptr && members->find(path[0]) != nullptr) {
      path.insert(path.begin(), section);
      return path;
    }
  }
  if (has_deck && path.size() == 1) return {"parameters", path[0]};
  if (!has_deck && std::ranges::count(unreserved_keys, path[0]) > 0) return path;
  return {};
}

void assign(Entry& scenario, const Entry& value) {
  const std::vector<std::string_view> path = full_path(scenario, value.key);
  if (path.empty()) refuse_name(scenario, value);
  assign_at(scenario, path, value);
}

void assign_at(Entry& document, const std::vector<std::string_view>& path, const Entry& value) {
  Entry* entry = &document;
  for (const std::string_view key : path) {
    if (key.empty()) throw InputError(value.key_place, "a name is missing beside a dot");
    if (const auto number = try_whole_number(key, 1, std::ssize(entry->children));
        number && entry->kind == Entry::Kind::list) {
      entry = &entry->children[static_cast<std::size_t>(*number - 1)];
      continue;
    }
    if (entry->kind != Entry::Kind::map && entry->kind != Entry::Kind::empty) {
      throw InputError(value.key_place, fmt::format(R"("{}" is {}, so it has no key "{}")",
                                                    entry->key, to_inline_yaml(*entry), key));
    }
    if (entry->find(key) == nullptr) {
      entry->put({Entry::Kind::empty, std::string(key), {}, {}, value.key_place, value.key_place});
    }
    entry = entry->find(key);
  }
  std::string key = std::move(entry->key);
  *entry = value;
  entry->key = std::move(key);
}

bool lies_within(const Entry& scenario, std::string_view address, std::string_view outer) {
  const auto path_of = [&scenario](std::string_view text) {
    const std::vector<std::string_view> path = full_path(scenario, text);
    return path.empty() ? split(text, '.') : path;
  };
  const std::vector<std::string_view> inner = path_of(address);
  const std::vector<std::string_view> whole = path_of(outer);
  return std::ranges::mismatch(inner, whole).in2 == whole.end();
}

bool is_addressable(const Entry& scenario, std::string_view address) {
  const std::vector<std::string_view> path = full_path(scenario, address);
  if (path.size() == 1 && std::ranges::count(unreserved_keys, path[0]) > 0)
    return scenario.find(path[0]) != nullptr;
  return !path.empty() && path[0] != "parameters";
}

bool addresses_recording(const Entry& scenario, std::string_view address) {
  const std::vector<std::string_view> path = full_path(scenario, address);
  return !path.empty() &&
         (path[0] == "recorders" || path[0] == "locator_line" || path[0] == "noise_seed" ||
          (path[0] == "seed" && scenario.find("deck") == nullptr));
}

}  // namespace bewley
