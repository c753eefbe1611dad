// One row of numbers and names from a case file. Each value keeps its place for messages.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/base/error.hpp"

namespace bewley {

struct DataRow {
  struct Value {
    std::string text;  ///< Empty if the value is left out.
    int line = 0;
    int column = 0;
  };

  Place place;
  std::vector<Value> values;

  [[nodiscard]] Place place_of(std::size_t index) const;
  [[nodiscard]] std::string text(std::size_t index) const {
    return index < values.size() ? values[index].text : "";
  }
  /// `name` is the format's own name of the value. Without `usual`, the value must be given.
  [[nodiscard]] double number(std::size_t index, std::string_view name,
                              std::optional<double> usual = std::nullopt) const;
  [[nodiscard]] double positive(std::size_t index, std::string_view name,
                                std::optional<double> usual = std::nullopt) const;
  /// The same as number(), but it may also be infinite.
  [[nodiscard]] double limit(std::size_t index, std::string_view name, double usual) const;
  [[nodiscard]] std::int64_t whole(std::size_t index, std::string_view name, std::int64_t least,
                                   std::int64_t most,
                                   std::optional<double> usual = std::nullopt) const;
  [[noreturn]] void refuse(std::size_t index, std::string_view name,
                           std::string_view objection) const;
};

inline constexpr std::int64_t highest_bus_number = 999'999'999;

}  // namespace bewley
