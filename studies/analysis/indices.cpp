#include "studies/analysis/indices.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "records/base/random.hpp"
#include "studies/analysis/statistics.hpp"

namespace bewley {
namespace {

constexpr std::size_t resamplings = 1000;

// Every index is a function of the means of a few terms, so a resampling only adds up rows.
struct Terms {
  std::size_t width = 0;
  std::vector<double> values;  ///< [sample, term]
  std::function<std::vector<double>(const std::vector<double>& means)> figures;

  template <class Pick>
  [[nodiscard]] std::vector<double> evaluate(const Pick& pick) const {
    const std::size_t count = values.size() / width;
    std::vector<double> means(width);
    for (std::size_t k = 0; k < count; ++k) {
      const double* const row = &values[pick(k, count) * width];
      for (std::size_t term = 0; term < width; ++term) means[term] += row[term];
    }
    for (double& mean : means) mean /= static_cast<double>(count);
    return figures(means);
  }
};

// The mean is subtracted from the results, or the variance would be lost in rounding.
Terms sobol_terms(const Design& design, std::span<const double> results,
                  const std::vector<std::size_t>& samples) {
  double centre = 0;
  for (const std::size_t sample : samples)
    centre += results[sample * design.runs()] + results[sample * design.runs() + 1];
  centre /= 2 * static_cast<double>(samples.size());
  Terms terms{2 + 3 * design.factors()};
  for (const std::size_t sample : samples) {
    const std::span<const double> runs = results.subspan(sample * design.runs(), design.runs());
    const double first = runs[0] - centre;
    const double second = runs[1] - centre;
    terms.values.insert(terms.values.end(),
                        {(first + second) / 2, (first * first + second * second) / 2});
    for (const double mixed : runs.subspan(2)) {
      const double change = mixed - runs[0];
      terms.values.insert(terms.values.end(), {change, second * change, change * change / 2});
    }
  }
  terms.figures = [](const std::vector<double>& means) {
    const double variance = means[1] - means[0] * means[0];
    std::vector<double> figures;
    for (std::size_t k = 2; k < means.size(); k += 3)
      figures.insert(figures.end(),
                     {(means[k + 1] - means[0] * means[k]) / variance, means[k + 2] / variance});
    return figures;
  };
  return terms;
}

Terms morris_terms(const Design& design, std::span<const double> results,
                   const std::vector<std::size_t>& samples) {
  Terms terms{3 * design.factors()};
  for (const std::size_t sample : samples) {
    for (std::size_t factor = 0; factor < design.factors(); ++factor) {
      const auto [run, step] = design.morris_move(factor, sample);
      const std::size_t before = sample * design.runs() + run;
      const double effect = (results[before + 1] - results[before]) / step;
      terms.values.insert(terms.values.end(), {std::abs(effect), effect * effect, effect});
    }
  }
  terms.figures = [count = static_cast<double>(samples.size())](std::vector<double> means) {
    for (std::size_t k = 0; k < means.size(); k += 3)
      means[k + 1] = std::sqrt(std::max(0.0, means[k + 1] - means[k + 2] * means[k + 2]) * count /
                               (count - 1));
    return means;
  };
  return terms;
}

}  // namespace

Indices sensitivity_indices(const Design& design, std::span<const double> results) {
  std::vector<std::size_t> samples;
  bool varies = false;
  for (std::size_t sample = 0; sample < design.samples(); ++sample) {
    const std::span<const double> runs = results.subspan(sample * design.runs(), design.runs());
    if (!std::ranges::all_of(runs, [](double value) { return std::isfinite(value); })) continue;
    samples.push_back(sample);
    const double first = results[samples[0] * design.runs()];
    varies = varies || runs[0] != first || runs[1] != first;
  }
  const bool is_sobol = design.scheme() == Design::Scheme::sobol;
  if (samples.size() < 2 || (is_sobol && !varies)) return {samples.size()};
  const Terms terms = (is_sobol ? sobol_terms : morris_terms)(design, results, samples);
  const std::vector<double> figures = terms.evaluate([](std::size_t k, std::size_t) { return k; });
  std::vector<std::vector<double>> tried(figures.size());
  for (std::size_t round = 0; round < resamplings; ++round) {
    const std::vector<double> again = terms.evaluate(
        [round](std::size_t k, std::size_t count) { return derive_seed(round, k) % count; });
    for (std::size_t k = 0; k < again.size(); ++k) {
      if (std::isfinite(again[k])) tried[k].push_back(again[k]);
    }
  }
  Indices indices{samples.size(), std::vector<std::vector<Index>>(design.factors())};
  for (std::size_t k = 0; k < figures.size(); ++k) {
    tried[k].push_back(figures[k]);
    std::ranges::sort(tried[k]);
    indices.factors[k * design.factors() / figures.size()].push_back(
        {figures[k], quantile_of(tried[k], 0.025), quantile_of(tried[k], 0.975)});
  }
  return indices;
}

}  // namespace bewley
