#include "solver/transient/switchboard.hpp"

#include <cmath>

namespace bewley {

Switchboard::Switchboard(const Companion& companion)
    : companion_(&companion),
      waiting_(companion.circuit->switches.size()),
      armed_(waiting_.size()) {
  closed_ = companion.circuit->initially_closed();
}

bool Switchboard::operate(std::size_t index, Operation::Action action) {
  if (action == Operation::Action::arm) {
    armed_[index] = true;
    return false;
  }
  const bool waits = action == Operation::Action::open_at_current_zero;
  const bool closes = action == Operation::Action::close;
  waiting_[index] = waits && closed_[index];
  if (waits || closed_[index] == closes) return false;
  closed_[index] = closes;
  return true;
}

void Switchboard::add_bounds(const std::vector<double>& state, std::vector<Bounds>& bounds) const {
  const std::vector<Switch>& switches = companion_->circuit->switches;
  for (std::size_t k = 0; k < companion_->breakers.size(); ++k) {
    Bounds& added = bounds.emplace_back();
    if (!waiting_[companion_->breakers[k]]) continue;
    const double current = state[companion_->layout.breaker_currents[k]];
    const double margin = switches[companion_->breakers[k]].current_margin;
    if (current >= 0) added.lower = margin;
    if (current <= 0) added.upper = -margin;
    constexpr double least = std::numeric_limits<double>::min();
    if (current == 0 && margin == 0 && companion_->mode == SteppingMode::atp)
      added = {-least, least};
  }
  for (const std::size_t index : companion_->gaps) {
    const double limit = switches[index].flashover_voltage;
    bounds.push_back(may_flash(index) ? Bounds{-limit, limit} : Bounds{});
  }
}

// By ATP's rules, a current that has always been zero has no zero crossing.
std::optional<double> Switchboard::current_zero(double before, double after, double margin) const {
  if (companion_->mode == SteppingMode::atp) {
    const bool has_passed = (before != 0 && before * after <= 0) || std::abs(after) < margin;
    return has_passed ? std::optional(1.0) : std::nullopt;
  }
  constexpr double rounding = 1e-9;  // A. This much may circulate for ever in a dead part.
  if (std::abs(before) <= std::max(margin, rounding)) return 0;
  const double left = before > 0 ? after : -after;
  if (left > margin) return std::nullopt;
  return (std::abs(before) - margin) / (std::abs(before) - left);
}

std::optional<Crossing> Switchboard::first_crossing(const std::vector<double>& from,
                                                    const std::vector<double>& to) const {
  const Layout& layout = companion_->layout;
  const std::vector<Switch>& switches = companion_->circuit->switches;
  std::optional<Crossing> first;
  const auto consider = [&first](const Crossing& crossing) {
    if (!first || crossing.share < first->share) first = crossing;
  };
  for (std::size_t k = 0; k < companion_->breakers.size(); ++k) {
    const std::size_t index = companion_->breakers[k];
    const Slot slot = layout.breaker_currents[k];
    if (!waiting_[index]) continue;
    if (const auto share = current_zero(from[slot], to[slot], switches[index].current_margin))
      consider({*share, index, Operation::Action::open});
  }
  for (std::size_t k = 0; k < companion_->gaps.size(); ++k) {
    const std::size_t index = companion_->gaps[k];
    const double limit = switches[index].flashover_voltage;
    const double before = from[layout.gap_voltages[k]];
    const double after = to[layout.gap_voltages[k]];
    if (!may_flash(index)) continue;
    if (std::abs(before) >= limit && companion_->mode != SteppingMode::atp) {
      consider({0, index, Operation::Action::close});
    } else if (std::abs(after) >= limit) {
      const double share = (std::copysign(limit, after) - before) / (after - before);
      consider({share, index, Operation::Action::close});
    }
  }
  return first;
}

}  // namespace bewley
