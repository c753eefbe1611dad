#include <nlohmann/json.hpp>

#include "reports/location/location.hpp"

namespace bewley {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(std::optional<double> value, double unit = 1) {
  return value ? Json(*value / unit) : Json();
}

Json answer_of(const Estimate& estimate) {
  Json answer{{"status", status_name(estimate.status)},
              {"distance_km", or_null(estimate.distance, 1e3)},
              {"uncertainty_km", or_null(estimate.uncertainty, 1e3)},
              {"method", estimate.method},
              {"fault", estimate.fault ? Json(*estimate.fault) : Json()},
              {"line", estimate.line.empty() ? Json() : Json(estimate.line)}};
  if (estimate.status == Status::ambiguous) answer["candidates_km"] = Json::array();
  for (const double candidate : estimate.candidates)
    answer["candidates_km"].push_back(candidate / 1e3);
  if (!estimate.places.empty()) answer["places"] = estimate.places;
  answer["reason"] = estimate.reason;
  for (const auto& [name, value] : estimate.details) answer[std::string(name)] = value;
  return answer;
}

Json site_of(const FaultSite& site) {
  Json towers = Json::array();
  for (const TowerSite& tower : site.towers) towers.push_back(tower.name);
  return {
      {"span", Json::array({site.span[0].name, site.span[1].name})},
      {"towers", std::move(towers)},
      {"position", {{"latitude", site.position.latitude}, {"longitude", site.position.longitude}}}};
}

Json event_of(const RecordedEvent& event, const Location& location) {
  Json json{{"type", type_name(event.type)}, {"time_s", event.time}};
  if (event.estimate) {
    json.update(answer_of(*event.estimate));
    json["is_answer"] = event.is_answer;
  }
  if (event.is_of_breaker()) {
    json["end"] = location.ends.at(event.end).role;
    json["poles"] = event.poles.empty() ? Json() : Json(event.poles);
    json["channel"] = event.channel.empty() ? Json() : Json(event.channel);
  }
  if (event.zone) json["zone"] = *event.zone;
  if (event.type == RecordedEvent::Type::arc_extinction) json["phase"] = event.poles;
  return json;
}

}  // namespace

std::string to_json(const Location& location) {
  Json all = answer_of(location.answer);
  for (const Location::End& end : location.ends) {
    all[end.role] = {
        {"channels", end.channels},
        {"inception_s", or_null(end.inception)},
        {"clearing_s", or_null(end.clearing)},
        {"direction",
         end.looks_forward ? Json(*end.looks_forward ? "forward" : "reverse") : Json()}};
  }
  if (!location.section.empty()) all["section"] = location.section;
  all["along_line_km"] = or_null(location.along_line, kilometre);
  all["internal"] = location.is_internal ? Json(*location.is_internal) : Json();
  all["touches_cable"] = location.touches_cable;
  if (!location.cautions.empty()) all["cautions"] = location.cautions;
  for (const auto& [distance, site] : location.sites) {
    if (location.answer.distance) {
      all.update(site_of(site));
    } else {
      all["candidate_sites"].emplace_back(site_of(site))["distance_km"] = distance / kilometre;
    }
  }
  all["events"] = Json::array();
  for (const RecordedEvent& event : location.events)
    all["events"].push_back(event_of(event, location));
  all["warnings"] = location.findings;
  for (const Estimate& estimate : location.estimates)
    all["estimates"].push_back(answer_of(estimate));
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace bewley
