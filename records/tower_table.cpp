#include "records/tower_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "records/input/quantity_table.hpp"

namespace bewley {
namespace {

using Towers = std::vector<TowerSite>;

/// A share of the line's length. Sag, slopes and the spans into the substations explain no more.
constexpr double most_length_error = 0.1;

// The haversine formula, on a sphere with the earth's mean radius.
double span_between(const TowerSite& first, const TowerSite& second) {
  constexpr double earth_radius = 6'371'009;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * degree / 2), 2); };
  const double sum = haversine(second.latitude - first.latitude) +
                     std::cos(first.latitude * degree) * std::cos(second.latitude * degree) *
                         haversine(second.longitude - first.longitude);
  return 2 * earth_radius * std::asin(std::min(1.0, std::sqrt(sum)));
}

class TowerTable {
 public:
  explicit TowerTable(const std::shared_ptr<const SourceText>& source)
      : source_(source), table_(source, {"tower", "latitude", "lat"}) {
    const std::optional<std::size_t> line = table_.find("line");
    for (std::size_t row = 0; row < table_.rows(); ++row)
      unused_[line ? table_.text(row, *line) : ""].push_back(row);
    rows_ = unused_;
    if (rows_.empty()) throw InputError(Place{source}, "the table has no towers");
  }

  [[nodiscard]] bool has(const std::string& line) const { return rows_.contains(line); }

  // The towers of one line. Without a column of distances, the spans are scaled to its length.
  std::shared_ptr<const Towers> of(const std::string& line, double length) {
    const std::vector<std::size_t>& rows = rows_.at(line);
    unused_.erase(line);
    if (rows.size() < 2)
      throw InputError(table_.place(rows[0]), "a line needs at least two towers");
    const std::optional<std::size_t> distance = table_.find("distance");
    Towers towers;
    for (const std::size_t row : rows) {
      TowerSite tower{table_.text(row, table_.need("tower")), 0, angle(row, "latitude", "lat", 90),
                      angle(row, "longitude", "lon", 180)};
      if (tower.name.empty()) table_.refuse(row, table_.need("tower"), "a tower needs a name");
      if (distance) {
        tower.distance = table_.real(row, *distance, Dimension::length, Sign::not_negative);
        if (!towers.empty() && tower.distance <= towers.back().distance)
          table_.refuse(row, *distance, "it must be more than that of the tower before");
      } else if (!towers.empty()) {
        tower.distance = towers.back().distance + span_between(towers.back(), tower);
        if (tower.distance == towers.back().distance)
          throw InputError(table_.place(row), "this tower has the position of the tower before");
      }
      towers.push_back(std::move(tower));
    }
    const double share = towers.back().distance / length;
    if (share > 1 + most_length_error || (!distance && share < 1 - most_length_error)) {
      throw InputError(
          table_.place(rows.back()),
          fmt::format("the last tower is {} from the first, but the line is {} long{}",
                      format_quantity(towers.back().distance, Dimension::length),
                      format_quantity(length, Dimension::length),
                      distance ? "" : "; list all towers in order, or add the column distance_km"));
    }
    for (TowerSite& tower : towers) tower.distance /= distance ? 1 : share;
    return std::make_shared<const Towers>(std::move(towers));
  }

  void refuse_unused() const {
    if (unused_.empty()) return;
    if (const std::optional<std::size_t> line = table_.find("line"))
      table_.refuse(unused_.begin()->second[0], *line,
                    "no part of the protected line has that name");
    throw InputError(Place{source_},
                     R"(the path runs over several lines, so the table needs the column "line")");
  }

 private:
  double angle(std::size_t row, std::string_view name, std::string_view short_name, double most) {
    const std::optional<std::size_t> found = table_.find(short_name);
    const std::size_t column = found ? *found : table_.need(name);
    const std::optional<double> value = table_.number(row, column);
    if (!value || std::abs(*value) > most)
      table_.refuse(row, column,
                    fmt::format("it must be in decimal degrees, from -{0} to {0}", most));
    return value.value();
  }

  std::shared_ptr<const SourceText> source_;
  QuantityTable table_;
  std::map<std::string, std::vector<std::size_t>> rows_;  ///< By the name of the line.
  std::map<std::string, std::vector<std::size_t>> unused_;
};

// The first tower of the span that holds this distance. The end spans reach beyond the table.
Towers::const_iterator span_at(const Towers& towers, double distance) {
  return std::ranges::upper_bound(towers.begin() + 1, towers.end() - 1, distance, {},
                                  &TowerSite::distance) -
         1;
}

}  // namespace

void add_towers(LineData& line, const std::shared_ptr<const SourceText>& table) {
  TowerTable towers(table);
  const std::vector<Leg> path = layout_of(line).legs;
  const auto is_whole = [&line](const Leg& leg) {
    return std::abs(leg.line_length - line.length) < 1;
  };
  if (towers.has("") && !path.empty() && std::ranges::all_of(path, is_whole)) {
    const std::shared_ptr<const Towers> all = towers.of("", line.length);
    LineLayout& layout = change_layout(line);
    for (Leg& leg : layout.legs) leg.towers = all;
    if (layout.parallel) {
      LineData other = *layout.parallel->line;
      for (Leg& leg : change_layout(other).legs) leg.towers = all;
      layout.parallel->line = std::make_shared<const LineData>(std::move(other));
    }
  }
  change_each_path(line, [&towers](LineData& each) {
    for (Leg& leg : change_layout(each).legs) {
      if (!leg.name.empty() && towers.has(leg.name))
        leg.towers = towers.of(leg.name, leg.line_length);
    }
  });
  towers.refuse_unused();
}

std::optional<FaultSite> site_of_fault(const LineData& line, double distance, double uncertainty) {
  const auto [own, at] = leg_at(line, distance);
  if (own == nullptr || !own->towers) return std::nullopt;
  const auto first = span_at(*own->towers, at);
  const double share = (at - first[0].distance) / (first[1].distance - first[0].distance);
  // The line goes on for about one span beyond its end towers, to the substation.
  if (share < -1 || share > 2) return std::nullopt;
  const double within = std::clamp(share, 0.0, 1.0);
  const double east = within * std::remainder(first[1].longitude - first[0].longitude, 360);
  FaultSite site{{"", at, std::lerp(first[0].latitude, first[1].latitude, within),
                  std::remainder(first[0].longitude + east, 360)},
                 {first[0], first[1]}};
  if (own->sense < 0) std::ranges::reverse(site.span);

  double start = 0;
  for (const Leg& leg : layout_of(line).legs) {
    const double from = std::max(0.0, distance - uncertainty - start);
    const double to = std::min(leg.length, distance + uncertainty - start);
    start += leg.length;
    if (from > to || !leg.towers) continue;
    const auto [low, high] = std::minmax({leg.own_distance(from), leg.own_distance(to)});
    Towers touched(span_at(*leg.towers, low), span_at(*leg.towers, high) + 2);
    if (leg.sense < 0) std::ranges::reverse(touched);
    std::erase_if(touched, [&site](const TowerSite& tower) {
      return std::ranges::any_of(site.towers, [&tower](const TowerSite& listed) {
        return listed.name == tower.name && listed.latitude == tower.latitude;
      });
    });
    std::ranges::move(touched, std::back_inserter(site.towers));
  }
  return site;
}

}  // namespace bewley
