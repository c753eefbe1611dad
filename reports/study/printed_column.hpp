// A column of results.csv as people read it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace bewley {

struct PrintedColumn {
  std::string_view column;
  std::string_view quantity;  ///< "tau" for "tau_s".
  std::string_view unit;      ///< "us" for "tau_s"; empty if the name ends in none.
  double scale = 1;
  int decimals = 3;

  explicit PrintedColumn(std::string_view name);

  [[nodiscard]] std::string heading() const;
  [[nodiscard]] std::string text(std::optional<double> value) const;
};

}  // namespace bewley
