#include "locators/calibration/past_event.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/methods/one_ended.hpp"
#include "locators/methods/two_ended.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/clocks.hpp"
#include "locators/waves/open_end.hpp"
#include "locators/waves/wave_list.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

/// A share. A wave that is further than this from its expected time is another wave.
constexpr double widest_timing = 0.05;

constexpr const char* open_end_echo = "the echo from the open end";

double travel_time_of(const LineData& line) { return line.length / WaveSpeed::of(line).value; }

void add_load(Observation& observation, PastEvent& event) {
  PastEvent::Load load;
  const std::array ends{&observation.local(), observation.remote()};
  for (std::size_t k = 0; k < 2; ++k) {
    const Timeline& timeline = ends.at(k)->timeline();
    if (timeline.states().empty() || !timeline.unusable_reason().empty()) return;
    const LineState& first = timeline.states()[0];
    const double cycles = std::min(3.0, (first.end - first.start) * timeline.frequency());
    const auto& [voltage, current] = first.during.state;
    if (first.condition != LineState::Condition::healthy || cycles < threshold::settling ||
        unbalance_of(voltage) > threshold::most_unbalance * voltage.balanced())
      return;
    load.states.at(k) = {voltage, observation.analysis(*ends.at(k)).current_sign() * current};
    // The three phases' samples all count for the positive sequence.
    const auto samples = static_cast<double>(
        timeline.signals().index_at(first.start + cycles / timeline.frequency()));
    load.voltage_noise =
        std::hypot(load.voltage_noise, first.during.voltage_fit_error / std::sqrt(samples));
    load.current_noise =
        std::hypot(load.current_noise, first.during.current_fit_error / std::sqrt(samples));
  }
  if (!(std::abs(std::log(size_of(load.states[0].voltage) / size_of(load.states[1].voltage))) <
        threshold::mismatch))
    return;
  event.load = load;
  event.uses.emplace_back("load");
}

void add_fault(Observation& observation, std::optional<double> place, PastEvent& event) {
  const bool has_remote = !observation.phasor_refusal(true);
  if (observation.phasor_refusal(false) || observation.line().has_series_capacitor) return;
  for (End* const end : observation.ends()) {
    const FaultAnalysis& own = observation.analysis(*end);
    if (own.has_phasors() && (own.was_dead || own.is_distorted() || !own.follows_steady_state()))
      return;
  }
  PastEvent::Fault fault{
      {}, has_remote, observation.analysis(observation.local()).kind, place, place.has_value()};
  if (has_remote && !place && !observation.side().is_external()) {
    fault.distance = locate_two_ended(observation).distance;
    if (!fault.distance) return;
  }
  if (!has_remote && (!place || fault.kind.phases > 1)) return;
  for (const LinePhasors& window : observation.phasor_windows(has_remote))
    fault.windows.push_back({window.path.local, window.path.remote});
  event.uses.push_back(fault.kind.name() + (place            ? " fault at a known place"
                                            : fault.distance ? " fault on the line"
                                                             : " external fault"));
  event.fault = std::move(fault);
}

// The line is given no tolerances, so that the uncertainty is that of the arrivals alone.
void add_delay(Observation& observation, std::optional<double> share, bool is_energising,
               PastEvent& event) {
  const double travel_time = travel_time_of(event.line);
  LineData exact{event.line.length, event.line.frequency};
  exact.stated_wave_speed = exact.length / travel_time;
  exact.tolerances = {.length = 0, .clocks = 0, .wave_speed = 0};
  const TimedWave wave =
      time_wave(observation.local().waves(), observation.remote()->waves(), exact, {});
  if (!wave.arrival || wave.obstacle == TimedWave::Obstacle::other) return;
  const auto is_from_behind = [](End* end) { return end->waves().is_from_line() == false; };
  const bool passes_through =
      is_energising || ((observation.side().is_external() || wave.currents_agree == false) &&
                        !std::ranges::all_of(observation.ends(), is_from_behind));
  if (!share && !passes_through) return;
  const double own = share ? 1 - 2 * *share : std::copysign(1, wave.delay);
  if (const double error = std::abs(wave.delay / travel_time - own); error > widest_timing) {
    event.uses.push_back(
        fmt::format("not the waves' delay, which is {:.0f} % of the travel time from the expected "
                    "one; check the line's length",
                    100 * error));
    return;
  }
  const double speed = *exact.stated_wave_speed;
  event.timings.push_back(
      {wave.delay, own, 1,
       std::hypot(wave.uncertainty, share ? known_place_uncertainty : 0) / speed});
  event.uses.emplace_back(share ? "the waves' delay" : "a wave through the line");
}

