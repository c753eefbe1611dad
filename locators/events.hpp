// All that happens in a record: each fault with its place, its end, and each breaker operation.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "locators/registry.hpp"

namespace bewley {

struct RecordedEvent {
  enum class Type {
    fault,
    fault_change,
    fault_end,
    trip,
    reclosure,
    closing,
    lockout,
    switching,
    arc_extinction
  };

  Type type = Type::fault;
  double time = 0;                   ///< s, in the time of the local record that gives the phasors.
  std::size_t end = 0;               ///< Whose breaker operates; 0 is the local end.
  std::string poles;                 ///< Of a breaker, if the currents show them.
  std::string channel;               ///< The status channel that shows a breaker's operation.
  std::optional<Estimate> estimate;  ///< Of a fault, or of a change of it.
  bool is_answer = false;            ///< The one answer is that of this fault.
  std::optional<int> zone;           ///< Of a trip: the lowest that the status channels show.

  [[nodiscard]] bool is_of_breaker() const { return type >= Type::trip && type <= Type::lockout; }
};

[[nodiscard]] std::string_view type_name(RecordedEvent::Type type);

/// In the order of time. `answer` is that of the selected fault. The other faults are located
/// without the locators that use the network, and the selection is restored.
[[nodiscard]] std::vector<RecordedEvent> list_events(std::span<const Locator> locators,
                                                     Observation& observation,
                                                     const Estimate& answer);

}  // namespace bewley
