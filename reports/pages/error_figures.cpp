#include "reports/pages/error_figures.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/random.hpp"
#include "reports/figures/key_words.hpp"

namespace bewley {
namespace {

constexpr std::string_view error_column = "error_percent";
constexpr std::size_t most_drawn = 500;
constexpr std::size_t most_map_levels = 13;

// Errors often span decades. An error near zero is then drawn at the bottom of the scale.
void fit_error_scale(Figure& figure) {
  std::vector<double> errors;
  for (const Series& series : figure.series)
    errors.insert(errors.end(), series.y.begin(), series.y.end());
  std::ranges::sort(errors);
  figure.y = {"Error (% of the line)",
              errors.back() > 20 * errors[errors.size() / 2] && errors[errors.size() / 2] > 0};
  figure.y.least = 0;
  if (!figure.y.is_logarithmic) return;
  const double bottom = std::pow(
      10, std::floor(
              std::log10(std::max(errors[errors.size() / 20], errors[errors.size() / 2] / 1e3))));
  figure.y.least = bottom;
  for (Series& series : figure.series) {
    for (double& error : series.y) error = std::max(error, bottom);
  }
}

Figure error_figure(const Study& study, const StudyResults& results, std::size_t axis,
                    const std::vector<std::vector<std::size_t>>& drawn) {
  const Levels levels(study, axis, 5);
  const KeyAxis key(study, levels);
  const Axis& swept = study.sweep.axes()[axis];
  const bool is_numeric = !key.middles.empty() && (swept.is_continuous() || swept.size() > 6);
  Figure figure{levels.key(), {key.label(), is_numeric && key.is_logarithmic}};
  if (!is_numeric) figure.x.names = key.names;
  for (std::size_t locator = 0; locator < drawn.size(); ++locator) {
    Series series{study.locators[locator].name, Series::Style::points, locator};
    for (const std::size_t number : drawn[locator]) {
      const std::optional<double> error = results.figure(number, locator, error_column);
      if (error && !is_numeric) {  // Each locator has a strip of its own.
        const double across =
            (static_cast<double>(locator) + 0.1 + 0.8 * share_of(derive_seed(0, number))) /
            static_cast<double>(drawn.size());
        series.add(static_cast<double>(levels.of(number)) + 0.7 * (across - 0.5), *error);
      } else if (const auto value =
                     error ? key.place_of(study.sweep.value(axis, number)) : std::nullopt) {
        series.add(*value, error.value());
      }
    }
    if (!series.x.empty()) figure.series.push_back(std::move(series));
  }
  return figure;
}

struct Means {
  std::vector<double> sums;
  std::vector<double> counts;
  std::vector<double> faults;  ///< Also those that were not located.
  std::vector<double> guesses;

