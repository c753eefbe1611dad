#include "locators/methods/anfis_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/methods/park.hpp"
#include "records/base/constants.hpp"
#include "records/input/named_file.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

Anfis read_model(const Field& field) {
  Anfis model = Anfis::read(field);
  for (std::size_t k = 0; k < model.inputs.size(); ++k) {
    if (std::ranges::count(park_features, model.inputs[k].name) > 0) continue;
    field["inputs"].items()[k]["name"].refuse(
        fmt::format("a record gives only {}; train on a study with the locator park",
                    fmt::join(park_features, " and ")));
  }
  if (!model.target.ends_with("_km")) field["target"].refuse("a locator needs a distance in km");
  return model;
}

std::string beyond_range(const Anfis& model, std::span<const double> values) {
  constexpr double rounding = 1e-6;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Anfis::Input& input = model.inputs[k];
    if (std::abs(input.scaled(values[k]) - 0.5) <= 0.5 + rounding) continue;
    return fmt::format("{} is {}, outside the training range of {} to {}", input.name,
                       format_quantity(values[k], Dimension::time),
                       format_quantity(input.least, Dimension::time),
                       format_quantity(input.most, Dimension::time));
  }
  return "";
}

}  // namespace

AnfisMethod AnfisMethod::read(const Field& settings) {
  const auto given = settings.find("model");
  if (!given) return {};
  if (given->entry().kind == Entry::Kind::map) return {read_model(*given)};
  const Entry document = parse_yaml(read_named_file(*given));
  return {read_model(Field(document, ""))};
}

Estimate AnfisMethod::operator()(Observation& observation) const {
  if (!model) return not_applicable("no --model is given");
  Estimate estimate = locate_park(observation, std::nullopt);
  if (!estimate.uncertainty) return estimate;
  std::vector<double> values;
  for (const Anfis::Input& input : model->inputs) {
    const std::optional<double> value = estimate.detail(input.name);
    if (!value) return unusable("the records give no " + input.name);
    values.push_back(*value);
  }
  const double distance = model->predict(values) * kilometre;
  if (!std::isfinite(distance)) return unusable("none of the model's rules applies");
  const double by_formula = estimate.distance ? *estimate.distance : estimate.candidates[0];
  const double uncertainty = std::max(*estimate.uncertainty, model->held_out_95 * kilometre);
  const double place = std::clamp(distance, 0.0, observation.line().length);
  estimate.uncertainty = uncertainty;
  estimate.guess = place;
  std::string warning = beyond_range(*model, values);
  if (!warning.empty()) observation.local().terminal().note(warning);
  if (std::abs(distance - by_formula) > 2 * uncertainty) {
    if (warning.empty())
      warning = "the model and the plain formula disagree; it may be for another line";
    estimate.candidates = {place, by_formula};
  } else if (!warning.empty() || !estimate.distance) {
    estimate.candidates = {place};
  } else {
    estimate.distance = place;
    estimate.reason = fmt::format("from {} rules", model->rules.size());
    return estimate;
  }
  estimate.status = Status::ambiguous;
  estimate.distance.reset();
  if (!warning.empty()) estimate.reason = warning;
  return estimate;
}

}  // namespace bewley
