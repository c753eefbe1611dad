// Fits an ANFIS model to a table, and finds how well it does on rows that it has not seen.
#pragma once

#include <memory>
#include <optional>

#include "locators/anfis/learning.hpp"
#include "records/input/fields.hpp"

namespace bewley {

/// Mean and worst absolute error, in the target's unit.
struct ErrorSummary {
  double mean = 0;
  double worst = 0;
};

struct TrainedModel {
  std::string name;
  Anfis model;
  std::size_t rows = 0;
  ErrorSummary training;
  ErrorSummary held_out;
  ErrorSummary linear;                  ///< The error of a linear fit, held out in the same way.
  std::optional<ErrorSummary> locator;  ///< Of the table's own `estimate_km`.
  std::optional<double> published;
};

class Training {
 public:
  /// Reads the settings, and the tables that they name.
  explicit Training(const Field& settings, const Entry* tables = nullptr);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Trains on the `table` of the settings, or else on `results`.
  [[nodiscard]] TrainedModel run(const std::shared_ptr<const SourceText>& results) const;

 private:
  Entry settings_;
  std::string path_;
  std::string name_;
  Learning learning_;
  std::size_t folds_ = 5;
  std::shared_ptr<const SourceText> table_;
  std::shared_ptr<const SourceText> test_;
  std::optional<double> published_;
};

}  // namespace bewley
