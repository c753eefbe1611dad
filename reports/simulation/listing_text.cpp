#include "reports/simulation/listing_text.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "records/base/constants.hpp"
#include "records/base/limits.hpp"
#include "reports/tables/text_table.hpp"
#include "simulation/readers/deck_reader.hpp"

namespace bewley {
namespace {

std::string figure(double value) { return fmt::format("{:.7g}", value + 0.0); }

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
  for (std::size_t tone = 0; tone < frequencies.size(); ++tone) {
    TextTable table = table_of({{"peak", ""}, {"angle", "deg"}, {"real", ""}, {"imaginary", ""}});
    for (const Listing::Row& row : rows) {
      if (row.phasors.empty()) continue;
      const std::complex<double> phasor = row.phasors[tone] + std::complex(0.0, 0.0);
      table.rows.push_back({row.channel.name, row.channel.unit, figure(std::abs(phasor)),
                            fmt::format("{:.4f}", std::arg(phasor) / degree), figure(phasor.real()),
                            figure(phasor.imag())});
    }
    text += fmt::format("\nSteady-state phasors at {:g} Hz\n{}", frequencies[tone], table.render());
  }
  if (!is_stepped) return text;
  TextTable table = table_of({{"maximum", ""}, {"at", "s"}, {"minimum", ""}, {"at", "s"}});
  for (const auto& [channel, phasors, least, greatest] : rows) {
    table.rows.push_back({channel.name, channel.unit, figure(greatest.value), figure(greatest.time),
                          figure(least.value), figure(least.time)});
  }
  return text + "\nExtrema\n" + table.render();
}

std::string run_shots(const Entry& document, int shots) {
  const std::vector<Listing::Row> rows = rows_of(*read_scenario(document).deck);
  const auto count = static_cast<std::size_t>(shots);
  if (static_cast<double>(count * rows.size()) > limits::deck_values) {
    Field(document, "")["deck"].refuse(
        fmt::format("its shots have over {:g} peaks; ask for fewer outputs", limits::deck_values));
  }
  std::vector<std::vector<double>> peaks(rows.size(), std::vector<double>(count));
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t shot) {
    Entry changed = document;
    changed.put(Entry::scalar("shot", std::to_string(shot + 1)));
    const Listing listing = run_deck(read_scenario(changed), nullptr);
    for (std::size_t k = 0; k < rows.size(); ++k)
      peaks[k][shot] = std::max(listing.rows[k].greatest.value, -listing.rows[k].least.value);
  });
  TextTable table = table_of({{"mean", ""},
                              {"standard", "deviation"},
                              {"exceeded", "by 2 %"},
                              {"largest", ""},
                              {"in", "shot"}});
  for (std::size_t k = 0; k < rows.size(); ++k) {
    std::vector<double>& values = peaks[k];
    const auto worst = std::ranges::max_element(values) - values.begin() + 1;
    const double mean = std::reduce(values.begin(), values.end()) / shots;
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    std::ranges::sort(values);
    table.rows.push_back({rows[k].channel.name, rows[k].channel.unit, figure(mean),
                          figure(std::sqrt(squares / std::max(1, shots - 1))),
                          figure(values[count - 1 - count / 50]), figure(values.back()),
                          std::to_string(worst)});
  }
  return fmt::format("\nPeaks of {} shots\n{}", shots, table.render());
}

}  // namespace bewley
