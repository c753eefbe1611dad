// A table from a paper, to be printed beside a study's results. Nothing is computed from it.
//
// A column that is named as one of results.csv ("estimate_km", "tau_s") holds published results. A
// column belongs to a swept key if it has the key's name, holds the key's last word
// ("sample_rate_hz" for local.rate) or is named as the key's component ("fault" for fault.kind).
// Its last word may be a unit. Other columns are labels, such as the number of the paper's table.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "studies/definition/study.hpp"

namespace bewley {

class Published {
 public:
  struct Row {
    std::map<std::string, double, std::less<>> figures;
    std::string method;  ///< Empty if it holds for every locator.
    std::string label;
  };

  /// `field` is a file's name, or a map of `file` and `columns`, which names swept keys outright.
  Published(const Field& field, const Study& study);

  [[nodiscard]] bool has(std::string_view column) const;
  [[nodiscard]] const Row* find(const Study& study, std::size_t number, std::size_t locator) const;
  /// For a table in which find() finds no row: the likely cause, in a sentence.
  [[nodiscard]] std::string explain_mismatch(const Study& study) const;

 private:
  [[nodiscard]] std::vector<std::string> keys_of(const Study& study, std::size_t number) const;

  std::vector<std::size_t> axes_;  ///< Of each row's keys.
  std::vector<std::string> key_headings_;
  std::vector<std::string> labels_;  ///< The headings that are no swept key and no result.
  std::vector<std::string> figures_;
  std::multimap<std::vector<std::string>, Row> rows_;
};

}  // namespace bewley
