// Estimates that another program has made for a study's cases. They are scored like a locator's.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "locators/result/estimate.hpp"
#include "records/input/fields.hpp"

namespace bewley {

class EstimateTable {
 public:
  /// A CSV file with the columns `case`, `estimate_km` and perhaps `uncertainty_km`.
  [[nodiscard]] static EstimateTable from_file(const Field& name, std::size_t cases);
  /// A map with a list for each of those columns.
  [[nodiscard]] static EstimateTable from_lists(const Field& lists, std::size_t cases);

  [[nodiscard]] bool has(std::size_t number) const { return rows_[number].has_value(); }
  /// A case without an estimate is `unusable`.
  [[nodiscard]] Estimate estimate(std::size_t number) const;
  /// It differs between tables that differ in any value.
  [[nodiscard]] std::string version() const;

 private:
  struct Row {
    std::optional<double> distance;  ///< m
    std::optional<double> uncertainty;
  };

  explicit EstimateTable(std::size_t cases) : rows_(cases) {}
  /// Returns the objection to the case's number, if there is one.
  [[nodiscard]] std::optional<std::string> add(std::optional<double> number, const Row& row);

  std::vector<std::optional<Row>> rows_;  ///< By case.
};

}  // namespace bewley
