// From a case's records to its rows and its features. The truth is used only after the locators
// have answered.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "studies/results/case_result.hpp"

namespace bewley {

/// Runs `work`, and returns the reason if an error stops it. A lack of memory is thrown on and
/// stops the study, because the same case may succeed in another run.
[[nodiscard]] std::optional<std::string> failure_of(const std::function<void()>& work);

/// The inputs at a site. `record` gives the record of a recorder by its number.
[[nodiscard]] OwnInputs inputs_at(
    const Site& site, const std::function<std::shared_ptr<const Record>(std::size_t)>& record);

/// Whether the case's features or its locators look at its records.
[[nodiscard]] bool needs_records(const Study& study, std::size_t number);

/// Gives `result` its rows and its features. `inputs` may be empty unless it needs_records().
void evaluate(const Study& study, const OwnInputs& inputs, const KnownFault& fault,
              CaseResult& result);
/// Gives `result` the rows of a case that has no records.
void mark_failed(const Study& study, const std::string& reason, const KnownFault& fault,
                 CaseResult& result);

}  // namespace bewley
