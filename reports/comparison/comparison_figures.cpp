#include "reports/comparison/comparison_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "records/base/strings.hpp"
#include "reports/tables/text_table.hpp"

namespace bewley {
namespace {

using Style = Series::Style;

std::string label_of(const Comparison& comparison, Statistic statistic) {
  return comparison.unit().label(
      fmt::format("{} {}", statistic.word, statistic.quantity_of(comparison)));
}

// A forced guess is among the errors, but is not in this share.
double answered_percent(const StudyResults& results, const Cases& cases,
                        const Comparison::Method& method) {
  const CaseCounts counts(results, cases, method.locator);
  return counts.located_percent().value_or(NAN) - counts.guessed_percent().value_or(0);
}

// What the share of answered_percent() is called. It is empty if the share is always 100 %.
std::string share_word(const Comparison& comparison, const StudyResults& results) {
  std::string word;
  for (const Comparison::Method& method : comparison.methods()) {
    for (const Cases& cases : comparison.groups()) {
      if (CaseCounts(results, cases, method.locator).guessed > 0) return "Unforced";
      if (answered_percent(results, cases, method) < 100) word = "Located";
    }
  }
  return word;
}

// Without a fault, a group has neither an error nor a share that is located.
std::vector<Cases> groups_with_faults(const Comparison& comparison, const StudyResults& results) {
  std::vector<Cases> groups = comparison.groups();
  std::erase_if(groups, [&](const Cases& cases) {
    return CaseCounts(results, cases, comparison.methods()[0].locator).faults == 0;
  });
  if (groups.empty()) throw InputError("none of these cases has a fault on the line");
  return groups;
}

std::vector<Figure> with_shares(Figure errors, std::vector<Series> shares,
                                const std::string& word) {
  errors.height = 0.055;
  if (word.empty()) return {std::move(errors)};
  Figure panel{"", errors.x, {word + " (%)", false, false, -10, 110}, std::move(shares)};
  panel.height = 0.022;
  return {std::move(errors), std::move(panel)};
}

// The levels that these groups have, in their order.
std::vector<std::size_t> levels_in(const Levels& key, const std::vector<Cases>& groups) {
  std::vector<std::size_t> levels;
  levels.reserve(groups.size());
  for (const Cases& cases : groups) levels.push_back(key.of(cases[0]));
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

Scale categories(const KeyAxis& axis, const std::vector<std::size_t>& levels) {
  Scale scale{axis.label()};
  for (const std::size_t level : levels) scale.names.push_back(axis.names[level]);
  return scale;
}

// The places of the levels along an axis of numbers. It is empty if they are not all numbers.
std::vector<double> places_of(const KeyAxis& axis, const std::vector<std::size_t>& levels) {
  std::vector<double> places;
  if (axis.middles.empty()) return places;
  for (const std::size_t level : levels) {
    const double place = places.emplace_back(axis.middles[level]);
    if (!std::isfinite(place) || (place <= 0 && axis.is_logarithmic)) return {};
  }
  // Values such as 0, 1 and 1000 fit neither kind of scale, so they are spaced evenly.
  std::vector<double> sorted = places;
  std::ranges::sort(sorted);
  const double range = sorted.back() - sorted.front();
  const bool is_crowded =
      sorted.size() > 2 && sorted.size() <= 12 && sorted[0] == 0 && 40 * sorted[1] < range;
  return range > 0 && !is_crowded ? places : std::vector<double>{};
}

Scale numbers(const KeyAxis& axis, const std::vector<double>& places) {
  Scale scale{axis.label(), axis.is_logarithmic};
  const auto [least, most] = std::ranges::minmax(places);
  constexpr double margin = 0.04;
  const double room =
      scale.is_logarithmic ? std::pow(most / least, margin) : (most - least) * margin;
  scale.least = scale.is_logarithmic ? least / room : least - room;
  scale.most = scale.is_logarithmic ? most * room : most + room;
  return scale;
}

// The middle of the k-th of `count` equal parts of a category's place.
double offset_of(std::size_t k, std::size_t count) {
  return (static_cast<double>(k) + 0.5) / static_cast<double>(count) - 0.5;
}

// The k-th of `count` shades that differ in print, from white on.
double shade_of(std::size_t k, std::size_t count) {
  constexpr double darkest = 0.6;  // A black median must still show.
  return count == 1 ? darkest / 3
                    : darkest * static_cast<double>(k) / static_cast<double>(count - 1);
}

void add_box(const std::vector<double>& sorted, double x, double half, Series& boxes, Series& lines,
             Series& extremes) {
  if (sorted.empty()) return;
  const auto at = [&sorted](double share) { return quantile_of(sorted, share); };
  boxes.add_rectangle(x - half, at(0.25), x + half, at(0.75));
  lines.add_segment(x - half, at(0.5), x + half, at(0.5));
  for (const auto& [quartile, end] : {std::pair(0.25, 0.05), std::pair(0.75, 0.95)}) {
    lines.add_segment(x, at(quartile), x, at(end));
    lines.add_segment(x - half / 2, at(end), x + half / 2, at(end));
  }
  extremes.add(x, sorted.back());
  if (sorted.front() < 0) extremes.add(x, sorted.front());
}

struct HeatCell {
  double x = 0;
  double y = 0;
  std::optional<double> value;
  double answered = 0;
};

Figure heat_figure(Figure figure, const std::vector<HeatCell>& cells, double least, double most) {
  const bool is_logarithmic = least > 0 && most > 30 * least;
  for (const auto& [x, y, value, answered] : cells) {
    Series& area = figure.series.emplace_back(Series{"", Style::area});
    area.add_rectangle(x - 0.5, y - 0.5, x + 0.5, y + 0.5);
    if (value && most > least) {
      area.shade = 0.03 + 0.45 * (is_logarithmic ? std::log(*value / least) / std::log(most / least)
                                                 : (*value - least) / (most - least));
    }
    std::string text = value ? fmt::format("{:g}", round_to_digits(*value, 2)) : "–";
    if (answered < 100) text += fmt::format("\n[{} %]", share_text(answered, 0));
    figure.texts.push_back({x, y, text});
  }
  return figure;
}

}  // namespace

void choose_scale(Figure& figure, Scale Figure::*scale, std::optional<bool> is_logarithmic) {
  const auto values = scale == &Figure::x ? &Series::x : &Series::y;
  std::vector<double> all;
  for (const Series& series : figure.series)
    std::ranges::copy_if(series.*values, std::back_inserter(all),
                         [](double value) { return std::isfinite(value); });
  if (all.empty()) throw InputError("none of these methods located any of these cases");
  std::ranges::sort(all);
  const auto positive = std::ranges::upper_bound(all, 0.0);
  const bool can_be = all.front() >= 0 && positive != all.end();
  if (is_logarithmic == true && !can_be)
    throw InputError("a logarithmic scale needs values above zero, and none below it");
  const double low = can_be ? positive[(all.end() - positive) / 50] : 0;
  (figure.*scale).is_logarithmic = is_logarithmic.value_or(can_be && all.back() > 50 * low);
  if (!(figure.*scale).is_logarithmic) {
    if (all.front() >= 0) (figure.*scale).least = 0;
    if (all.front() == all.back()) {
      (figure.*scale).least = std::min(0.0, 2 * all.front());
      (figure.*scale).most = all.back() > 0 ? 2 * all.back() : 1;
    }
    return;
  }
  constexpr double widest = 1e7;  // Below that, an error is only rounding.
  const double least = std::pow(10, std::floor(std::log10(std::max(low, all.back() / widest))));
  (figure.*scale).least = least;
  (figure.*scale).most = std::max(10 * least, std::pow(10, std::ceil(std::log10(all.back()))));
  for (Series& series : figure.series) {
    for (double& value : series.*values) value = std::isnan(value) ? value : std::max(value, least);
  }
}

std::vector<Figure> curve_figures(const Comparison& comparison, const StudyResults& results,
                                  Statistic statistic) {
  const Levels& key = comparison.by().at(0);
  const KeyAxis axis(comparison.study(), key);
  const std::vector<Cases> groups = groups_with_faults(comparison, results);
  const std::vector<std::size_t> levels = levels_in(key, groups);
  std::vector<double> places = places_of(axis, levels);
  Figure errors{"",
                places.empty() ? categories(axis, levels) : numbers(axis, places),
                {label_of(comparison, statistic)}};
  std::vector<std::size_t> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  if (places.empty()) places.assign(order.begin(), order.end());
  std::ranges::stable_sort(order, {}, [&places](std::size_t k) { return places[k]; });

  // Words have no order, so their points are not joined, and stand side by side.
  const bool has_order = std::ranges::all_of(levels, [&axis](std::size_t level) {
    return !axis.middles.empty() && std::isfinite(axis.middles[level]);
  });
  const Style style = has_order ? Style::curve : Style::points;
  std::vector<Series> shares;
  for (const Comparison::Method& method : comparison.methods()) {
    const std::size_t colour = shares.size();
    const double shift = has_order ? 0 : 0.6 * offset_of(colour, comparison.methods().size());
    Series& curve = errors.series.emplace_back(Series{method.name, style, colour});
    Series& share = shares.emplace_back(Series{"", style, colour});
    for (const std::size_t k : order) {
      const std::optional<Spread> spread =
          Spread::of(comparison.values(results, groups[k], method));
      curve.add(places[k] + shift, spread ? *spread.*statistic.member : NAN);
      share.add(places[k] + shift, answered_percent(results, groups[k], method));
    }
  }
  return with_shares(std::move(errors), std::move(shares), share_word(comparison, results));
}

std::vector<Figure> distribution_figures(const Comparison& comparison,
                                         const StudyResults& results) {
  constexpr std::size_t most_steps = 2000;  // One for each dot of a page's width.
  const Cases cases = groups_with_faults(comparison, results)[0];
  Figure figure{"",
                {comparison.unit().label(comparison.quantity())},
                {"Cumulative share of faults (%)", false, false, 0, 102}};
  figure.height = 0.06;
  double largest = -HUGE_VAL;
  for (const Comparison::Method& method : comparison.methods()) {
    const std::vector<double> values = comparison.values(results, cases, method);
    const CaseCounts counts(results, cases, method.locator);
    const auto faults = static_cast<double>(counts.faults);
    Series& curve =
        figure.series.emplace_back(Series{method.name, Style::curve, figure.series.size()});
    if (const std::optional<double> guessed = counts.guessed_percent())
      curve.name += fmt::format(" ({} % guessed)", share_text(*guessed, 0));
    const std::size_t every = values.size() / most_steps + 1;
    for (std::size_t below = 0; below < values.size(); below += every) {
      const std::size_t next = std::min(below + every, values.size());
      for (const std::size_t count : {below, next})
        curve.add(values[next - 1], 100 * static_cast<double>(count) / faults);
      largest = std::max(largest, values[next - 1]);
    }
  }
  for (Series& curve : figure.series) {
    if (curve.x.empty()) {
      curve.name += " (none located)";
    } else {
      curve.add(largest, curve.y.back());
    }
  }
  return {figure};
}

std::vector<Figure> box_figures(const Comparison& comparison, const StudyResults& results) {
  const std::vector<Cases> groups = groups_with_faults(comparison, results);
  const std::vector<Comparison::Method>& methods = comparison.methods();
  const bool has_key = !comparison.by().empty();
  Figure errors{"", {}, {comparison.unit().label(comparison.quantity())}};
  if (has_key) {
    const Levels& key = comparison.by()[0];
    errors.x = categories(KeyAxis(comparison.study(), key), levels_in(key, groups));
  } else {
    for (const Comparison::Method& method : methods) errors.x.names.push_back(method.name);
  }
  std::vector<Series> shares;
  Series lines{"", Style::outline};
  Series extremes{"", Style::dots};
  const double half = has_key ? 0.32 / static_cast<double>(methods.size()) : 0.25;
  for (std::size_t k = 0; k < methods.size(); ++k) {
    const double shade = has_key ? shade_of(k, methods.size()) : shade_of(0, 1);
    Series& boxes = errors.series.emplace_back(
        Series{.name = has_key ? methods[k].name : "", .style = Style::area, .shade = shade});
    Series& bars = shares.emplace_back(Series{.style = Style::area, .shade = shade});
    for (std::size_t group = 0; group < groups.size(); ++group) {
      const double x = has_key ? static_cast<double>(group) + 0.8 * offset_of(k, methods.size())
                               : static_cast<double>(k);
      add_box(comparison.values(results, groups[group], methods[k]), x, half, boxes, lines,
              extremes);
      bars.add_rectangle(x - half, 0, x + half,
                         answered_percent(results, groups[group], methods[k]));
    }
  }
  errors.series.insert(errors.series.end(), {std::move(lines), std::move(extremes)});
  return with_shares(std::move(errors), std::move(shares), share_word(comparison, results));
}

std::vector<Figure> heat_figures(const Comparison& comparison, const StudyResults& results,
                                 Statistic statistic) {
  const std::vector<Cases> groups = groups_with_faults(comparison, results);
  const std::vector<Levels>& by = comparison.by();
  const std::array levels{levels_in(by.at(0), groups), levels_in(by.at(1), groups)};
  const auto place = [&](std::size_t key, const Cases& cases) {
    return static_cast<double>(std::ranges::find(levels.at(key), by[key].of(cases[0])) -
                               levels.at(key).begin());
  };
  std::vector<std::vector<HeatCell>> maps;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Comparison::Method& method : comparison.methods()) {
    std::vector<HeatCell>& cells = maps.emplace_back();
    for (const Cases& cases : groups) {
      const std::optional<Spread> spread = Spread::of(comparison.values(results, cases, method));
      const std::optional<double> value =
          spread ? std::optional(*spread.*statistic.member) : std::nullopt;
      cells.push_back(
          {place(0, cases), place(1, cases), value, answered_percent(results, cases, method)});
      least = std::min(least, value.value_or(least));
      most = std::max(most, value.value_or(most));
    }
  }
  Figure frame{"", categories(KeyAxis(comparison.study(), by[0]), levels[0]),
               categories(KeyAxis(comparison.study(), by[1]), levels[1])};
  frame.height = std::max(0.036, 0.009 * static_cast<double>(levels[1].size()));
  const std::string word = lower_case(share_word(comparison, results));
  std::vector<Figure> figures;
  for (std::size_t k = 0; k < maps.size(); ++k) {
    frame.title =
        fmt::format("{}\n{}{}", comparison.methods()[k].name, label_of(comparison, statistic),
                    word.empty() ? "" : " [share " + word + ']');
    figures.push_back(heat_figure(frame, maps[k], least, most));
  }
  return figures;
}

}  // namespace bewley