  explicit Means(std::size_t cells) : sums(cells), counts(cells), faults(cells), guesses(cells) {}
  void add(std::size_t cell, double value) {
    sums[cell] += value;
    ++counts[cell];
  }
  /// The sum of squares that the cell means explain, apart from a constant.
  [[nodiscard]] double explained() const {
    double sum = 0;
    for (std::size_t k = 0; k < sums.size(); ++k)
      sum += counts[k] > 0 ? sums[k] * sums[k] / counts[k] : 0;
    return sum;
  }
};

struct MapKey {
  Scale scale;
  std::vector<std::uint8_t> levels;  ///< By case.
};

Means means_by(const StudyResults& results, std::size_t locator, const MapKey& x, const MapKey* y) {
  const std::size_t width = x.scale.names.size();
  Means means(width * (y == nullptr ? 1 : y->scale.names.size()));
  for (std::size_t number = 0; number < x.levels.size(); ++number) {
    const std::size_t cell = x.levels[number] + (y == nullptr ? 0 : width * y->levels[number]);
    if (const StudyResults::Verdict verdict = results.verdict(number, locator); verdict.has_truth) {
      ++means.faults[cell];
      if (verdict.is_guess) ++means.guesses[cell];
    }
    if (const auto error = results.figure(number, locator, error_column)) means.add(cell, *error);
  }
  return means;
}

std::vector<MapKey> map_keys(const Study& study, std::size_t bins) {
  const Sweep& sweep = study.sweep;
  std::vector<MapKey> keys;
  for (std::size_t axis = 0; axis < sweep.axes().size(); ++axis) {
    const Levels levels(study, axis, std::min(bins, most_map_levels), most_map_levels);
    if (levels.count() < 2 || levels.count() > 2 * most_map_levels) continue;
    const KeyAxis words(study, levels);
    MapKey& key =
        keys.emplace_back(MapKey{{words.label()}, std::vector<std::uint8_t>(sweep.cases())});
    key.scale.names = words.names;
    for (std::size_t number = 0; number < sweep.cases(); ++number)
      key.levels[number] = static_cast<std::uint8_t>(levels.of(number));
  }
  return keys;
}

}  // namespace

std::vector<std::size_t> worst_cases(const Study& study, const StudyResults& results,
                                     std::size_t locator, std::size_t count) {
  std::vector<std::pair<double, std::size_t>> worst;
  for (std::size_t number = 0; number < study.sweep.cases(); ++number) {
    const std::optional<double> error = results.figure(number, locator, error_column);
    if (!error || (worst.size() == count && -*error >= worst.back().first)) continue;
    const std::pair entry(-*error, number);
    worst.insert(std::ranges::upper_bound(worst, entry), entry);
    if (worst.size() > count) worst.pop_back();
  }
  std::vector<std::size_t> numbers(worst.size());
  std::ranges::transform(worst, numbers.begin(), [](const auto& entry) { return entry.second; });
  return numbers;
}

std::vector<std::size_t> drawn_cases(const Study& study, const StudyResults& results,
                                     std::size_t locator) {
  const std::size_t cases = study.sweep.cases();
  std::vector<std::size_t> numbers = worst_cases(study, results, locator, most_drawn / 20);
  for (std::size_t k = 0, drawn = 0; k < cases && drawn < most_drawn; ++k) {
    const std::size_t number = shuffled(k, cases, 0);
    if (!study.is_reported(number)) continue;
    numbers.push_back(number);
    ++drawn;
  }
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

std::vector<Figure> error_figures(const Study& study, const StudyResults& results) {
  std::vector<std::vector<std::size_t>> drawn;
  drawn.reserve(study.locators.size());
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator)
    drawn.push_back(drawn_cases(study, results, locator));
  std::vector<Figure> figures;
  for (std::size_t axis = 0; axis < study.sweep.axes().size(); ++axis) {
    if (study.sweep.axes()[axis].size() == 1) continue;
    Figure figure = error_figure(study, results, axis, drawn);
    if (figure.series.empty()) continue;
    fit_error_scale(figure);
    figures.push_back(std::move(figure));
  }
  return figures;
}

std::vector<HeatMap> error_maps(const Study& study, const StudyResults& results, std::size_t bins) {
  const std::vector<MapKey> keys = map_keys(study, bins);
  std::vector<HeatMap> maps;
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator) {
    std::vector<std::pair<double, std::size_t>> ranked;
    ranked.reserve(keys.size());
    for (std::size_t k = 0; k < keys.size(); ++k)
      ranked.emplace_back(-means_by(results, locator, keys[k], nullptr).explained(), k);
    std::ranges::sort(ranked);
    const std::size_t used =
        std::min<std::size_t>(ranked.size(), study.locators.size() > 2 ? 2 : 3);
    for (std::size_t second = 1; second < used && ranked[0].first < 0; ++second) {
      const MapKey* x = &keys[ranked[0].second];
      const MapKey* y = &keys[ranked[second].second];
      if (x->scale.names.size() > y->scale.names.size()) std::swap(x, y);
      Means means = means_by(results, locator, *x, y);
      for (std::size_t k = 0; k < means.sums.size(); ++k) {
        means.sums[k] /= means.counts[k];
        means.counts[k] = 100 * (means.counts[k] - means.guesses[k]) / means.faults[k];
      }
      maps.push_back({study.locators[locator].name + ": mean error (% of the line)", x->scale,
                      y->scale, std::move(means.sums), std::move(means.counts)});
    }
  }
  return maps;
}

}  // namespace bewley
