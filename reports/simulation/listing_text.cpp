#include "reports/simulation/listing_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "records/base/constants.hpp"
#include "reports/tables/text_table.hpp"

namespace bewley {
namespace {

std::string printed(double value) { return fmt::format("{:.7g}", value + 0.0); }

TextTable table_of(std::initializer_list<std::pair<const char*, const char*>> headings) {
  TextTable table;
  table.add_column("channel", "", true);
  table.add_column("unit", "", true);
  for (const auto& [upper, lower] : headings) table.add_column(upper, lower);
  return table;
}

}  // namespace

std::string to_text(const Listing& listing) {
  const auto& [frequencies, rows, log, is_stepped] = listing;
  std::string text;
  for (std::size_t k = 0; k < frequencies.size(); ++k) {
    TextTable table = table_of({{"peak", ""}, {"angle", "deg"}, {"real", ""}, {"imaginary", ""}});
    for (const Listing::Row& row : rows) {
      if (row.phasors.empty()) continue;
      const std::complex<double> phasor = row.phasors[k] + std::complex(0.0, 0.0);
      table.rows.push_back({row.channel.name, row.channel.unit, printed(std::abs(phasor)),
                            fmt::format("{:.4f}", std::arg(phasor) / degree),
                            printed(phasor.real()), printed(phasor.imag())});
    }
    text += fmt::format("\nSteady-state phasors at {:g} Hz\n{}", frequencies[k], table.render());
  }
  if (!is_stepped) return text;
  TextTable table = table_of({{"maximum", ""}, {"at", "s"}, {"minimum", ""}, {"at", "s"}});
  for (const auto& [channel, phasors, least, greatest] : rows) {
    table.rows.push_back({channel.name, channel.unit, printed(greatest.value),
                          printed(greatest.time), printed(least.value), printed(least.time)});
  }
  return text + "\nExtrema\n" + table.render();
}

std::string to_text(std::vector<ShotPeaks> outputs, std::size_t shots) {
  TextTable table = table_of({{"mean", ""},
                              {"standard", "deviation"},
                              {"exceeded", "by 2 %"},
                              {"largest", ""},
                              {"in", "shot"}});
  for (auto& [channel, values] : outputs) {
    const auto worst = std::ranges::max_element(values) - values.begin() + 1;
    const double mean = std::reduce(values.begin(), values.end()) / static_cast<double>(shots);
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    std::ranges::sort(values);
    table.rows.push_back(
        {channel.name, channel.unit, printed(mean),
         printed(std::sqrt(squares / std::max(1.0, static_cast<double>(shots) - 1))),
         printed(values[shots - 1 - shots / 50]), printed(values.back()), std::to_string(worst)});
  }
  return fmt::format("\nPeaks of {} shots\n{}", shots, table.render());
}

}  // namespace bewley
