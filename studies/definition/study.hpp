// A study file: a scenario, the values to sweep, and the locators to try on each case.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "locators/features.hpp"
#include "records/dataset/packing.hpp"
#include "studies/definition/study_locators.hpp"
#include "studies/sampling/splits.hpp"
#include "studies/training/training.hpp"

namespace bewley {

class DatasetReader;

struct Study {
  Entry document;  ///< With the command line's changes.
  Entry scenario;  ///< With the values under `set`.
  Sweep sweep;
  Splits splits;
  std::vector<StudyLocator> locators;
  std::vector<Training> trainings;
  bool keeps_waveforms = true;
  bool has_phasor_cases = false;
  int compression = 0;                  ///< Of the waveforms: a level of deflate, or 0.
  std::vector<RecorderLayout> layouts;  ///< Of the waveforms, once the study is surveyed.
  Features features;
  /// If it is set, the records are read from it, and nothing is simulated.
  std::shared_ptr<const DatasetReader> dataset;

  /// A case has one row of results for each locator, or one row if there is no locator.
  [[nodiscard]] std::size_t rows_per_case() const { return locators.empty() ? 1 : locators.size(); }
  /// Whether the report's tables and figures count this case.
  [[nodiscard]] bool is_reported(std::size_t number) const {
    return splits.is_reported(sweep, number);
  }
  /// Refuses a study that only holds the place of a user's own locator.
  void require_locators() const;
  /// A study file that makes the same cases and needs no other file.
  [[nodiscard]] std::string resolved() const;
  /// A scenario that makes one case alone, with its noise.
  [[nodiscard]] Entry case_scenario(std::size_t number) const;
};

/// The first key in which two resolved studies differ in a way that changes their results.
[[nodiscard]] std::optional<std::string> first_difference(const std::string& first,
                                                          const std::string& second);

[[nodiscard]] bool is_study(const Entry& document);

/// Each of `changes` is a key of the study, or an address in its scenario. It takes a swept key's
/// place in the sweep, so that the key keeps its column.
[[nodiscard]] Study read_study(Entry document, std::span<const Entry> changes = {},
                               const LocatorRegistry& methods = built_in_methods(),
                               std::span<const OwnFunction> functions = {});

}  // namespace bewley
