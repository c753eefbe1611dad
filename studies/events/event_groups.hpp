// Pairs records into events, line by line, by the times in their headers.
//
// Two records show one event if their triggers agree, after a shift by whole quarters of an hour
// for the time zones. Ends that are then still alone may have a wrong clock. They are paired if
// each is the only candidate for the other, and their waveforms show the same fault.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "studies/events/known_line.hpp"

namespace bewley {

/// The records are given by their numbers among the headers.
struct EventGroup {
  struct End {
    std::optional<std::size_t> waves;
    std::optional<std::size_t> oscillography;

    [[nodiscard]] bool is_recorded() const { return waves || oscillography; }
  };

  std::optional<std::size_t> line;  ///< Nothing if no line file fits.
  std::vector<std::size_t>
      records;            ///< All of them, with the one that gives the event's time first.
  std::vector<End> ends;  ///< As those of the line.
  bool is_direction_guessed = false;     ///< The headers do not say which record is from which end.
  std::optional<double> clock_error;     ///< s, if the ends were paired in spite of their clocks.
  std::vector<std::size_t> other_lines;  ///< They fit the same records equally well.
};

/// s. A clock that is set by hand is seldom further off.
inline constexpr double usual_clock_error = 600;

struct GroupingRules {
  double clock_error = 0;  ///< s: the most by which a clock may be wrong.
  /// Whether the ends of a proposed group show the same fault.
  std::function<bool(const EventGroup&)> is_confirmed;
};

/// In the order of time. Records that cannot be read are left out.
[[nodiscard]] std::vector<EventGroup> group_events(std::span<const RecordHeader> records,
                                                   const KnownLines& known,
                                                   const GroupingRules& rules);

/// The trigger, or else the start.
[[nodiscard]] const std::optional<Timestamp>& time_of(const RecordHeader& record);

}  // namespace bewley
