// The records of one event of a folder, read and given to the ends of its line.
#pragma once

#include <list>
#include <span>
#include <vector>

#include "studies/events/event_groups.hpp"
#include "tools/library/operations/line_ends.hpp"

namespace bewley {

class EventRecords {
 public:
  /// The group must have a line.
  EventRecords(const EventGroup& group, std::span<const RecordHeader> headers,
               const KnownLine& known);
  EventRecords(const EventRecords&) = delete;
  EventRecords& operator=(const EventRecords&) = delete;

  /// The recorded ends, in the order of the line's ends.
  std::vector<EndRecords> ends;
  /// It runs from the first of those ends, and each of them has the number of its record.
  LineData line;
  std::size_t first_end = 0;  ///< The number of the first record's end among the line's ends.

 private:
  std::list<Record> records_;
};

/// Whether the waveforms of a group's ends show one fault, whatever their clocks say.
[[nodiscard]] bool shows_one_fault(const EventGroup& group, std::span<const RecordHeader> headers,
                                   const KnownLine& known);

}  // namespace bewley
