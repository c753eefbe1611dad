#include "tools/library/operations/locating.hpp"

#include <algorithm>

#include "locators/observation/observation.hpp"
#include "locators/observation/route.hpp"
#include "locators/registry.hpp"
#include "locators/signal/wavelet.hpp"
#include "locators/timeline/breaker.hpp"
#include "locators/waves/sections.hpp"
#include "records/input/text.hpp"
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

void refuse_repeated(const std::vector<EndRecords>& ends) {
  for (std::size_t k = 1; k < ends.size(); ++k) {
    for (std::size_t earlier = 0; earlier < k; ++earlier) {
      if (!is_same(*ends[earlier].record, *ends[k].record)) continue;
      throw InputError(fmt::format("{}: this is {} again; FILE:NAME picks another recorder",
                                   ends[k].record->name,
                                   earlier == 0 ? "the local record" : "an earlier record"));
    }
  }
}

// The name of the scenario's recorder that made the record, or else the record's own name.
std::string recorder_of(const Record& record, const Entry* recorders) {
  if (recorders == nullptr || recorders->find(record.name) != nullptr) return record.name;
  const auto found = std::ranges::find_if(
      recorders->children, [&record](const Entry& each) { return has_name(record, each.key); });
  return found == recorders->children.end() ? record.name : found->key;
}

bool has_towers(LineData line) {
  bool found = false;
  change_each_path(line, [&found](const LineData& path) {
    found = found || std::ranges::any_of(layout_of(path).legs,
                                         [](const Leg& leg) { return leg.towers != nullptr; });
  });
  return found;
}

void describe_place(Observation& observation, Location& location) {
  const LineData& line = observation.line();
  const Estimate& answer = location.answer;
  const double uncertainty = answer.uncertainty.value_or(0);
  location.line_length = line.length;
  location.wave_speed = line.wave_speed();
  location.has_parts = layout_of(line).legs.size() > 1 ||
                       layout_of(line).has(Joint::Kind::branch) ||
                       observation.parallel() != nullptr;
  if (answer.status == Status::external) {
    location.is_internal = false;
  } else if (answer.status != Status::no_fault && observation.route_finding().empty() &&
             observation.side().is_internal() && (answer.distance || has_all_currents(line))) {
    location.is_internal = true;
  }
  for (const double place : answer.distance ? std::vector{*answer.distance} : answer.candidates) {
    if (std::optional<FaultSite> site = site_of_fault(line, place, uncertainty))
      location.sites.emplace_back(place, *std::move(site));
    location.touches_cable = location.touches_cable || touches_cable(line, place, uncertainty);
  }
  if (!answer.distance) return;
  if (const LegPlace place = leg_at(line, *answer.distance); place.leg != nullptr)
    location.along_line = place.own_distance;
  location.section = describe_section(line, *answer.distance, uncertainty);
  for (const Joint& joint : layout_of(line).joints) {
    if (std::abs(joint.distance - *answer.distance) >= uncertainty) continue;
    if (joint.kind == Joint::Kind::branch)
      location.cautions.push_back(fmt::format(
          R"(the interval reaches the tee at {:.1f} km, so the fault may be on another branch)",
          joint.distance / kilometre));
    if (joint.kind == Joint::Kind::load || joint.kind == Joint::Kind::infeed)
      location.cautions.push_back(
          fmt::format("the interval reaches the tap at {:.1f} km, so the fault may be behind it",
                      joint.distance / kilometre));
    if (joint.kind == Joint::Kind::capacitor)
      location.cautions.push_back(fmt::format(
          "the interval reaches the series capacitor at {:.1f} km", joint.distance / kilometre));
  }
}

Location::End describe(Observation& observation, End& end) {
  const FaultAnalysis& analysis = observation.analysis(end);
  Location::End found{observation.role_of(end), end.terminal().record().name};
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

Location locate(const LocationRequest& request, const Entry& line_document,
                std::vector<EndRecords> ends) {
  const Entry* const recorders = line_document.find("recorders");
  std::vector<std::string> names;
  names.reserve(ends.size());
  for (const EndRecords& end : ends) names.push_back(recorder_of(*end.record, recorders));
  const bool knows_end = recorders != nullptr && recorders->find(names[0]) != nullptr;
  if (request.is_from_far_end && knows_end) {
    throw InputError(Place{line_document.place.source},
                     "it says where \"" + names[0] + "\" is, so leave out --from-far-end");
  }
  return locate(request, read_line_file(line_document, names[0], std::span(names).subspan(1)),
                knows_end, std::move(ends));
}

Location locate(const LocationRequest& request, LineData data, bool knows_end,
                std::vector<EndRecords> ends) {
  const std::vector<Locator> locators = chosen_locators(request);
  std::optional<PendingFile> page;
  std::optional<PendingFile> map;
  if (request.report) page.emplace(*request.report);
  if (request.geojson) map.emplace(*request.geojson);
  refuse_repeated(ends);
  if (request.towers) add_towers(data, read_text_file(*request.towers));
  if (map && !has_towers(data))
    throw InputError(
        R"(--geojson needs a table of towers: give --towers, or "towers" in the line file)");
  if (request.is_from_far_end) data.reverse();
  const LineEnds given(std::move(ends), request.has_ratio, data);
  Observation observation(given.ends, data);

  Location location;
  Answers found = locate_first_fault(locators, observation);
  location.answer = std::move(found.answer);
  location.estimates = std::move(found.estimates);
  describe_place(observation, location);
  for (End* const end : observation.ends()) location.ends.push_back(describe(observation, *end));
  if (observation.parallel() != nullptr)
    location.ends.push_back(describe(observation, *observation.parallel()));
  location.findings = given.findings;
  std::ranges::copy(observation.findings(), std::back_inserter(location.findings));
  location.events = list_events(locators, observation, location.answer);
  const bool has_direction =
      !data.sections.empty() || !layout_of(data).joints.empty() || has_towers(data);
  if (has_direction && !knows_end && !given.knows_direction && !request.is_from_far_end) {
    location.findings.push_back(fmt::format(
        "the line's {} are taken to start at the first record's end; if they end there, add "
        "--from-far-end",
        data.sections.empty() ? "distances" : "sections"));
  }
  if (page) {
    page->write(to_html(location, observation,
                        find_wavelet(request.wavelet.value_or("")).value_or(usual_wavelet())));
    page->commit();
  }
  if (map) {
    map->write(to_geojson(location));
    map->commit();
  }
  return location;
}

}  // namespace bewley
