#include "studies/events/event_groups.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "locators/waves/clocks.hpp"
#include "locators/waves/wave_analysis.hpp"

namespace bewley {
namespace {

/// s. The triggers of one fault differ by less, and a reclosure follows later.
constexpr double trigger_spread = 0.25;
constexpr double hour = 3600;

bool is_dated(const RecordHeader& record) { return time_of(record) && time_of(record).value().day; }

bool has_waves(const RecordHeader& record) { return record.rate >= least_wave_rate; }

bool has_one_clock(const RecordHeader& first, const RecordHeader& second) {
  return first.origin.station == second.origin.station &&
         first.origin.device == second.origin.device;
}

// Records without a clock belong together if their addresses differ only in the recorder's name.
std::string stem_of(const RecordHeader& record) {
  const std::size_t name = record.address.rfind(record.name);
  const std::size_t dot = record.name.rfind('.');
  return record.address.substr(
      0, name == std::string::npos || dot == std::string::npos ? name : name + dot);
}

std::ptrdiff_t likeness_of(const std::string& first, const std::string& second) {
  return (std::ranges::mismatch(first, second).in1 - first.begin()) +
         (std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first -
          first.rbegin());
}

/// The smaller one is the better match: the time zone, the milliseconds, and the addresses.
using Distance = std::tuple<double, double, std::ptrdiff_t>;

std::optional<Distance> distance_between(const RecordHeader& first, const RecordHeader& second) {
  const std::ptrdiff_t likeness = likeness_of(first.address, second.address);
  if (!time_of(first) || !time_of(second)) {
    const bool is_same = !time_of(first) && !time_of(second) && stem_of(first) == stem_of(second);
    return is_same ? std::optional(Distance{0, 0, -likeness}) : std::nullopt;
  }
  const double seconds = time_of(second).value().seconds_since(time_of(first).value());
  const double zone = has_one_clock(first, second) ? 0 : nearest_zone(seconds);
  // Without a trigger of its own, a record may show the fault at any time.
  const auto reach = [](const RecordHeader& of) {
    return trigger_spread +
           (of.origin.trigger && of.origin.trigger != of.origin.start ? 0 : of.duration);
  };
  if (seconds - zone > reach(first) || zone - seconds > reach(second)) return std::nullopt;
  return Distance{std::abs(zone), std::round(std::abs(seconds - zone) * 1e3), -likeness};
}

class LineGrouper {
 public:
  LineGrouper(std::span<const RecordHeader> records, const KnownLine* line,
              std::optional<std::size_t> number)
      : records_(records), line_(line), number_(number) {}

  // The records come in the order of time, with the undated ones last.
  void add(std::size_t record) {
    const RecordHeader& own = records_[record];
    std::optional<std::pair<Distance, std::size_t>> best;
    for (std::size_t k = groups_.size(); k-- > 0;) {
      const RecordHeader& first = records_[groups_[k].records[0]];
      if (is_dated(own) &&
          time_of(own).value().seconds_since(time_of(first).value()) > widest_zones + hour)
        break;
      const std::optional<Distance> distance = distance_between(first, own);
      if (distance && (!best || *distance <= best->first) && has_room(groups_[k], own))
        best = {*distance, k};
    }
    (best ? groups_[best->second] : groups_.emplace_back(EventGroup{number_}))
        .records.push_back(record);
  }

  std::vector<EventGroup> finish(const GroupingRules& rules) {
    for (EventGroup& group : groups_) assign_ends(group);
    if (line_ != nullptr && rules.clock_error > 0) pair_in_spite_of_clocks(rules);
    std::erase_if(groups_, [](const EventGroup& group) { return group.records.empty(); });
    return std::move(groups_);
  }

 private:
  [[nodiscard]] std::vector<std::size_t> ends_of(const RecordHeader& record) const {
    return line_ != nullptr ? line_->ends_of(record) : std::vector<std::size_t>{0, 1};
  }

  // One device makes one record of a kind for each event. Devices at several ends may have the same
  // name, but their records then start at different times.
  [[nodiscard]] bool has_room(const EventGroup& group, const RecordHeader& own) const {
    const std::vector<std::size_t> ends = ends_of(own);
    std::size_t alike = 0;
    for (const std::size_t number : group.records) {
      const RecordHeader& other = records_[number];
      if (!has_one_clock(own, other) || has_waves(own) != has_waves(other) ||
          own.origin.format != other.origin.format || ends_of(other) != ends)
        continue;
      alike += own.origin.start && own.origin.start == other.origin.start ? ends.size() : 1;
    }
    return alike < ends.size();
  }

  // The best records choose first: those of a known end, with voltages and currents, and fast.
  void assign_ends(EventGroup& group) const {
    if (line_ == nullptr) return;
    group.ends.assign(line_->ends.size(), {});
    std::vector<std::size_t> order = group.records;
    std::ranges::stable_sort(order, {}, [this](std::size_t number) {
      const RecordHeader& own = records_[number];
      return std::tuple(ends_of(own).size(), -own.measurands, own.origin.filter_cycles,
                        ends_of(own).size() > 1 ? own.origin.station : "", -std::round(own.rate));
    });
    for (const std::size_t number : order) {
      const RecordHeader& own = records_[number];
      const auto slot = has_waves(own) ? &EventGroup::End::waves : &EventGroup::End::oscillography;
      std::vector<std::size_t> ends = ends_of(own);
      const bool is_guess = ends.size() > 1;
      std::erase_if(ends, [&](std::size_t end) { return (group.ends[end].*slot).has_value(); });
      std::stable_partition(ends.begin(), ends.end(), [&](std::size_t end) {
        const EventGroup::End& at = group.ends[end];
        return at.is_recorded() &&
               records_[at.waves ? *at.waves : at.oscillography.value()].origin.station ==
                   own.origin.station;
      });
      if (ends.empty()) continue;
      group.ends[ends[0]].*slot = number;
      group.is_direction_guessed = group.is_direction_guessed || is_guess;
    }
  }

