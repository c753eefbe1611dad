// Which methods, cases and result a figure or a table for print compares.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "reports/figures/key_words.hpp"
#include "reports/study/case_filter.hpp"
#include "studies/analysis/statistics.hpp"

namespace bewley {

class Comparison {
 public:
  struct Method {
    std::size_t locator = 0;
    std::string name;  ///< As it is printed.
  };

  /// Reads `methods`, `by`, `bins`, `where` and `of`. The study must outlive the comparison.
  Comparison(const Study& study, const Field& settings, std::size_t usual_bins);

  [[nodiscard]] const Study& study() const { return *study_; }
  [[nodiscard]] const std::vector<Method>& methods() const { return methods_; }
  [[nodiscard]] const std::vector<Levels>& by() const { return by_; }
  /// The cases for each combination of the keys `by` that has any.
  [[nodiscard]] const std::vector<Cases>& groups() const { return groups_; }
  [[nodiscard]] const CaseFilter& filter() const { return filter_; }

  /// The column of results.csv that is compared.
  [[nodiscard]] std::string_view column() const { return column_; }
  /// "Error", and its unit.
  [[nodiscard]] const std::string& quantity() const { return quantity_; }
  [[nodiscard]] const DisplayUnit& unit() const { return unit_; }
  /// The compared values of those faults that have one, in the unit and in rising order.
  [[nodiscard]] std::vector<double> values(const StudyResults& results, const Cases& cases,
                                           const Method& method) const;

 private:
  void read_methods(const Field& settings);
  void read_column(const Field& settings);

  const Study* study_;
  std::vector<Method> methods_;
  std::vector<Levels> by_;
  CaseFilter filter_;
  std::vector<Cases> groups_;
  std::string_view column_ = "error_percent";
  bool is_absolute_ = false;
  std::string quantity_;
  DisplayUnit unit_;
};

struct Statistic {
  std::string_view word;  ///< "Mean"
  double Spread::*member;

  /// Each with the name by which the user chooses it.
  static const std::array<std::pair<std::string_view, Statistic>, 4> all;

  /// Reads the setting `statistic`. It is the mean by default.
  [[nodiscard]] static Statistic read(const Field& settings);
  /// The words that follow `word`, such as "error".
  [[nodiscard]] std::string quantity_of(const Comparison& comparison) const;
};

}  // namespace bewley
