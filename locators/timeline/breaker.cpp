#include "locators/timeline/breaker.hpp"

#include <algorithm>
#include <cmath>
#include <regex>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The end of the stretch without current, from a time within it, towards earlier or later samples.
double edge_of_silence(const Timeline& timeline, std::size_t phase, double time, int direction) {
  const Oscillogram& signals = timeline.signals();
  const std::vector<double>& current = signals.channels().at(Oscillogram::currents + phase);
  auto k = static_cast<std::ptrdiff_t>(std::min(signals.index_at(time), current.size() - 1));
  // A CT's subsidence current decays slowly, so each sample is compared with one near it.
  const std::ptrdiff_t lag = k - static_cast<std::ptrdiff_t>(signals.index_at(
                                     time - threshold::shortest_state / timeline.frequency()));
  const std::ptrdiff_t from = k;
  const auto at = [&current](std::ptrdiff_t n) { return current[static_cast<std::size_t>(n)]; };
  for (; k + direction >= 0 && k + direction < std::ssize(current); k += direction) {
    const std::ptrdiff_t near = k - direction * std::min(lag, std::abs(k - from));
    if (std::abs(at(k + direction) - at(near)) > 2 * timeline.open_current()) break;
  }
  return signals.time()[static_cast<std::size_t>(k)];
}

void add(std::vector<BreakerOperation>& all, const BreakerOperation& operation, double reach) {
  const auto same = std::ranges::find_if(all, [&](const BreakerOperation& other) {
    return other.is_opening == operation.is_opening &&
           std::abs(other.time - operation.time) < reach;
  });
  if (same == all.end()) return all.push_back(operation);
  if (!operation.poles.empty()) same->time = std::min(same->time, operation.time);
  if (same->poles.find(operation.poles) == std::string::npos) same->poles += operation.poles;
  std::ranges::sort(same->poles);
  for (std::size_t k = 0; k < 3; ++k) {
    if (!same->pole_times.at(k)) same->pole_times.at(k) = operation.pole_times.at(k);
  }
  if (same->channel.empty()) same->channel = operation.channel;
}

// A record that starts without current, as on an open line, shows the closing only.
std::vector<BreakerOperation> from_currents(const Timeline& timeline) {
  const std::vector<LineState>& states = timeline.states();
  const double period = 1 / timeline.frequency();
  std::vector<BreakerOperation> all;
  for (std::size_t phase = 0; phase < 3; ++phase) {
    bool is_open = states.size() > 1 && states[0].has_no_current.at(phase) &&
                   (states[1].was_dead || (states[1].condition == LineState::Condition::healthy &&
                                           !states[1].has_no_current.at(phase)));
    for (std::size_t k = 1; k < states.size(); ++k) {
      const LineState& state = states[k];
      const bool is_silent = state.has_no_current.at(phase);
      if (is_open ? is_silent : !is_silent || state.condition != LineState::Condition::open)
        continue;
      is_open = !is_open;
      const double within = (is_open ? state.end : state.start) - 2 * threshold::margin * period;
      BreakerOperation operation{edge_of_silence(timeline, phase, within, is_open ? -1 : 1) -
                                     (is_open ? timeline.filter_time() : 0),
                                 is_open,
                                 {"ABC"[phase]}};
      operation.pole_times.at(phase) = operation.time;
      add(all, operation, 2 * period);
    }
  }
  return all;
}

// A power swing takes the current through zero for a while. Where status channels follow the
// breaker, a pause that they do not show is therefore no trip.
void drop_unconfirmed_pauses(std::vector<BreakerOperation>& all) {
  const auto is_confirmed = [](const BreakerOperation& each) { return !each.channel.empty(); };
  if (std::ranges::none_of(all, is_confirmed)) return;
  const auto is_pause = [&](const BreakerOperation& first, const BreakerOperation& second) {
    return first.is_opening && !second.is_opening && !is_confirmed(first) && !is_confirmed(second);
  };
  for (auto pause = std::ranges::adjacent_find(all, is_pause); pause != all.end();) {
    const auto next = all.erase(pause, pause + 2);
    pause = std::adjacent_find(next, all.end(), is_pause);
  }
}

}  // namespace

bool is_breaker_status(std::string_view name) {
  static const std::regex breaker(
      "(^|[^0-9])52([^0-9]|$)|breaker|(^|[^a-z])(cb|bkr|brk|qa?[01]|[3s]po[abc]?)([^a-z]|$)|dj|"
      "disj|pole.?open|跳位|合位|выкл|Выкл",
      std::regex::icase);
  static const std::regex command(
      "trip|fail|bf|cmd|command|block|alarm|ready|spring|sf6|reclos|zone|lockout",
      std::regex::icase);
  return std::regex_search(name.begin(), name.end(), breaker) &&
         !std::regex_search(name.begin(), name.end(), command);
}

std::vector<BreakerOperation> breaker_operations(const Timeline& timeline, const Record& record) {
  const std::vector<LineState>& states = timeline.states();
  if (states.empty()) return {};
  std::vector<BreakerOperation> all = from_currents(timeline);
  // An auxiliary contact may lead or lag the main contacts by this time.
  const double reach = 2 / timeline.frequency();
  const auto may_be_open = [&](double time) {
    const LineState& state =
        *std::find_if(states.begin(), states.end() - 1,
                      [time](const LineState& each) { return time < each.end; });
    return !timeline.signals().has(Oscillogram::currents) ||
           std::ranges::count(state.has_no_current, true) > 0;
  };
  for (const StatusChannel& status : record.statuses) {
    if (std::ranges::adjacent_find(status.values, std::not_equal_to{}) == status.values.end() ||
        !is_breaker_status(status.name))
      continue;
    // A contact may be open or closed with its breaker, so the line's state gives its sense.
    bool is_open = states.size() > 1 && states[1].was_dead;
    for (std::size_t k = 1; k < status.values.size(); ++k) {
      if (status.values[k] == status.values[k - 1]) continue;
      is_open = !is_open;
      if (may_be_open(record.time[k] + (is_open ? reach : -reach)))
        add(all, {record.time[k], is_open, "", status.name}, reach);
    }
  }
  std::ranges::sort(all, {}, &BreakerOperation::time);
  drop_unconfirmed_pauses(all);
  return all;
}

}  // namespace bewley
