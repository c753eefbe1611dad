#include "reports/study/printed_column.hpp"

#include <fmt/format.h>

namespace bewley {

PrintedColumn::PrintedColumn(std::string_view name) : column(name), quantity(name) {
  const auto set = [&](std::string_view ending, std::string_view shown, double by, int places) {
    if (!name.ends_with(ending)) return;
    quantity = name.substr(0, name.size() - ending.size());
    unit = shown;
    scale = by;
    decimals = places;
  };
  set("_s", "us", 1e6, 1);
  set("_km", "km", 1, 3);
  set("_percent", "%", 1, 3);
  set("_ohm", "ohm", 1, 2);
  set("_deg", "deg", 1, 2);
  set("_a", "A", 1, 1);
}

std::string PrintedColumn::heading() const {
  return unit.empty() ? std::string(quantity) : fmt::format("{} {}", quantity, unit);
}

std::string PrintedColumn::text(std::optional<double> value) const {
  return value ? fmt::format("{:.{}f}", *value * scale, decimals) : "-";
}

}  // namespace bewley
