// The location methods by name. A new one is a file in methods/ and a row in locator.cpp.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "locators/result/estimate.hpp"
#include "locators/observation/observation.hpp"
#include "records/input/fields.hpp"

namespace bewley {

/// A method with its settings. Threads may share one.
struct Locator {
  std::string name;
  std::vector<std::string_view> details;  ///< All that its estimates may carry.
  std::function<Estimate(Observation&)> method;

  [[nodiscard]] Estimate locate(Observation& observation) const;
};

/// The name that stands for all methods and their one answer.
inline constexpr std::string_view combined_method = "combined";

/// Reads a method's name, or a map of `method`, its settings and perhaps a `name` to go by.
[[nodiscard]] Locator read_locator(const Field& field);

/// Every method, each with those of the settings that are its own.
[[nodiscard]] std::vector<Locator> read_all_locators(const Field& settings);

}  // namespace bewley
