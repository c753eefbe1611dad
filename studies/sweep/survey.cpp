#include "studies/sweep/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "simulation/engines/fault_calculation.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/site/site.hpp"
#include "studies/sweep/case_reader.hpp"

namespace bewley {
namespace {

struct FaultTiming {
  std::map<std::string, std::string> late;  ///< A note for each fault, by its name.
  bool has_timely_fault = false;
};

void count_faults(const Scenario& scenario, Simulation& simulation, FaultTiming& timing) {
  const double end = static_cast<double>(simulation.last_step()) * simulation.assembly().step;
  const double cycle = scenario.network.frequency ? 1 / *scenario.network.frequency : 0;
  for (std::size_t k = 0; k < scenario.events.faults.size(); ++k) {
    const Part& named = scenario.events.faults[k].part;
    const Fault* const fault = &scenario.events.faults[k].model;
    const PartIndex part = scenario.events.part_of_fault(scenario.network, k);
    if (fault->phases.empty()) continue;
    // A fault waits up to a cycle for its angle, and only the steady state shows how long.
    const bool is_late =
        fault->time >= end || (fault->inception_angle && fault->time + cycle >= end &&
                               std::ranges::count(simulation.begin().idle_parts(), part) > 0);
    timing.has_timely_fault = timing.has_timely_fault || !is_late;
    if (!is_late) continue;
    timing.late.try_emplace(
        named.name,
        named.place.label(fmt::format(
            R"("{}" does not act before the recording ends at {}, when its time is {}{})",
            named.name, format_quantity(end, Dimension::time),
            format_quantity(fault->time, Dimension::time),
            fault->inception_angle
                ? " and its angle " + format_quantity(*fault->inception_angle, Dimension::angle)
                : "")));
  }
}

std::vector<RecorderLayout> build(const Study& study, const std::vector<SweptValue>& values,
                                  FaultTiming& timing) {
  CaseReader reader(study);
  Scenario scenario = reader.read(values);
  if (scenario.run.engine == Engine::ida)
    scenario.run.engine = Engine::nodal;  // The circuit is the same.
  if (scenario.run.engine == Engine::phasor) {
    FaultCalculation calculation(scenario.network, scenario.events);
    for (const Recorder& recorder : scenario.recorders.all) calculation.attach(recorder);
    if (!study.locators.empty() || !study.features.names().empty())
      static_cast<void>(reader.site());
    return {};
  }
  Simulation simulation(scenario);
  std::vector<RecorderLayout> layouts;
  for (const Recorder& recorder : scenario.recorders.all) {
    RecorderLayout layout{recorder.name, {}, {}, recorder.sampling.grid.count};
    for (const Channel& channel : simulation.wiring(simulation.attach(recorder)).channels) {
      layout.channels.push_back(channel.name);
      layout.units.push_back(channel.unit);
    }
    for (const StatusSource& status : status_sources(recorder, simulation.assembly().circuit)) {
      layout.channels.push_back(status.name);
      layout.units.emplace_back(status_unit);
    }
    layouts.push_back(std::move(layout));
  }
  simulation.check();
  static_cast<void>(reader.site());
  count_faults(scenario, simulation, timing);
  return layouts;
}

bool has_same_channels(const RecorderLayout& first, const RecorderLayout& second) {
  return first.name == second.name && first.channels == second.channels;
}

class Surveyor {
 public:
  explicit Surveyor(const Study& study) : study_(&study) {
    for (const Axis& axis : study.sweep.axes())
      usual_.push_back(axis.is_random() ? axis.quantile(0.5) : axis.value(0));
  }

  // A distance may be too long for the first line and right for the next. So the values are refused
  // only if no change of one other key makes them valid.
  [[nodiscard]] std::vector<RecorderLayout> try_values(std::vector<SweptValue>& values,
                                                       std::optional<std::size_t> kept) {
    try {
      return build(*study_, values, timing_);
    } catch (const InputError&) {
      const std::vector<Axis>& axes = study_->sweep.axes();
      for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        for (const SweptValue& value :
             axis == kept ? std::vector<SweptValue>{} : axes[axis].trial_values()) {
          std::vector<SweptValue> adjusted = values;
          adjusted[axis] = value;
          if (auto layouts = try_build_with(adjusted)) {
            values = std::move(adjusted);
            return std::move(*layouts);
          }
        }
      }
      throw;
    }
  }

  [[nodiscard]] std::vector<SweptValue>& usual() { return usual_; }
  [[nodiscard]] const FaultTiming& timing() const { return timing_; }

 private:
  [[nodiscard]] std::optional<std::vector<RecorderLayout>> try_build_with(
      const std::vector<SweptValue>& values) {
    try {
      return build(*study_, values, timing_);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  const Study* study_;
  std::vector<SweptValue> usual_;
  FaultTiming timing_;
};

}  // namespace

LateFaults survey(Study& study) {
  Surveyor surveyor(study);
  std::vector<RecorderLayout> layouts = surveyor.try_values(surveyor.usual(), std::nullopt);
  for (std::size_t axis = 0; axis < study.sweep.axes().size(); ++axis) {
    for (const SweptValue& value : study.sweep.axes()[axis].trial_values()) {
      std::vector<SweptValue> values = surveyor.usual();
      values[axis] = value;
      const std::vector<RecorderLayout> tried = surveyor.try_values(values, axis);
      if (study.keeps_waveforms && !std::ranges::equal(tried, layouts, has_same_channels)) {
        Field(value.entry(), study.sweep.axes()[axis].key())
            .refuse("then the cases differ in their channels, which needs \"waveforms: false\"");
      }
      for (std::size_t k = 0; k < std::min(tried.size(), layouts.size()); ++k) {
        layouts[k].most_samples = std::max(layouts[k].most_samples, tried[k].most_samples);
      }
    }
  }
  if (study.keeps_waveforms) study.layouts = std::move(layouts);
  LateFaults late;
  for (const auto& [name, note] : surveyor.timing().late) late.notes.push_back(note);
  late.are_all_late = !late.notes.empty() && !surveyor.timing().has_timely_fault;
  return late;
}

}  // namespace bewley
