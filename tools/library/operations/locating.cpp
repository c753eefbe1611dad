#include "tools/library/operations/locating.hpp"

#include <algorithm>

#include "locators/observation/observation.hpp"
#include "locators/registry.hpp"
#include "locators/signal/wavelet.hpp"
#include "locators/timeline/breaker.hpp"
#include "locators/waves/sections.hpp"
#include "reports/location/location.hpp"
#include "simulation/readers/line_file.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/line_ends.hpp"

namespace bewley {
namespace {

std::vector<Locator> chosen_locators(const LocationRequest& request) {
  Entry settings{Entry::Kind::map};
  if (request.wavelet) settings.put(flag_entry("wavelet", *request.wavelet));
  if (request.level) settings.put(flag_entry("level", *request.level));
  if (request.signal) settings.put(flag_entry("signal", *request.signal));
  if (request.sequence) settings.put(flag_entry("sequence", *request.sequence));
  if (request.model) settings.put(flag_entry("model", *request.model));
  if (request.force) settings.put(flag_entry("force", *request.force));
  const std::string method = request.method.value_or(std::string(combined_method));
  if (method == combined_method && !(request.force && Field(settings, "")["force"].flag()))
    return built_in_methods().read_all(Field(settings, ""));
  settings.put(flag_entry("method", method));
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
  for (Terminal* const terminal : end.terminals()) {
    for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
      if (const Signals* const signals = terminal->signals(measurand))
        found.channels.push_back(signals->label);
    }
  }
  if (!end.terminal().record().phasors.empty()) found.channels.emplace_back("phasors");
  if (analysis.verdict == FaultAnalysis::Verdict::faulted) {
    found.inception = analysis.inception;
    found.looks_forward = analysis.looks_forward();
    for (const BreakerOperation& operation :
         breaker_operations(end.timeline(), end.phasor_terminal().record())) {
      for (const char phase : analysis.kind.name()) {
        const std::optional<double> time =
            operation.poles.empty() ? operation.time
            : phase == 'G'          ? std::nullopt
                           : operation.pole_times.at(static_cast<std::size_t>(phase - 'A'));
        if (operation.is_opening && time && time > analysis.inception)
          found.clearing = std::min(*time, found.clearing.value_or(HUGE_VAL));
      }
    }
  } else if (end.waves().unusable_reason().empty()) {
    found.looks_forward = end.waves().is_from_line();
    if (!end.has_oscillography()) found.inception = end.waves().first_arrival();
  }
  return found;
}

}  // namespace

void LocationRequest::check() const { static_cast<void>(chosen_locators(*this)); }

Location locate(const LocationRequest& request, const Entry& line_document, const EndRecords& near,
                const EndRecords& far, const InputNames& names) {
  const Entry* const recorders = line_document.find("recorders");
  const bool knows_end = recorders != nullptr && recorders->find(near.record->name) != nullptr;
  if (request.is_from_far_end && knows_end) {
    throw InputError(names.line + ": it says where \"" + near.record->name +
                     "\" is, so leave out --from-far-end");
  }
  return locate(request,
                read_line_file(line_document, near.record->name,
                               far.record != nullptr ? far.record->name : ""),
                knows_end, near, far, names);
}

Location locate(const LocationRequest& request, LineData data, bool knows_end,
                const EndRecords& near, const EndRecords& far, const InputNames& names) {
  const std::vector<Locator> locators = chosen_locators(request);
  std::optional<PendingFile> page;
  if (request.report) page.emplace(*request.report);
  if (far.record != nullptr && is_same(*near.record, *far.record)) {
    throw InputError(names.remote.value_or(far.record->name) +
                     ": this is the local record again; FILE:NAME picks another recorder");
  }
  if (request.is_from_far_end) data.reverse();
  const LineEnds given({near, far}, request.has_ratio, data);
  Observation observation(given.ends[0], given.ends[1], data);

  Location location;
  location.line_length = observation.line().length;
  location.wave_speed = observation.line().wave_speed();
  Answers found = locate_first_fault(locators, observation);
  location.answer = std::move(found.answer);
  location.estimates = std::move(found.estimates);
  if (location.answer.distance)
    location.section =
        describe_section(data, *location.answer.distance, location.answer.uncertainty.value_or(0));
  location.ends.push_back(describe(observation, observation.local(), "local"));
  if (observation.remote() != nullptr)
    location.ends.push_back(describe(observation, *observation.remote(), "remote"));
  location.findings = given.findings;
  std::ranges::copy(observation.findings(), std::back_inserter(location.findings));
  location.events = list_events(locators, observation, location.answer);
  if (!data.sections.empty() && !knows_end && !given.knows_direction && !request.is_from_far_end) {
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
