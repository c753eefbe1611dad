#include "models/protection/zone_plan.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

Complex impedance_of(const Grid::Line* line) { return line == nullptr ? 0 : line->positive; }

const Grid::Line* shortest(const std::vector<const Grid::Line*>& lines) {
  if (lines.empty()) return nullptr;
  return std::ranges::min(lines, {},
                          [](const Grid::Line* line) { return std::abs(line->positive); });
}

// Without a next line there is no maximum. A reach that is reduced to the limit keeps its angle.
Zone choose_reach(Complex least, std::optional<Complex> most, std::optional<Complex> limit,
                  const Zone& inner, const ZoneRules& rules) {
  const auto size = [](std::optional<Complex> of) {
    return of ? std::optional(std::abs(*of)) : std::nullopt;
  };
  Zone zone{least,      0,          inner.time + rules.time_step, "the least", std::abs(least),
            size(most), size(limit)};
  if (zone.most > zone.least) {
    zone.reach = most.value();
    zone.basis = "the most";
  } else if (most) {
    zone.time = inner.time + rules.long_time_step;
  }
  if (std::abs(zone.reach) < std::abs(inner.reach)) {
    zone.reach = inner.reach;
    zone.basis = "the zone before";
  }
  if (zone.limit && *zone.limit < std::abs(zone.reach)) {
    zone.reach *= *zone.limit / std::abs(zone.reach);
    zone.basis = "the transformer";
  }
  return zone;
}

}  // namespace

std::vector<const Grid::Line*> Grid::lines_at(const std::string& bus,
                                              const std::vector<std::string>& not_to) const {
  std::vector<const Line*> found;
  for (const Line& line : lines) {
    if ((line.from == bus || line.to == bus) && std::ranges::count(not_to, line.beyond(bus)) == 0)
      found.push_back(&line);
  }
  return found;
}

void ZoneRules::read(const Field& field) {
  struct Key {
    std::string_view name;
    double* value;
    double below;
  };
  const std::array keys{Key{"zone1", &zone1, 2},
                        Key{"overreach", &overreach, 10},
                        Key{"margin", &margin, 2},
                        Key{"zone3_share", &zone3_share, 10},
                        Key{"infeed", &infeed, 10},
                        Key{"zone2_transformer", &zone2_transformer, 10},
                        Key{"zone3_transformer", &zone3_transformer, 10},
                        Key{"resistive_ratio", &resistive_ratio, HUGE_VAL},
                        Key{"time_step", &time_step, HUGE_VAL},
                        Key{"long_time_step", &long_time_step, HUGE_VAL}};
  std::array<std::string_view, keys.size()> names;
  std::ranges::transform(keys, names.begin(), &Key::name);
  field.allow({}, names);
  for (const auto& [name, value, below] : keys) {
    const Dimension dimension = name.ends_with("step") ? Dimension::time : Dimension::none;
    *value = field.find_real(name, dimension, Sign::positive).value_or(*value);
    if (*value >= below) field[name].refuse("it is a factor; write it as 0.8 or 80 %");
  }
}

ZonePlan plan_zones(const Grid& grid, const Grid::Line& line, const std::string& bus,
                    const ZoneRules& rules) {
  const std::string& far = line.beyond(bus);
  const std::vector<const Grid::Line*> next = grid.lines_at(far, {bus});
  const auto after = [&](const Grid::Line* of) {
    return shortest(grid.lines_at(of->beyond(far), {bus, far}));
  };
  ZonePlan plan{shortest(next)};
  if (!next.empty()) {  // Among equally long lines, take the one with the shortest line after it.
    plan.longest_next = std::ranges::max(next, {}, [&](const Grid::Line* of) {
      return std::pair(std::abs(of->positive), -std::abs(impedance_of(after(of))));
    });
    plan.after_longest = after(plan.longest_next);
  }
  for (const Grid::Transformer& transformer : grid.transformers) {
    if (transformer.bus == far &&
        (plan.transformer == nullptr || transformer.reactance < plan.transformer->reactance))
      plan.transformer = &transformer;
  }
  const Complex own = line.positive;
  const auto most = [&](Complex beyond) {
    return next.empty() ? std::nullopt : std::optional(rules.margin * (own + beyond));
  };
  const auto limit = [&](double share) -> std::optional<Complex> {
    if (plan.transformer == nullptr) return std::nullopt;
    return rules.margin * (own + Complex(0, share * plan.transformer->reactance));
  };
  const Complex longest = impedance_of(plan.longest_next);
  auto& [first, second, third] = plan.zones;
  first = {rules.zone1 * own, 0, 0, "the line"};
  second = choose_reach(rules.overreach * own, most(rules.zone1 * impedance_of(plan.shortest_next)),
                        limit(rules.zone2_transformer), first, rules);
  third =
      choose_reach(rules.overreach * (own + rules.zone3_share * longest),
                   most(rules.margin * (longest + rules.infeed * impedance_of(plan.after_longest))),
                   limit(rules.zone3_transformer), second, rules);
  for (Zone& zone : plan.zones) zone.resistive_reach = rules.resistive_ratio * zone.reach.imag();
  return plan;
}

}  // namespace bewley
