#include "locators/timeline/relay_statuses.hpp"

#include <algorithm>
#include <regex>

namespace bewley {
namespace {

// The first time from `from` on at which the status is up, after it has been down.
std::optional<double> first_time_up(const Record& record, const StatusChannel& status,
                                    double from) {
  const auto down = std::find(status.values.begin(), status.values.end(), false);
  const auto start =
      status.values.begin() + (std::ranges::lower_bound(record.time, from) - record.time.begin());
  const auto up = std::find(std::max(down, start), status.values.end(), true);
  if (up == status.values.end()) return std::nullopt;
  return record.time[static_cast<std::size_t>(up - status.values.begin())];
}

}  // namespace

std::optional<int> lowest_zone(const Record& record, double from, double to) {
  static const std::regex zone("(?:zone[ _]?|(?:^|[ .])z|^m(?=[1-5]p$))([1-5])(?![0-9])[a-z]{0,2}$",
                               std::regex::icase);
  std::optional<int> lowest;
  for (const StatusChannel& status : record.statuses) {
    std::smatch parts;
    if (first_time_up(record, status, from).value_or(to) < to &&
        std::regex_search(status.name, parts, zone))
      lowest = std::min(std::stoi(parts[1]), lowest.value_or(std::stoi(parts[1])));
  }
  return lowest;
}

std::optional<StatusChange> find_lockout(const Record& record, double from) {
  static const std::regex lockout("(^|[ ._])(lock[ _-]?out|79lo)$", std::regex::icase);
  std::optional<StatusChange> first;
  for (const StatusChannel& status : record.statuses) {
    const std::optional<double> time = first_time_up(record, status, from);
    if (time && (!first || *time < first->time) && std::regex_search(status.name, lockout))
      first = {*time, status.name};
  }
  return first;
}

}  // namespace bewley
