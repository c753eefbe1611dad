// Checks a study before any case is stepped, so that a mistake is found at once.
#pragma once

#include <string>
#include <vector>

#include "studies/definition/study.hpp"

namespace bewley {

/// A study may leave a fault out of some records on purpose, to have healthy cases.
struct LateFaults {
  std::vector<std::string> notes;  ///< One for each fault that starts after some record has ended.
  bool are_all_late = false;       ///< No case that was tried has a fault in its record.
};

/// Builds a case with each listed value or bound of each swept key, and refuses a value that fails
/// in every combination that is tried. Sets the study's `layouts`.
LateFaults survey(Study& study);

}  // namespace bewley