// The strongest echo near the expected one. A bus delays it by about as long as the first wave
// rises.
void add_echo(WaveAnalysis& waves, double share, bool is_from_open_end, PastEvent& event) {
  constexpr double least_signal_to_noise = 5;
  constexpr double least_size = 0.05;  // Of the first wave.
  const double round_trip = 2 * travel_time_of(event.line);
  for (const Measurand measurand : {Measurand::current, Measurand::wave, Measurand::voltage}) {
    const std::vector<ListedWave> all = list_waves(waves, measurand, round_trip);
    std::vector<ListedWave> near;
    std::ranges::copy_if(all, std::back_inserter(near), [&](const ListedWave& each) {
      return std::abs(each.time - all[0].time - share * round_trip) <
                 widest_timing * share * round_trip &&
             each.signal_to_noise > least_signal_to_noise &&
             std::abs(each.size) > least_size * all[0].size;
    });
    std::ranges::sort(near, std::greater{},
                      [](const ListedWave& each) { return std::abs(each.size); });
    if (near.empty() || (near.size() > 1 && 2 * std::abs(near[1].size) > std::abs(near[0].size)))
      continue;
    const Front& front = *waves.front(measurand);
    const double delay = (front.smoothing + front.rise) * waves.terminal().interval().value();
    event.timings.push_back(
        {near[0].time - all[0].time, 2 * share, 0,
         std::hypot(delay, is_from_open_end
                               ? 0
                               : known_place_uncertainty / WaveSpeed::of(event.line).value)});
    event.uses.emplace_back(is_from_open_end ? open_end_echo : "the fault's echo");
    return;
  }
}

void add_timings(Observation& observation, std::optional<double> place, PastEvent& event) {
  std::optional<double> share;
  if (place > 0.0)
    share = travel_time_of(part_of(event.line, 0, place.value_or(0))) / travel_time_of(event.line);
  bool is_energising = false;
  for (End* const end : observation.ends()) {
    WaveAnalysis& waves = end->waves();
    if (!waves.unusable_reason().empty() || waves.begins_in_fault(event.line)) return;
    if (place || !waves.is_energising(event.line) || waves.draws_fault_current(event.line))
      continue;
    is_energising = true;
    if (!event.timings.empty()) continue;
    if (const std::optional<double> round_trip =
            open_end_round_trip(waves, event.line, widest_timing)) {
      event.timings.push_back(
          {*round_trip, 2, 0, std::max(waves.terminal().interval().value(), least_smoothing)});
      event.uses.emplace_back(open_end_echo);
    } else {
      add_echo(waves, 1, true, event);
    }
  }
  if (observation.remote() != nullptr) add_delay(observation, share, is_energising, event);
  if (share) add_echo(observation.local().waves(), *share, false, event);
}

// From one end, the place depends on Z0, which may be further off than its tolerance.
std::optional<std::string> conflict_with(double place, Observation& observation) {
  const bool has_remote = !observation.phasor_refusal(true);
  const Estimate found =
      has_remote ? locate_two_ended(observation) : locate_one_ended(observation, OneEnded::takagi);
  const double uncertainty = found.uncertainty.value_or(0);
  if (!found.distance || std::abs(*found.distance - place) <= (has_remote ? 1 : 2) * uncertainty)
    return std::nullopt;
  return fmt::format(
      "the given place is not used, since the records put the fault {:.1f} km from it, within "
      "{:.1f} km; "
      "check the place and the line's length",
      std::abs(*found.distance - place) / kilometre, uncertainty / kilometre);
}

}  // namespace

PastEvent PastEvent::of(Observation& observation, std::optional<double> place) {
  PastEvent event{observation.line()};
  event.frequency = observation.analysis(observation.local()).frequency;
  static_cast<void>(observation.side());  // It may reverse the currents.
  const Pairing& pairing = observation.pairing();
  if (!pairing.refusal.empty() || pairing.is_doubtful) {
    event.uses = {"nothing, since " + (pairing.is_doubtful ? "the records may show different faults"
                                                           : pairing.refusal)};
    return event;
  }
  if (place && observation.side().is_external()) {
    event.uses = {"nothing, since a place is given but " + observation.side().reason};
    return event;
  }
  event.conflict = place ? conflict_with(*place, observation) : std::nullopt;
  if (event.conflict) {
    event.uses.emplace_back("not the given place");
    place.reset();
  }
  if (observation.remote() != nullptr && pairing.mismatch.empty()) {
    add_load(observation, event);
    const CommonClock clock = common_clock(observation.local().phasor_terminal(),
                                           observation.remote()->phasor_terminal(), event.line);
    if (clock.refusal.empty() && clock.stated_error == 0) event.clock_offset = clock.offset;
  }
  if (pairing.mismatch.empty()) add_fault(observation, place, event);
  add_timings(observation, place, event);
  if (!event.uses.empty()) return event;
  event.uses = {"nothing, since " +
                (!pairing.mismatch.empty() ? pairing.mismatch
                 : observation.remote() == nullptr && !place
                     ? "one end needs a known place or an energisation"
                     : "it has no steady load, no undistorted fault and no wave of a known path")};
  return event;
}

}  // namespace bewley
