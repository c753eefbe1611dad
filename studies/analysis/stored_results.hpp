// A study's results.csv, read back. Only the columns that are asked for are kept, so a million
// cases take a few tens of megabytes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/input/csv_table.hpp"
#include "studies/sweep/study.hpp"

namespace bewley {

/// A figure of every row that is no column of the file: 1 if it is located, and else 0.
inline constexpr std::string_view located_column = "located";

class StoredResults {
 public:
  struct Verdict {
    std::uint8_t status = 0;  ///< A Status, or past those: simulated, failed.
    bool has_truth = false;
    bool holds_truth = false;  ///< In its interval.

    [[nodiscard]] bool is(Status wanted) const { return status == static_cast<int>(wanted); }
    [[nodiscard]] std::string_view name() const;
  };

  struct Failures {
    std::size_t count = 0;
    std::size_t first = 0;
    std::string reason;  ///< Of the first.
  };

  /// Refuses a file that does not have the study's rows in their order.
  StoredResults(const std::filesystem::path& file, const Study& study,
                std::vector<std::string_view> columns);

  [[nodiscard]] Verdict verdict(std::size_t number, std::size_t locator) const {
    return verdicts_[number * locators_ + locator];
  }
  [[nodiscard]] std::optional<double> figure(std::size_t number, std::size_t locator,
                                             std::string_view column) const;
  [[nodiscard]] const Failures& failures() const { return failures_; }

 private:
  /// False if a row is not what is next.
  bool read(CsvReader reader);

  std::size_t locators_;
  std::vector<std::string_view> columns_;
  std::vector<Verdict> verdicts_;
  std::vector<double> figures_;  ///< [row, column]; NaN for none.
  Failures failures_;
};

}  // namespace bewley
