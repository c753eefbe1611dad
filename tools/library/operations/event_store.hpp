// What earlier runs of `events` have found, so that a second run does only what is new. It is one
// JSON file in the folder of results. It holds nothing that cannot be made again, so a file of
// another version of the program is ignored.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "reports/events/event_table.hpp"
#include "studies/events/record_header.hpp"

namespace bewley {

struct EventStore {
  struct File {
    std::string signature;
    std::vector<RecordHeader> headers;
  };

  std::map<std::string, File> files;       ///< By their paths.
  std::map<std::string, bool> pairs;       ///< Whether the ends of a proposed event show one fault.
  std::map<std::string, EventRow> events;  ///< Both are by all that the result depends on.
  std::vector<std::string> reports;        ///< The pages that were written, of any version.

  [[nodiscard]] static EventStore read(const std::filesystem::path& folder);
  void write(const std::filesystem::path& folder) const;
};

}  // namespace bewley