  // The error that is left after a shift by whole hours, if the groups are from different ends.
  [[nodiscard]] std::optional<double> clock_error_of(const EventGroup& first,
                                                     const EventGroup& second) const {
    for (std::size_t k = 0; k < first.ends.size(); ++k) {
      if (first.ends[k].is_recorded() && second.ends[k].is_recorded()) return std::nullopt;
    }
    return std::remainder(seconds_between(first, second), hour);
  }

  [[nodiscard]] double seconds_between(const EventGroup& first, const EventGroup& second) const {
    return time_of(records_[second.records[0]])
        .value()
        .seconds_since(time_of(records_[first.records[0]]).value());
  }

  [[nodiscard]] EventGroup joined(std::size_t first, std::size_t second, double error) const {
    EventGroup both = groups_[first];
    std::ranges::copy(groups_[second].records, std::back_inserter(both.records));
    assign_ends(both);
    both.clock_error = error;
    return both;
  }

  void pair_in_spite_of_clocks(const GroupingRules& rules) {
    // One clock may keep UTC, and no time zone is further from it.
    constexpr double widest = 14 * hour;
    std::vector<std::vector<std::pair<std::size_t, double>>> partners(groups_.size());
    for (std::size_t k = 0; k < groups_.size() && is_dated(records_[groups_[k].records[0]]); ++k) {
      for (std::size_t later = k + 1;
           later < groups_.size() && is_dated(records_[groups_[later].records[0]]) &&
           seconds_between(groups_[k], groups_[later]) < widest + rules.clock_error;
           ++later) {
        const std::optional<double> error = clock_error_of(groups_[k], groups_[later]);
        if (!error || std::abs(*error) > rules.clock_error ||
            !rules.is_confirmed(joined(k, later, *error)))
          continue;
        partners[k].emplace_back(later, *error);
        partners[later].emplace_back(k, *error);
      }
    }
    for (std::size_t k = 0; k < groups_.size(); ++k) {
      if (partners[k].size() != 1) continue;
      const auto [other, error] = partners[k][0];
      if (other < k || partners[other].size() != 1) continue;
      groups_[k] = joined(k, other, error);
      groups_[other].records.clear();
    }
  }

  std::span<const RecordHeader> records_;
  const KnownLine* line_;
  std::optional<std::size_t> number_;
  std::vector<EventGroup> groups_;
};

// A station has several lines. The line with most of an event's records is the event's line.
void settle_lines(std::vector<EventGroup>& groups, std::size_t records) {
  std::vector<std::vector<std::size_t>> users(records);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    for (const std::size_t record : groups[k].records) users[record].push_back(k);
  }
  std::vector<EventGroup> kept;
  for (const EventGroup& group : groups) {
    EventGroup own = group;
    bool is_part = false;
    for (const std::size_t user : users[group.records[0]]) {
      const EventGroup& other = groups[user];
      const auto is_shared = [&other](std::size_t record) {
        return std::ranges::count(other.records, record) > 0;
      };
      if (&other == &group || !std::ranges::all_of(group.records, is_shared)) continue;
      is_part = is_part || other.records.size() > group.records.size();
      own.other_lines.push_back(other.line.value());
    }
    if (!is_part) kept.push_back(std::move(own));
  }
  groups = std::move(kept);
}

}  // namespace

const std::optional<Timestamp>& time_of(const RecordHeader& record) {
  return record.origin.trigger ? record.origin.trigger : record.origin.start;
}

std::vector<EventGroup> group_events(std::span<const RecordHeader> records, const KnownLines& known,
                                     const GroupingRules& rules) {
  const auto by_time = [records](std::size_t number) {
    const Timestamp time = time_of(records[number]).value_or(Timestamp{});
    return std::tuple(!time.day, time.day, time.nanoseconds, number);
  };
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < records.size(); ++k) {
    if (records[k].refusal.empty()) order.push_back(k);
  }
  std::ranges::sort(order, {}, by_time);
  std::vector<LineGrouper> groupers;
  groupers.reserve(known.lines.size() + 1);
  for (std::size_t k = 0; k < known.lines.size(); ++k)
    groupers.emplace_back(records, &known.lines[k], k);
  groupers.emplace_back(records, nullptr, std::nullopt);
  for (const std::size_t record : order) {
    const std::vector<std::size_t> lines = known.lines_of(records[record]);
    for (const std::size_t line : lines) groupers[line].add(record);
    if (lines.empty()) groupers.back().add(record);
  }
  std::vector<EventGroup> groups;
  for (LineGrouper& grouper : groupers)
    std::ranges::move(grouper.finish(rules), std::back_inserter(groups));
  settle_lines(groups, records.size());
  std::ranges::stable_sort(
      groups, {}, [&by_time](const EventGroup& group) { return by_time(group.records[0]); });
  return groups;
}

}  // namespace bewley
