#include "simulation/engines/verification.hpp"

#include <algorithm>
#include <cmath>

#include "simulation/engines/simulation.hpp"

namespace bewley {
namespace {

struct Size {
  double rms = 0;
  double peak = 0;
  std::size_t peak_sample = 0;
};

// The size of `channel`, or of its difference from `other` if that is given.
Size size_of(const Channel& channel, const Channel* other, std::size_t first) {
  Size size;
  for (std::size_t k = first; k < channel.values.size(); ++k) {
    const double value = std::abs(channel.values[k] - (other == nullptr ? 0 : other->values[k]));
    size.rms += value * value;
    if (value > size.peak) size = {size.rms, value, k};
  }
  size.rms = std::sqrt(size.rms);
  return size;
}

// A channel that stays near zero is compared with a fraction of the other channels of its unit.
Size scale_of(const Record& record, const Channel& channel, std::size_t first) {
  constexpr double of_neighbours = 1e-3;
  Size scale{std::numeric_limits<double>::min(), std::numeric_limits<double>::min()};
  for (const Channel& other : record.channels) {
    if (other.unit != channel.unit) continue;
    const Size size = size_of(other, nullptr, first);
    const double share = &other == &channel ? 1 : of_neighbours;
    scale = {std::max(scale.rms, share * size.rms), std::max(scale.peak, share * size.peak)};
  }
  return scale;
}

// The engines time an angle slightly differently, which could move a window by a sample.
void fix_windows(Scenario& scenario) {
  Simulation simulation(scenario);
  std::vector<Recorder>& recorders = scenario.recorders.all;
  for (const Recorder& recorder : recorders)
    simulation.attach(recorder, scenario.recorders.noise_seed);
  simulation.check();
  for (std::size_t k = 0; k < recorders.size(); ++k) {
    recorders[k] = simulation.recorder(k);
    recorders[k].event_window.reset();
  }
}

}  // namespace

double Verification::worst(double Difference::*figure) const {
  double most = 0;
  for (const Difference& difference : differences) most = std::max(most, difference.*figure);
  return most;
}

Verification verify(Scenario scenario) {
  if (scenario.run.step == unstepped)
    throw InputError(
        "bewley simulate: the case asks only for phasors, so it has no step to verify");
  Verification found{scenario.run.step, true, scenario.run.mode == SteppingMode::atp};
  fix_windows(scenario);
  for (Recorder& recorder : scenario.recorders.all) {
    recorder.imperfections = {};
    found.is_filtered = found.is_filtered && recorder.sampling.antialias;
  }
  scenario.run.engine = Engine::ida;
  RecordCollector exact;
  const std::optional<double> event = simulate(scenario, exact).first_event;
  const double start = event.value_or(0);
  found.has_event = event.has_value();
  scenario.run.engine = Engine::nodal;
  const std::vector<Record> stepped = simulate(scenario);
  scenario.run.substeps = 2;
  const std::vector<Record> finer = simulate(scenario);
  for (std::size_t k = 0; k < stepped.size(); ++k) {
    const Record& record = exact.records()[k];
    const auto first = static_cast<std::size_t>(std::ranges::lower_bound(record.time, start) -
                                                record.time.begin());
    for (std::size_t n = 0; n < record.channels.size(); ++n) {
      const Channel& channel = record.channels[n];
      const Size scale = scale_of(record, channel, first);
      const Size off = size_of(channel, &stepped[k].channels[n], first);
      found.differences.push_back({record.name + '.' + channel.name, off.rms / scale.rms,
                                   size_of(channel, &finer[k].channels[n], first).rms / scale.rms,
                                   off.peak / scale.peak, record.time[off.peak_sample]});
    }
  }
  return found;
}

}  // namespace bewley
