// The cases of a study whose records come from a dataset.
#pragma once

#include <string>
#include <vector>

#include "studies/results/case_result.hpp"
#include "studies/sweep/case_reader.hpp"

namespace bewley {

class SavedCases {
 public:
  /// Reads the labels. The study must have a `dataset`, and must outlive this object.
  explicit SavedCases(const Study& study);

  /// Runs the locators on one case. Threads may call it at once, each with a reader of its own.
  [[nodiscard]] CaseResult score(std::size_t number, CaseReader& reader) const;

 private:
  const Study* study_;
  std::vector<double> true_km_;
  std::vector<std::string> events_;
  std::vector<std::string> kinds_;
};

}  // namespace bewley
