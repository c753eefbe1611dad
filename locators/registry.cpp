#include "locators/registry.hpp"

#include <algorithm>

#include "locators/combination.hpp"
#include "locators/forcing.hpp"
#include "locators/observation/observation.hpp"
#include "locators/observation/tap_check.hpp"

namespace bewley {
namespace {

Locator make(const Method& method, const Field& settings) {
  return {method.name, method.role, method.details, method.read(settings), method.uses_network};
}

void name_line(Estimate& estimate, const Observation& observation) {
  estimate.line.clear();
  if (!estimate.distance && estimate.candidates.empty()) return;
  const LegPlace place =
      leg_at(observation.line(), estimate.distance ? *estimate.distance : estimate.candidates[0]);
  if (place.leg != nullptr) estimate.line = place.leg->name;
}

}  // namespace

Estimate Locator::locate(Observation& observation) const {
  Estimate estimate;
  try {
    estimate = function(observation);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    estimate.reason = std::string("internal error: ") + error.what();
    estimate.has_failed = true;
  }
  estimate.method = name;
  estimate.role = role;
  name_line(estimate, observation);
  return estimate;
}

Answers locate_selected(std::span<const Locator> locators, Observation& observation) {
  if (locators.size() == 1) {
    Estimate only = locators[0].locate(observation);
    if (!only.detail(guessed_detail)) check_taps(only, observation);
    return {only, {only}};
  }
  std::vector<Estimate> estimates;
  for (const Locator& locator : locators)
    estimates.push_back(locator.uses_network ? not_applicable("") : locator.locate(observation));
  for (std::size_t k = 0; k < locators.size(); ++k) {
    if (!locators[k].uses_network) continue;
    const std::optional<std::string> reason =
        observation.parallel() != nullptr && !observation.phasor_refusal(false)
            ? "the currents of the two circuits give the answer"
            : why_settled(estimates, observation.line().length, observation.side());
    estimates[k] =
        reason ? not_applicable("not run, because " + *reason) : locators[k].locate(observation);
    estimates[k].method = locators[k].name;
    estimates[k].role = locators[k].role;
  }
  Estimate answer = combine(estimates, observation.line().length, observation.side());
  check_taps(answer, observation);
  for (Estimate& each : estimates) check_taps(each, observation);
  name_line(answer, observation);
  if (answer.status == Status::unusable && !answer.fault) answer.fault = observation.fault_kind();
  if (const std::string& finding = observation.route_finding();
      !finding.empty() && answer.status != Status::no_fault)
    answer.reason = finding + (answer.status == Status::unusable ? "; no method finds a place there"
                                                                 : "; " + answer.reason);
  return {std::move(answer), std::move(estimates)};
}

Answers locate_first_fault(std::span<const Locator> locators, Observation& observation) {
  const std::size_t first = observation.selected();
  Answers found = locate_selected(locators, observation);
  // From one end, only a distance can show that a fault in front is on the next line.
  for (std::size_t k = first + 1;
       k < observation.faults().size() && found.answer.status == Status::external; ++k) {
    if (observation.faults()[k].continues) continue;
    observation.select(k);
    if (observation.side().is_external()) continue;
    if (Answers later = locate_selected(locators, observation);
        later.answer.status == Status::located)
      return later;
  }
  if (observation.selected() != first) observation.select(first);
  return found;
}

void LocatorRegistry::add(Method method) {
  if (method.name == combined_method ||
      std::ranges::count(methods_, method.name, &Method::name) > 0)
    throw InputError("another location method is called \"" + method.name + '"');
  methods_.push_back(std::move(method));
}

std::vector<Locator> LocatorRegistry::read_all(const Field& settings) const {
  std::vector<Locator> locators;
  locators.reserve(methods_.size());
  for (const Method& method : methods_) locators.push_back(make(method, settings));
  return locators;
}

Locator LocatorRegistry::read_combined(const Field& settings) const {
  std::vector<std::string_view> keys;
  for (const Method& method : methods_) {
    for (const std::string_view key : method.settings) {
      if (std::ranges::count(keys, key) == 0) keys.push_back(key);
    }
  }
  settings.allow({"method", "name", "force"}, keys);
  return {std::string(combined_method),
          {},
          {"resistance_ohm"},
          [locators = read_all(settings)](Observation& observation) {
            Estimate answer = locate_first_fault(locators, observation).answer;
            answer.reason = answer.method + ": " + answer.reason;
            return answer;
          },
          std::ranges::any_of(methods_, &Method::uses_network)};
}

Locator LocatorRegistry::read(const Field& field) const {
  const bool has_settings = field.entry().kind == Entry::Kind::map;
  const Entry no_settings{Entry::Kind::map};
  const Field settings = has_settings ? field : Field(no_settings, field.path());
  const Field chosen = has_settings ? field["method"] : field;
  std::vector<std::string_view> names(methods_.size() + 1, combined_method);
  for (std::size_t k = 0; k < methods_.size(); ++k) names[k] = methods_[k].name;
  const std::size_t index = chosen.word(names);
  const Method* const method = index < methods_.size() ? &methods_[index] : nullptr;
  if (method != nullptr) {
    settings.allow({"method", "name", "force"}, method->settings);
    if (!method->required_setting.empty() && !settings.find(method->required_setting))
      chosen.refuse(method->refusal);
  }
  Locator locator = method != nullptr ? make(*method, settings) : read_combined(settings);
  if (const auto name = settings.find("name")) locator.name = name->text();
  if (const auto force = settings.find("force"); force && force->flag()) {
    locator.details.emplace_back(guessed_detail);
    locator.function = std::bind_front(locate_by_force, std::move(locator.function));
  }
  return locator;
}

}  // namespace bewley
