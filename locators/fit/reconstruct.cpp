#include "locators/fit/reconstruct.hpp"

#include <algorithm>

namespace bewley::fit {
namespace {

constexpr int profile_steps = 50;
constexpr Effort at_one_place{.rounds = 3, .steps = 4, .holds_place = true};

// Before the view begins, the simulation is the steady state.
Reconstruction::Waveforms waveforms_of(const Problem& problem, const View& view,
                                       const Channels& simulated, std::size_t set) {
  const FaultSignals& signals = problem.ends[view.end];
  const FaultSignals::Set& own = signals.sets.at(set).value();
  const Eigen::Index first = signals.lead + std::lround(view.start / view.interval);
  const Eigen::MatrixX3d change =
      simulated.middleCols<3>(3 * static_cast<Eigen::Index>(set)) * problem.line.basis.transpose();
  Reconstruction::Waveforms waveforms{view.end,
                                      set == voltages ? Measurand::voltage : Measurand::current};
  for (Eigen::Index row = 0; row < std::min(first + change.rows(), own.change.rows()); ++row) {
    waveforms.time.push_back(signals.onset +
                             signals.interval * static_cast<double>(row - signals.lead));
    for (Eigen::Index phase = 0; phase < 3; ++phase) {
      const auto k = static_cast<std::size_t>(phase);
      const double steady = own.steady(row, phase);
      waveforms.recorded.at(k).push_back(steady + own.change(row, phase));
      waveforms.fitted.at(k).push_back(steady + (row < first ? 0 : change(row - first, phase)));
    }
  }
  return waveforms;
}

// Each place starts from its neighbour's values, from the minima outwards.
std::vector<Reconstruction::Place> profile_of(const Fit& fit) {
  Stage stage(*fit.problem, fit.resolution);
  std::vector<Candidate> places(profile_steps + 1);
  std::vector<Candidate> minima;
  for (const Minimum& minimum : fit.minima) {
    if (minimum.candidate.hypothesis.side != Side::on_line) continue;
    const double middle = profile_steps * minima.emplace_back(minimum.candidate).values.fault.place;
    for (const int direction : {-1, 1}) {
      Candidate moving = minimum.candidate;
      for (int k = static_cast<int>(middle) + (direction > 0 ? 1 : 0); k >= 0 && k <= profile_steps;
           k += direction) {
        moving.values.fault.place = static_cast<double>(k) / profile_steps;
        stage.adjust(moving, at_one_place);
        Candidate& kept = places[static_cast<std::size_t>(k)];
        if (!(moving.cost < kept.cost)) break;  // An earlier minimum explains the rest better.
        kept = moving;
      }
    }
  }
  places.insert(places.end(), minima.begin(), minima.end());
  std::erase_if(places, [](const Candidate& place) { return !std::isfinite(place.cost); });
  double least = fit.minima[0].candidate.cost;
  for (const Candidate& place : places) least = std::min(least, place.cost);
  std::vector<Reconstruction::Place> profile;
  profile.reserve(places.size());
  for (const Candidate& place : places)
    profile.push_back(
        {fit.problem->distance_of(place.values), std::sqrt(2 * (place.cost - least))});
  std::ranges::sort(profile, {}, &Reconstruction::Place::distance);
  return profile;
}

}  // namespace

Reconstruction reconstruct(const Fit& fit) {
  Stage stage(*fit.problem, {fit.resolution.duration, all_rows});
  const Candidate& best = fit.minima.at(0).candidate;
  Reconstruction reconstruction;
  for (ForwardModel& model : stage.models()) {
    const Channels& simulated = model.simulate(best.hypothesis, best.values);
    for (const std::size_t set : {voltages, currents}) {
      if (model.view().has.at(set))
        reconstruction.waveforms.push_back(
            waveforms_of(*fit.problem, model.view(), simulated, set));
    }
  }
  reconstruction.profile = profile_of(fit);
  return reconstruction;
}

}  // namespace bewley::fit
