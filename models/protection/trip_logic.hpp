// A distance relay's timers, its trips and its reclosing.
//
//   zone 1, or zone 2 with the other end's permission      trips at once, and recloses
//   zone 2 or 3, after its time                            trips three poles, and locks out
//   zone 2, or no voltage, just after the breaker closes   trips three poles at once, and locks out
//
// Only the first trip for a fault of one phase may open a single pole. The relay also locks out if
// it trips again in a dead time, or in the reclaim time after its last reclosure.
#pragma once

#include "models/protection/distance_elements.hpp"
#include "models/protection/relay.hpp"

namespace bewley::protection {

/// The times at which zone 1 began to trip and last tripped, as the other end gets to know them.
struct Permission {
  Value first;
  Value last;

  explicit Permission(control::Writer& writer)
      : first(writer.variable(-control::huge_signal)),
        last(writer.variable(-control::huge_signal)) {}
};

/// The code of all its functions runs once for each of the relay's samples.
class TripLogic {
 public:
  /// `contacts` are the breaker's three switches.
  TripLogic(CircuitWriter& writer, PartIndex part, const Tripping& tripping,
            const DistanceSettings& settings, std::span<const std::size_t> contacts);

  /// Follows the poles of the breaker.
  [[nodiscard]] AllowedLoops watch_breaker() const;
  void decide(const Detection& found, const Permission& sent,
              const std::optional<Permission>& received) const;

 private:
  struct Pole {
    Value is_closed;
    Value command;
    Value trip_flag;
    Value was_closed;
    Value last_open;   ///< The last time at which it was open.
    Value is_tripped;  ///< From the trip until the reclosure.
    Value trip_time;
  };
  struct ZoneTimer {
    double delay = 0;
    Value flag;
    Value first_seen;
    Value last_seen;
  };

  [[nodiscard]] Value since(const Value& time) const { return writer_->time() - time; }
  /// Returns whether the zone has picked up, and still sees the fault.
  [[nodiscard]] Value pick_up(const ZoneTimer& zone, const Value& sees) const;
  void trip(const Detection& found, const Value& is_fast, const Value& is_final) const;
  void reclose() const;

  CircuitWriter* writer_;
  Tripping tripping_;
  double cycle_;
  std::array<ZoneTimer, 3> zones_;
  std::array<Pole, 3> poles_;
  Value last_movement_;  ///< Of any pole.
  Value reclosures_;     ///< Within the reclaim time.
  Value last_reclosure_;
  Value reclose_flag_;
  Value is_locked_out_;
};

}  // namespace bewley::protection
