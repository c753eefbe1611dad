// A study's `locators`: Bewley's methods, the functions of the program that runs the study, and
// tables of estimates that were made elsewhere.
//
// A study file never names code. The entry {method: own, name: NAME} only holds the place of a
// function that the program passes in. Its `version` tells whether two runs had the same function.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "locators/registry.hpp"
#include "records/line_data.hpp"
#include "records/record.hpp"

namespace bewley {

/// A function may keep the records for as long as it likes.
struct OwnInputs {
  std::shared_ptr<const Record> local;
  std::shared_ptr<const Record> remote;  ///< Null if the line has a recorder at one end only.
  const LineData* line = nullptr;
  std::vector<std::shared_ptr<const Record>> others;  ///< On branches and on the parallel circuit.
};

/// Numbers under names that the study does not know beforehand.
using NamedFigures = std::vector<std::pair<std::string, double>>;

struct OwnEstimate {
  Estimate estimate;
  NamedFigures details;
};

struct OwnFunction {
  std::string name;
  std::string version;
  /// Several threads may call it at once. A std::exception fails its row, and any other exception
  /// stops the study.
  std::function<OwnEstimate(const OwnInputs&)> call;
};

class EstimateTable;

/// It has one of `function`, `own` and `table`. It has none if it only holds a place.
struct StudyLocator : Locator {
  std::function<OwnEstimate(const OwnInputs&)> own;
  std::shared_ptr<const EstimateTable> table;

  [[nodiscard]] bool can_run() const { return function || own || table; }
};

/// Reads the study's `locators`, after it has appended those of `functions` that are not listed. In
/// the document, each function and each table becomes an entry with the method `own`.
[[nodiscard]] std::vector<StudyLocator> read_study_locators(Entry& study, std::size_t cases,
                                                            const LocatorRegistry& methods,
                                                            std::span<const OwnFunction> functions);

/// Describes an own locator that has another version in the second list of locators.
[[nodiscard]] std::optional<std::string> changed_own_locator(const Entry& first,
                                                             const Entry& second);

}  // namespace bewley
