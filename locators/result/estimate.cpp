#include "locators/result/estimate.hpp"

#include <algorithm>
#include <array>

namespace bewley {

std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 5> names{"located", "ambiguous", "external", "no_fault",
                                                  "unusable"};
  return names.at(static_cast<std::size_t>(status));
}

std::optional<double> Estimate::detail(std::string_view name) const {
  const auto found = std::ranges::find(details, name, &Detail::name);
  return found == details.end() ? std::nullopt : std::optional(found->value);
}

Estimate unusable(std::string reason) { return {Status::unusable, std::move(reason)}; }

Estimate doubted(double guess, std::string reason) {
  Estimate estimate = unusable(std::move(reason));
  estimate.guess = guess;
  return estimate;
}

Estimate not_applicable(std::string reason) {
  Estimate estimate = unusable(std::move(reason));
  estimate.is_applicable = false;
  return estimate;
}

}  // namespace bewley
