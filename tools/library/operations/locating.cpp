#include "tools/library/operations/locating.hpp"

#include <algorithm>

#include "locators/combination.hpp"
#include "locators/registry.hpp"
#include "locators/signal/wavelet.hpp"
#include "reports/location/location.hpp"
#include "simulation/readers/line_file.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

std::vector<Locator> chosen_locators(const LocationRequest& request) {
  Entry settings{Entry::Kind::map};
  if (request.wavelet) settings.put(flag_entry("wavelet", *request.wavelet));
  if (request.level) settings.put(flag_entry("level", *request.level));
  if (request.signal) settings.put(flag_entry("signal", *request.signal));
  if (request.sequence) settings.put(flag_entry("sequence", *request.sequence));
  if (request.model) settings.put(flag_entry("model", *request.model));
  if (request.method.value_or(std::string(combined_method)) == combined_method)
    return built_in_methods().read_all(Field(settings, ""));
  settings.put(flag_entry("method", request.method.value()));
  return {built_in_methods().read(Field(settings, ""))};
}

bool is_same(const Record& first, const Record& second) {
  if (first.name != second.name || first.time != second.time) return false;
  if (first.channels.empty() || second.channels.empty())
    return std::ranges::equal(first.phasors, second.phasors, {}, &PhasorChannel::during,
                              &PhasorChannel::during);
  return first.channels.front().values == second.channels.front().values &&
         first.channels.back().values == second.channels.back().values;
}

Location::End describe(Observation& observation, End& end, const std::string& role) {
  const FaultAnalysis& analysis = observation.analysis(end);
  Location::End found{role, end.terminal().record().name};
  for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    if (const Signals* const signals = end.terminal().signals(measurand))
      found.channels.push_back(signals->label);
  }
  if (!end.terminal().record().phasors.empty()) found.channels.emplace_back("phasors");
  if (analysis.verdict == FaultAnalysis::Verdict::faulted) {
    found.inception = analysis.inception;
    found.clearing = analysis.clearing;
    if (analysis.unusable_reason.empty() && !analysis.was_dead)
      found.looks_forward = analysis.looks_forward();
  } else if (end.waves().unusable_reason().empty()) {
    found.looks_forward = end.waves().is_from_line();
    for (const Measurand measurand : {Measurand::voltage, Measurand::wave, Measurand::current}) {
      if (const Front* const front = end.waves().front(measurand))
        found.inception = end.waves().time_of(*front, measurand);
    }
  }
  return found;
}

}  // namespace

void LocationRequest::check() const { static_cast<void>(chosen_locators(*this)); }

Location locate(const LocationRequest& request, const Entry& line_document, const EndRecords& near,
                const EndRecords& far, const InputNames& names) {
  const std::vector<Locator> locators = chosen_locators(request);
  std::optional<PendingFile> page;
  if (request.report) page.emplace(*request.report);
  if (far.record != nullptr && is_same(*near.record, *far.record)) {
    throw InputError(names.remote.value_or(far.record->name) +
                     ": this is the local record again; FILE:NAME picks another recorder");
  }
  const Entry* const recorders = line_document.find("recorders");
  const bool knows_end = recorders != nullptr && recorders->find(near.record->name) != nullptr;
  if (request.is_from_far_end && knows_end) {
    throw InputError(names.line + ": it says where \"" + near.record->name +
                     "\" is, so leave out --from-far-end");
  }
  LineData data = read_line_file(line_document, near.record->name);
  if (request.is_from_far_end) data.reverse();
  Observation observation(near, far, data);

  Location location;
  location.line_length = observation.line().length;
  location.estimates = locate_with_all(locators, observation);
  location.answer = locators.size() == 1 ? location.estimates[0]
                                         : combine(location.estimates, location.line_length);
  location.ends.push_back(describe(observation, observation.local(), "local"));
  if (observation.remote() != nullptr)
    location.ends.push_back(describe(observation, *observation.remote(), "remote"));
  location.findings = observation.findings();
  if (!data.sections.empty() && !knows_end && !request.is_from_far_end) {
    location.findings.emplace_back(
        "the line's sections are taken to start at the first record's end; if they end there, add "
        "--from-far-end");
  }
  if (page) {
    page->write(to_html(location, observation,
                        find_wavelet(request.wavelet.value_or("")).value_or(usual_wavelet())));
    page->commit();
  }
  return location;
}

}  // namespace bewley
