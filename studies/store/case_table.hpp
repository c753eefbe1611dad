// A dataset's table: each case's swept values, its truth and its split.
#pragma once

#include <vector>

#include "records/dataset/writer.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {

class CaseTable {
 public:
  /// Adds the columns. Both must outlive it.
  CaseTable(const Study& study, DatasetWriter& dataset);

  /// In the order of their numbers.
  void add(const CaseResult& done);

 private:
  struct Key {
    DatasetColumn* text = nullptr;  ///< Either this,
    DatasetColumn* real = nullptr;  ///< or this, or both if the values are complex.
    DatasetColumn* imaginary = nullptr;
  };

  [[nodiscard]] Key add_key(std::size_t axis) const;

  const Study* study_;
  DatasetWriter* dataset_;
  std::vector<Key> keys_;
  DatasetColumn* distance_;
  DatasetColumn* event_;
  DatasetColumn* kind_;
  DatasetColumn* time_;
  DatasetColumn* group_;
  DatasetColumn* split_;
};

}  // namespace bewley
