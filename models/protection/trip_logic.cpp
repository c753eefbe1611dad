#include "models/protection/trip_logic.hpp"

#include <fmt/format.h>

namespace bewley::protection {
namespace {

constexpr double long_ago = -control::huge_signal;
// A zone must see a fault for this long, and forgets it as fast.
constexpr double pickup_cycles = 0.25;
constexpr double settling_cycles = 1.25;  // The phasors are valid this long after a pole has moved.
constexpr double channel_delay = 0.01;    // s, of the permission from the other end.
constexpr double pulse_time = 0.05;       // s, by which a permission or a closing command is held.
constexpr double closing_watch = 0.2;     // s after a pole closes, in which zone 2 trips at once.

}  // namespace

TripLogic::TripLogic(CircuitWriter& writer, PartIndex part, const Tripping& tripping,
                     const DistanceSettings& settings, std::span<const std::size_t> contacts)
    : writer_(&writer),
      tripping_(tripping),
      cycle_(1 / settings.frequency),
      last_movement_(writer.variable(long_ago)),
      reclosures_(writer.variable()),
      last_reclosure_(writer.variable(long_ago)) {
  for (std::size_t k = 0; k < zones_.size(); ++k) {
    zones_.at(k) = {settings.zones.at(k).time, writer.add_flag(part, fmt::format("zone{}", k + 1)),
                    writer.variable(), writer.variable(long_ago)};
  }
  for (std::size_t k = 0; k < poles_.size(); ++k) {
    const bool is_closed = writer.circuit().switches[contacts[k]].initially_closed;
    poles_.at(k) = {writer.read_position(contacts[k]),
                    writer.add_command(contacts[k], Operation::Action::open_at_current_zero),
                    writer.add_flag(part, std::string("trip_") + "abc"[k]),
                    writer.variable(is_closed ? 1 : 0),
                    writer.variable(long_ago),
                    writer.variable(),
                    writer.variable()};
  }
  const bool recloses = !tripping.dead_times.empty();
  reclose_flag_ = recloses ? writer.add_flag(part, "reclose") : writer.variable();
  is_locked_out_ = recloses ? writer.add_flag(part, "lockout") : writer.variable();
}

// While a fault's current flows in one phase, or dies away in the window, the ground loops of the
// other two phases may lie in a zone. Only the loop between those two is then allowed.
AllowedLoops TripLogic::watch_breaker() const {
  PhaseValues is_ready;
  PhaseValues is_in_service;
  Value is_opening;
  for (std::size_t k = 0; k < 3; ++k) {
    const Pole& pole = poles_.at(k);
    writer_->set(last_movement_, select(magnitude(pole.is_closed - pole.was_closed),
                                        writer_->time(), last_movement_));
    writer_->set(pole.was_closed, pole.is_closed);
    writer_->set(pole.last_open, select(pole.is_closed, pole.last_open, writer_->time()));
    is_ready.at(k) = since(pole.last_open) > cycle_;
    is_in_service.at(k) = is_ready.at(k) && !pole.is_tripped;
    is_opening = is_opening || (pole.is_tripped && pole.is_closed);
  }
  AllowedLoops allowed;
  allowed.are_all_poles_closed = is_in_service[0] && is_in_service[1] && is_in_service[2];
  allowed.is_line_dead = !(is_ready[0] || is_ready[1] || is_ready[2]);
  const Value is_settled = allowed.are_all_poles_closed ||
                           (!is_opening && since(last_movement_) > settling_cycles * cycle_);
  const Value trips_all = poles_[0].is_tripped && poles_[1].is_tripped && poles_[2].is_tripped;
  for (std::size_t k = 0; k < 3; ++k) {
    const std::size_t first = (k + 1) % 3;
    const std::size_t second = (k + 2) % 3;
    allowed.to_ground.at(k) = is_ready.at(k) && (is_settled || poles_.at(k).is_tripped);
    allowed.between_phases.at(k) = select(trips_all, is_ready.at(first) && is_ready.at(second),
                                          is_in_service.at(first) && is_in_service.at(second));
  }
  return allowed;
}

Value TripLogic::pick_up(const ZoneTimer& zone, const Value& sees) const {
  const double pickup_time = pickup_cycles * cycle_;
  const Value continues =
      since(zone.last_seen) < select(zone.flag, pickup_time, 2 * cycle_ / samples_per_cycle);
  writer_->set(zone.first_seen, select(continues, zone.first_seen, writer_->time()));
  writer_->set(zone.last_seen, select(sees, writer_->time(), zone.last_seen));
  writer_->set(zone.flag, continues && zone.last_seen - zone.first_seen >= pickup_time);
  return zone.flag && sees;
}

void TripLogic::decide(const Detection& found, const Permission& sent,
                       const std::optional<Permission>& received) const {
  std::array<Value, 3> has_picked_up;
  std::array<Value, 3> is_due;
  for (std::size_t k = 0; k < zones_.size(); ++k) {
    has_picked_up.at(k) = pick_up(zones_.at(k), found.zones.at(k));
    is_due.at(k) = has_picked_up.at(k) && since(zones_.at(k).first_seen) >= zones_.at(k).delay;
  }
  writer_->when(is_due[0], [&] {
    writer_->set(sent.first, select(since(sent.last) > pulse_time, writer_->time(), sent.first));
    writer_->set(sent.last, writer_->time());
  });
  const Value is_permitted = received ? since(received->first) >= channel_delay &&
                                            since(received->last) <= channel_delay + pulse_time
                                      : 0;
  const Value has_just_closed = since(greatest(greatest(poles_[0].last_open, poles_[1].last_open),
                                               poles_[2].last_open)) < closing_watch &&
                                poles_[0].is_closed && poles_[1].is_closed && poles_[2].is_closed;
  const Value is_fast = is_due[0] || (is_permitted && has_picked_up[1]);
  const Value closed_onto_fault =
      has_just_closed && (has_picked_up[1] || found.has_current_without_voltage);
  // A relay with reclosures left treats a fault that is still there as it treated the first one.
  const Value may_reclose_again =
      reclosures_ > 0 && reclosures_ < static_cast<double>(tripping_.dead_times.size());
  trip(found, is_fast || closed_onto_fault,
       is_due[1] || is_due[2] || (closed_onto_fault && !may_reclose_again));
  for (const Pole& pole : poles_) {
    writer_->set(pole.command,
                 -(pole.is_tripped && since(pole.trip_time) >= tripping_.breaker_time));
    writer_->set(pole.trip_flag, pole.is_tripped && pole.is_closed);
  }
  if (!tripping_.dead_times.empty()) reclose();
}

void TripLogic::trip(const Detection& found, const Value& is_fast, const Value& is_final) const {
  writer_->when(is_fast || is_final, [&] {
    const auto& [a, b, c] = found.to_ground;
    const Value is_single = tripping_.is_single_pole
                                ? a + b + c > 0 && a + b + c < 2 && !found.is_between_phases &&
                                      !is_final && !reclosures_
                                : 0;
    Value is_new;
    Value has_tripped;
    Value is_in_dead_time;
    for (std::size_t k = 0; k < 3; ++k) {
      const Pole& pole = poles_.at(k);
      is_new = is_new || (!pole.is_tripped && (!is_single || found.to_ground.at(k)));
      has_tripped = has_tripped || pole.is_tripped;
      is_in_dead_time = is_in_dead_time || (pole.is_tripped && !pole.is_closed);
    }
    writer_->when(is_new, [&] {
      writer_->set(is_locked_out_,
                   is_locked_out_ || is_final || is_in_dead_time ||
                       reclosures_ >= static_cast<double>(tripping_.dead_times.size()));
      for (std::size_t k = 0; k < 3; ++k) {
        const Pole& pole = poles_.at(k);
        writer_->set(pole.trip_time, select(pole.is_tripped, pole.trip_time, writer_->time()));
        writer_->set(pole.is_tripped, !is_single || has_tripped || found.to_ground.at(k));
      }
    });
  });
}

// The dead time runs from the opening of the last pole to the closing.
void TripLogic::reclose() const {
  Value dead_time;
  for (std::size_t k = 0; k < tripping_.dead_times.size(); ++k)
    dead_time = select(reclosures_ >= static_cast<double>(k), tripping_.dead_times[k], dead_time);
  Value has_tripped;
  Value is_opening;
  for (const Pole& pole : poles_) {
    has_tripped = has_tripped || pole.is_tripped;
    is_opening = is_opening || pole.trip_flag;
  }
  writer_->when(has_tripped && !is_opening && !is_locked_out_ && since(last_movement_) >= dead_time,
                [&] {
                  for (const Pole& pole : poles_) {
                    writer_->set(pole.command, pole.is_tripped);
                    writer_->set(pole.is_tripped, 0);
                  }
                  writer_->set(reclosures_, reclosures_ + 1);
                  writer_->set(last_reclosure_, writer_->time());
                });
  writer_->set(reclose_flag_, since(last_reclosure_) < pulse_time);
  writer_->set(reclosures_, select(!has_tripped && since(last_reclosure_) > tripping_.reclaim_time,
                                   0, reclosures_));
}

}  // namespace bewley::protection
