// The values given by `--set`.
#pragma once

#include <string>
#include <vector>

#include "records/base/strings.hpp"
#include "simulation/readers/address.hpp"

namespace bewley {

[[nodiscard]] inline std::vector<Entry> parse_changes(const std::vector<std::string>& changes) {
  std::vector<Entry> entries;
  entries.reserve(changes.size());
  for (const std::string& change : changes) entries.push_back(parse_assignment(change));
  return entries;
}

[[nodiscard]] inline Entry changed(Entry scenario, const std::vector<std::string>& changes) {
  for (const Entry& change : parse_changes(changes)) assign(scenario, change);
  return scenario;
}

/// For a file other than a scenario, where a key is the whole path from the top.
[[nodiscard]] inline Entry changed_by_path(Entry document,
                                           const std::vector<std::string>& changes) {
  for (const Entry& change : parse_changes(changes))
    assign_at(document, split(change.key, '.'), change);
  return document;
}

}  // namespace bewley
