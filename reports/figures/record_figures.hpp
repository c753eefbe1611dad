// The figures of `bewley plot`.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "records/record.hpp"
#include "reports/figures/figure.hpp"

namespace bewley {

struct TimeWindow {
  std::optional<double> from;
  std::optional<double> to;
};

/// "Voltage" for "V".
[[nodiscard]] std::string quantity_in(const std::string& unit);

/// The unit of the times in record_figures().
[[nodiscard]] DisplayUnit time_unit_of(std::span<const Record> records, TimeWindow window);
/// A panel for each unit. With several records, a curve's name starts with its record's.
[[nodiscard]] std::vector<Figure> record_figures(std::span<const Record> records,
                                                 TimeWindow window);

[[nodiscard]] bool is_scan(const std::filesystem::path& path);
/// Magnitude and phase, from files that `bewley scan` wrote.
[[nodiscard]] std::vector<Figure> scan_figures(std::span<const std::string> paths);

}  // namespace bewley
