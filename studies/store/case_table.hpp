// A dataset's table: each case's swept values, its truth and its split.
#pragma once

#include <vector>

#include "records/dataset/writer.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {

class CaseTable {
 public:
  /// Adds the columns. Both arguments must outlive the table.
  CaseTable(const Study& study, DatasetWriter& dataset);

  /// The cases must come in the order of their numbers.
  void add(const CaseResult& done);

 private:
  struct Key {
    DatasetColumn* text = nullptr;  ///< Null if all values are real numbers.
    DatasetColumn* real = nullptr;  ///< Null if the values are not numbers.
    DatasetColumn* imaginary = nullptr;
  };

  [[nodiscard]] Key add_key(std::size_t axis) const;

  const Study* study_;
  DatasetWriter* dataset_;
  std::vector<Key> keys_;
  DatasetColumn* distance_;
  DatasetColumn* event_;
  DatasetColumn* kind_;
  DatasetColumn* last_kind_;
  DatasetColumn* line_;
  DatasetColumn* line_distance_;
  DatasetColumn* time_;
  DatasetColumn* group_;
  DatasetColumn* split_;
};

}  // namespace bewley
