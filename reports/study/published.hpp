// A table from a paper, to be printed beside a study's results. Nothing is computed from it.
//
// A column that is named as one of results.csv ("estimate_km", "tau_s") holds published results. A
// column belongs to a swept key if it has the key's name, holds the key's last word
// ("sample_rate_hz" for local.rate) or is named as the key's component ("fault" for fault.kind).
// Its last word may be a unit. Other columns are labels, such as the number of the paper's table.
//
// A case without a row of its own may borrow the row for another value of one key.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "studies/analysis/grouping.hpp"
#include "studies/definition/study.hpp"

namespace bewley {

class Published {
 public:
  struct Row {
    std::map<std::string, double, std::less<>> figures;
    std::string method;  ///< Empty if it holds for every locator.
    std::string label;
  };

  /// `field` is a file's name, or a map of `file`, `columns`, which names swept keys outright, and
  /// `also`, which lends rows to other cases.
  Published(const Field& field, const Study& study);

  [[nodiscard]] bool has(std::string_view column) const;
  /// Whether it has a column that is neither a swept key nor a result of the study's locators.
  [[nodiscard]] bool has_label(std::string_view column) const;
  /// Whether the rows differ from one locator to another.
  [[nodiscard]] bool names_methods() const { return names_methods_; }
  [[nodiscard]] const Row* find(const Study& study, std::size_t number, std::size_t locator) const;
  [[nodiscard]] std::optional<double> figure(const Study& study, std::size_t number,
                                             std::size_t locator, std::string_view column) const;
  /// If any of the cases borrows a row: the mark for its figures, and the note that explains it.
  [[nodiscard]] std::string borrowing_mark(const Study& study, const Cases& cases) const;
  [[nodiscard]] std::string borrowing_note(const Study& study, const Cases& cases) const;
  /// For a table in which find() finds no row: the likely cause, in a sentence.
  [[nodiscard]] std::string explain_mismatch(const Study& study) const;

 private:
  /// The rows that have the value `rows` of one key also stand beside the cases that have `beside`.
  struct Loan {
    std::size_t key = 0;  ///< Its place among a row's keys.
    std::string rows;
    std::string beside;
    std::string note;
  };

  void read_loans(const Field& field, const Study& study);
  /// If a case with these keys borrows a row, changes them to that row's and returns the loan.
  const Loan* borrow(std::vector<std::string>& keys) const;
  [[nodiscard]] std::vector<std::string> keys_of(const Study& study, std::size_t number) const;

  std::vector<std::size_t> axes_;  ///< Of each row's keys.
  std::vector<std::string> key_headings_;
  std::vector<std::string> labels_;  ///< The headings that are no swept key and no result.
  std::vector<std::string> figures_;
  std::multimap<std::vector<std::string>, Row> rows_;
  std::vector<Loan> loans_;
  bool names_methods_ = false;
};

}  // namespace bewley
