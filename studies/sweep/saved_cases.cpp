#include "studies/sweep/saved_cases.hpp"

#include <cmath>

#include "records/dataset/reader.hpp"
#include "studies/sweep/evaluation.hpp"

namespace bewley {
namespace {

template <class Value>
std::vector<Value> labels_of(const DatasetReader& dataset, const std::string& name) {
  DatasetReader::Labels labels = dataset.labels(name);
  if (auto* const values = std::get_if<std::vector<Value>>(&labels)) return std::move(*values);
  throw InputError(dataset.path().string() + ": the label " + name + " has the wrong type");
}

}  // namespace

SavedCases::SavedCases(const Study& study)
    : study_(&study),
      true_km_(labels_of<double>(*study.dataset, "true_km")),
      events_(labels_of<std::string>(*study.dataset, "true_event")),
      kinds_(labels_of<std::string>(*study.dataset, "true_kind")) {}

// Only the label knows whether the fault began before the record ended.
CaseResult SavedCases::score(std::size_t number, CaseReader& reader) const {
  CaseResult result{number, {.event = events_[number], .kind = kinds_[number]}};
  KnownFault fault;
  const std::optional<std::string> failure = failure_of([&] {
    const Scenario& scenario = reader.read(study_->sweep.values(number));
    const Site site = reader.site().value();
    if (!std::isnan(true_km_[number])) result.truth.distance = site.true_distance;
    fault = {result.truth.distance, site.true_length, std::nullopt, site.detours};
    const auto record = [&](std::size_t recorder) {
      return std::make_shared<const Record>(
          study_->dataset->record(scenario.recorders.all[recorder].name, number));
    };
    OwnInputs inputs;
    if (needs_records(*study_, number)) inputs = inputs_at(site, record);
    evaluate(*study_, inputs, fault, result);
  });
  if (failure) mark_failed(*study_, *failure, fault, result);
  return result;
}

}  // namespace bewley
