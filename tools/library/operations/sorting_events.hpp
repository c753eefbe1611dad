// Pairs and locates a folder of records, and writes the table and the pages.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "reports/events/event_table.hpp"

namespace bewley {

struct EventsRequest {
  std::filesystem::path records;
  std::filesystem::path lines;  ///< A folder of line files, or one line file.
  std::filesystem::path output;
  double clock_error = 0;  ///< s
  std::optional<std::size_t> threads;
  bool overwrite = false;  ///< Earlier results are not used.
};

struct EventsOutcome {
  std::vector<EventRow> rows;
  std::size_t records = 0;
  std::size_t events = 0;
  std::size_t new_events = 0;
};

[[nodiscard]] EventsOutcome sort_events(const EventsRequest& request);

}  // namespace bewley
