#include "studies/sweep/evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "locators/observation/observation.hpp"
#include "studies/definition/estimate_table.hpp"

namespace bewley {
namespace {

Estimate failed(std::string reason) {
  Estimate estimate = unusable(std::move(reason));
  estimate.has_failed = true;
  return estimate;
}

void check_answer(const OwnEstimate& answer) {
  const auto refuse = [](const std::string& cause) { throw InputError("its answer has " + cause); };
  const Estimate& estimate = answer.estimate;
  if ((estimate.status == Status::located) != estimate.distance.has_value())
    refuse(fmt::format("the status {}, but {} distance", status_name(estimate.status),
                       estimate.distance ? "a" : "no"));
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!is_finite(estimate.distance.value_or(0)) ||
      !std::ranges::all_of(estimate.candidates, is_finite))
    refuse("a distance that is not a finite number");
  if (!(estimate.uncertainty.value_or(0) >= 0))
    refuse("an uncertainty that is negative or not a number");
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_';
  };
  for (const auto& [name, value] : answer.details) {
    if (name.empty() || !std::ranges::all_of(name, is_plain))
      refuse(fmt::format(R"(the detail "{}", but a name has only letters, digits and _)", name));
  }
}

// A detail goes to the study's column of that name, if there is one.
ResultRow own_row(const StudyLocator& locator, const OwnInputs& inputs, const KnownFault& fault,
                  std::span<const std::string_view> columns) {
  OwnEstimate answer;
  try {
    answer = locator.own(inputs);
    check_answer(answer);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    answer = {failed(error.what())};
  }
  NamedFigures others;
  for (const auto& [name, value] : answer.details) {
    if (std::ranges::count(columns, name) > 0) {
      answer.estimate.details.push_back({name, value});
    } else {
      others.emplace_back(name, value);
    }
  }
  ResultRow row = make_row(&answer.estimate, fault, columns);
  row.reason = answer.estimate.reason;  // All lines of it, since it may be a traceback.
  row.own_figures = std::move(others);
  return row;
}

bool is_located(const Study& study, std::size_t number) {
  return !study.locators.empty() && study.splits.is_located(study.sweep, number);
}

}  // namespace

std::optional<std::string> failure_of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const InputError& error) {
    return failure_reason(error);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return std::string("internal error: ") + error.what();
  }
}

OwnInputs inputs_at(const Site& site,
                    const std::function<std::shared_ptr<const Record>(std::size_t)>& record) {
  OwnInputs inputs{record(site.local), site.remote ? record(*site.remote) : nullptr, &site.line};
  std::ranges::transform(site.others, std::back_inserter(inputs.others), record);
  return inputs;
}

bool needs_records(const Study& study, std::size_t number) {
  return !study.features.names().empty() ||
         (is_located(study, number) &&
          std::ranges::any_of(study.locators,
                              [](const StudyLocator& each) { return !each.table; }));
}

// The features have an observation of their own, so that they do not depend on the locators.
void evaluate(const Study& study, const OwnInputs& inputs, const KnownFault& fault,
              CaseResult& result) {
  std::vector<EndRecords> ends{{inputs.local.get()}};
  if (inputs.remote) ends.push_back({inputs.remote.get()});
  for (const std::shared_ptr<const Record>& other : inputs.others) ends.push_back({other.get()});
  if (!study.features.names().empty()) {
    Observation observation({inputs.local.get()}, {inputs.remote.get()}, *inputs.line);
    result.features = study.features.of(observation);
  }
  const std::vector<std::string_view> columns = detail_columns(study);
  if (!is_located(study, result.number)) {
    result.rows.assign(study.rows_per_case(), make_row(nullptr, fault, columns));
    return;
  }
  std::optional<Observation> observation;
  for (const StudyLocator& locator : study.locators) {
    if (locator.own) {
      result.rows.push_back(own_row(locator, inputs, fault, columns));
      continue;
    }
    Estimate estimate;
    const std::optional<std::string> failure = failure_of([&] {
      if (!locator.table && !observation) observation.emplace(ends, *inputs.line);
      estimate = locator.table ? locator.table->estimate(result.number)
                               : locator.locate(observation.value());
    });
    if (failure) estimate = failed(*failure);
    result.rows.push_back(make_row(&estimate, fault, columns));
  }
}

void mark_failed(const Study& study, const std::string& reason, const KnownFault& fault,
                 CaseResult& result) {
  const Estimate estimate = failed(reason);
  result.rows.assign(study.rows_per_case(), make_row(&estimate, fault, detail_columns(study)));
  result.features.clear();
  result.waveforms.clear();
}

}  // namespace bewley
