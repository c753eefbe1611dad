#include <nlohmann/json.hpp>

#include "reports/location/location.hpp"

namespace bewley {
namespace {

using Json = nlohmann::ordered_json;

// GeoJSON (RFC 7946) has the longitude first.
Json coordinates_of(const TowerSite& site) { return {site.longitude, site.latitude}; }

Json feature(const char* type, Json coordinates, Json properties) {
  return {{"type", "Feature"},
          {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}},
          {"properties", std::move(properties)}};
}

}  // namespace

std::string to_geojson(const Location& location) {
  const Estimate& answer = location.answer;
  Json features = Json::array();
  for (const auto& [distance, site] : location.sites) {
    features.push_back(feature("Point", coordinates_of(site.position),
                               {{"name", answer.distance ? "fault" : "candidate"},
                                {"line", answer.line},
                                {"distance_km", distance / kilometre},
                                {"uncertainty_km", answer.uncertainty.value_or(0) / kilometre},
                                {"fault", answer.fault.value_or("")},
                                {"span", site.span[0].name + " to " + site.span[1].name}}));
    Json path = Json::array();
    for (const TowerSite& tower : site.towers) path.push_back(coordinates_of(tower));
    features.push_back(feature("LineString", std::move(path), {{"name", "95 % interval"}}));
    for (const TowerSite& tower : site.towers)
      features.push_back(
          feature("Point", coordinates_of(tower), {{"name", "tower"}, {"tower", tower.name}}));
  }
  return Json{{"type", "FeatureCollection"}, {"features", std::move(features)}}.dump(
             2, ' ', false, Json::error_handler_t::replace) +
         '\n';
}

}  // namespace bewley
