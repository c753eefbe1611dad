#include "studies/results/features_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "records/base/constants.hpp"
#include "studies/results/results_file.hpp"

namespace bewley {

std::string features_header(const Study& study, const std::vector<bool>& is_given) {
  std::string text = "case,split,true_event,true_kind,true_km";
  for (std::size_t k = 0; k < is_given.size(); ++k) {
    if (is_given[k]) (text += ',') += study.features.names()[k];
  }
  return text + '\n';
}

std::string features_text(const Study& study, const std::vector<bool>& is_given,
                          const CaseResult& result) {
  const Truth& truth = result.truth;
  std::string text =
      fmt::format("{},{},{},{},", result.number, study.splits.name_of(study.sweep, result.number),
                  result.features.empty() ? "failed" : truth.event, truth.kind);
  if (truth.distance) append_number(text, *truth.distance / kilometre);
  for (std::size_t k = 0; k < is_given.size(); ++k) {
    if (!is_given[k]) continue;
    text += ',';
    const double value = result.features.empty() ? NAN : result.features[k].value_or(NAN);
    if (std::isfinite(value)) append_number(text, value);
  }
  return text + '\n';
}

}  // namespace bewley
