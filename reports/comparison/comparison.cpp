#include "reports/comparison/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/strings.hpp"

namespace bewley {

Comparison::Comparison(const Study& study, const Field& settings, std::size_t usual_bins)
    : study_(&study), filter_(study) {
  read_methods(settings);
  read_column(settings);
  const auto given = settings.find("bins");
  const std::size_t bins = given ? static_cast<std::size_t>(given->integer(1, 1000)) : usual_bins;
  if (const auto by = settings.find("by")) {
    for (const std::size_t key : read_keys(*by, study))
      by_.push_back(given ? Levels(study, key, bins, 0) : Levels(study, key, bins));
  }
  if (const auto where = settings.find("where")) filter_.add(*where);
  groups_ = groups_of(study, by_);
  for (Cases& cases : groups_)
    std::erase_if(cases, [this](std::size_t number) { return !filter_.passes(number); });
  std::erase_if(groups_, [](const Cases& cases) { return cases.empty(); });
  if (groups_.empty()) throw InputError("no case of the results has " + filter_.text());
}

// "takagi=Takagi" gives the name to print.
void Comparison::read_methods(const Field& settings) {
  std::vector<std::string_view> names;
  names.reserve(study_->locators.size());
  for (const Locator& locator : study_->locators) names.emplace_back(locator.name);
  const auto chosen = settings.find("methods");
  for (std::size_t k = 0; !chosen && k < names.size(); ++k)
    methods_.push_back({k, std::string(names[k])});
  for (const Field& item : chosen ? chosen->items() : std::vector<Field>{}) {
    const std::string& text = item.text();
    const std::size_t cut =
        std::ranges::count(names, text) > 0 ? std::string::npos : text.find('=');
    const Entry name = Entry::scalar("", text.substr(0, cut), item.entry().place);
    const auto exact = std::ranges::find(names, name.text);
    const std::size_t locator = exact != names.end()
                                    ? static_cast<std::size_t>(exact - names.begin())
                                    : Field(name, item.path()).word(names);
    methods_.push_back(
        {locator, cut == std::string::npos ? std::string(names[locator]) : text.substr(cut + 1)});
  }
}

void Comparison::read_column(const Field& settings) {
  constexpr std::string_view absolute_error = "absolute_error_km";
  std::vector<std::string_view> known = figure_columns(*study_);
  known.insert(known.end(), {absolute_error, located_column});
  if (const auto of = settings.find("of")) column_ = known[of->word(known)];
  std::tie(quantity_, unit_) = column_words(column_);
  is_absolute_ = column_ == absolute_error;
  if (is_absolute_) column_ = "error_km";
}

std::vector<double> Comparison::values(const StudyResults& results, const Cases& cases,
                                       const Method& method) const {
  std::vector<double> all;
  for (const std::size_t number : cases) {
    if (!results.verdict(number, method.locator).has_truth) continue;
    if (const std::optional<double> value = results.figure(number, method.locator, column_))
      all.push_back((is_absolute_ ? std::abs(*value) : *value) / unit_.size);
  }
  std::ranges::sort(all);
  return all;
}

constinit const std::array<std::pair<std::string_view, Statistic>, 4> Statistic::all{
    {{"mean", {"Mean", &Spread::mean}},
     {"median", {"Median", &Spread::median}},
     {"p95", {"95th-percentile", &Spread::upper}},
     {"worst", {"Largest", &Spread::worst}}}};

Statistic Statistic::read(const Field& settings) {
  const auto given = settings.find("statistic");
  return given ? given->choice<Statistic>({all[0], all[1], all[2], all[3]}) : all[0].second;
}

std::string Statistic::quantity_of(const Comparison& comparison) const {
  constexpr std::string_view with_sign = "signed ";
  std::string words = lower_case(comparison.quantity());
  const bool is_of_magnitudes = member == &Spread::upper || member == &Spread::worst;
  if (is_of_magnitudes && words.starts_with(with_sign)) words.erase(0, with_sign.size());
  return words;
}

}  // namespace bewley
