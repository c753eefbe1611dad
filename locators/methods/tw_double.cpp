#include "locators/methods/tw_double.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/waves/sections.hpp"
#include "records/base/constants.hpp"

namespace bewley {

Estimate locate_tw_double(Observation& observation, std::optional<Measurand> only) {
  using Obstacle = TimedWave::Obstacle;
  if (observation.remote() == nullptr)
    return not_applicable("there is no record from the other end");
  WaveAnalysis& near = observation.local().waves();
  const LineData& line = observation.line();
  const TimedWave wave =
      only ? time_wave(near, observation.remote()->waves(), line, only) : observation.timed_wave();
  if (wave.obstacle == Obstacle::no_recorder) return not_applicable(wave.refusal);
  if (const auto refusal = observation.wave_refusal(true)) return *refusal;
  if (wave.obstacle == Obstacle::no_wave) return near.no_wave_estimate();
  Estimate estimate = unusable(wave.refusal);
  if (wave.arrival) estimate.details = {{"ta_s", *wave.arrival}, {"delay_s", wave.delay}};
  if (wave.arrival) estimate.guess = wave.distance;
  if (wave.obstacle != Obstacle::none) return estimate;
  estimate.fault = near.faulted_phases();
  const Side& side = observation.side();
  if (side.is_external()) {
    estimate.status = Status::external;
    estimate.reason = side.reason;
    return estimate;
  }
  const double distance = std::clamp(wave.distance, 0.0, line.length);
  estimate.uncertainty = wave.uncertainty;
  if (wave.is_at_end && !side.is_internal()) {
    estimate.status = Status::ambiguous;
    estimate.candidates = {distance};
    estimate.reason =
        "the wave took the whole line's travel time, so the fault is at that end or beyond it";
  } else {
    estimate.status = Status::located;
    estimate.distance = distance;
    estimate.reason = fmt::format("from the {}, at {:.4f} c", measurand_name(wave.measurand),
                                  wave.speed / speed_of_light);
  }
  estimate = place_on_sections(std::move(estimate), line);
  if (estimate.status == Status::ambiguous)
    estimate.belief = Belief{{{estimate.candidates[0], estimate.uncertainty.value(), 0.5}}, 0.5};
  return estimate;
}

}  // namespace bewley
