#include "studies/sweep/case_reader.hpp"

#include <algorithm>
#include <set>

#include "simulation/flow/network_flow.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/locator_line.hpp"
#include "simulation/readers/recorder_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "simulation/site/surroundings.hpp"

namespace bewley {
namespace {

bool is_fault(const Scenario& scenario, std::string_view name) {
  return std::ranges::any_of(scenario.events.faults,
                             [name](const Named<Fault>& fault) { return fault.part.name == name; });
}

}  // namespace

CaseReader::CaseReader(const Study& study) : study_(&study), document_(study.scenario) {
  for (std::size_t axis = 0; axis < study.sweep.axes().size(); ++axis)
    targets_.push_back(target_of(axis));
}

CaseReader::Target CaseReader::target_of(std::size_t axis) const {
  const Sweep& sweep = study_->sweep;
  const auto is_recording = [this](const std::string& address) {
    return address != "recorders" && addresses_recording(study_->scenario, address);
  };
  if (std::ranges::all_of(sweep.addresses(axis), is_recording)) return {Target::Kind::recording};
  const std::vector<std::string_view> path = full_path(study_->scenario, sweep.axes()[axis].key());
  if (sweep.presets().has(axis) || path.empty()) return {};
  if (path.size() == 1 && path[0] == "source_angle") return {Target::Kind::source_angle};
  if (path.size() < 3 || path[0] != "components" || path[2] == "type") return {};
  return {Target::Kind::component, std::string(path[1]),
          std::string(path.size() == 3 ? path[2] : "")};
}

bool CaseReader::bind(const Target& target, const Field& value) {
  if (target.kind == Target::Kind::source_angle) {
    scenario_.network.source_angle = value.real(Dimension::angle, Sign::any);
    return true;
  }
  if (target.kind != Target::Kind::component || value.quantity().dimension == Dimension::per_unit)
    return false;
  for (auto& [part, fault] : scenario_.events.faults) {
    if (part.name == target.component) return fault.set(target.key, value);
  }
  for (auto& [part, model] : scenario_.network.components) {
    if (part.name != target.component) continue;
    return std::visit(
        [&](auto& kind) {
          if constexpr (requires { kind.set(target.key, value); })
            return kind.set(target.key, value);
          return false;
        },
        model);
  }
  return false;
}

const Scenario& CaseReader::read(const std::vector<SweptValue>& values) {
  const std::vector<SweptValue> last = std::exchange(last_, {});
  bool reads_all = last.empty();
  bool reads_recording = false;
  bool changes_network = false;
  std::set<std::string_view> components;
  for (std::size_t axis = 0; axis < values.size() && !reads_all; ++axis) {
    const Target& target = targets_[axis];
    if (values[axis] == last[axis]) continue;
    changes_network = changes_network || (scenario_.network.operating_points &&
                                          target.kind == Target::Kind::component &&
                                          !is_fault(scenario_, target.component));
    // The last case was read with a number of the same form, so the rules between keys still hold.
    if (values[axis].quantity() && last[axis].quantity() &&
        values[axis].is_percent() == last[axis].is_percent() &&
        bind(target, Field(values[axis].entry(), "")))
      continue;
    if (target.kind == Target::Kind::component) {
      components.insert(target.component);
    } else {
      (target.kind == Target::Kind::recording ? reads_recording : reads_all) = true;
    }
  }
  if (reads_all || reads_recording || !components.empty()) {
    if (!study_->sweep.presets().is_empty() || last.empty()) document_ = study_->scenario;
    study_->sweep.apply(values, document_);
  }
  if (reads_all) {
    ++whole_readings_;
    scenario_ = read_scenario(document_);
    if (scenario_.recorders.listing && scenario_.run.engine == Engine::phasor)
      Field(document_, "")["deck"].refuse(
          "it asks only for phasors; give it a time.end to study it");
  } else {
    for (const std::string_view name : components) read_component_again(document_, name, scenario_);
    scenario_.events.place_faults(scenario_.network);
    if (reads_recording) read_recording(document_, scenario_);
    if (changes_network || std::ranges::any_of(components, [this](std::string_view name) {
          return !is_fault(scenario_, name);
        }))
      solve_load_flow(scenario_.network);
  }
  last_ = values;
  return scenario_;
}

std::optional<Site> CaseReader::site() const {
  std::optional<Site> site = with_locator_line(
      study_->locators.empty() && study_->features.names().empty() ? try_site(scenario_)
                                                                   : find_site(scenario_),
      document_);
  // Copying the network would slow the studies that do not use it.
  if (site && std::ranges::any_of(study_->locators, &Locator::uses_network))
    site->line.network = surroundings_of(scenario_, *site);
  return site;
}

}  // namespace bewley
