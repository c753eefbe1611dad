#include "reports/figures/index_figure.hpp"

#include <fmt/format.h>

#include <array>

#include "records/base/strings.hpp"
#include "reports/figures/key_words.hpp"

namespace bewley {

Figure index_figure(const Study& study, const ResultTable& table) {
  const bool is_sobol = table.find("total").has_value();
  Figure figure{table.title,
                {is_sobol ? "Share of the variance, with its 95 % interval"
                          : "Change per whole range of the key, with its 95 % interval"},
                {"", false, true}};
  const std::array keys =
      is_sobol ? std::array{"first_order", "total"} : std::array{"mu_star", "sigma"};
  for (std::size_t k = 0; k < keys.size(); ++k) {
    const std::size_t column = table.find(keys.at(k)).value();
    Series values{table.columns[column].upper, Series::Style::points, k};
    Series intervals{"", Series::Style::outline, k};
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const auto number = [&](std::size_t offset) {
        return std::get<double>(table.rows[row][column + offset]);
      };
      const double y = static_cast<double>(row) + (k == 0 ? -0.15 : 0.15);
      values.add(number(0), y);
      intervals.add_segment(number(1), y, number(2), y);
      if (k == 0)
        figure.y.names.push_back(
            key_words(study, std::get<std::string>(table.rows[row][table.find("key").value()])));
    }
    figure.series.insert(figure.series.end(), {std::move(values), std::move(intervals)});
  }
  figure.height = 0.007 * static_cast<double>(table.rows.size()) + 0.004;
  return figure;
}

// The title's further lines say which samples are missing.
std::string title_in_words(const Study& study, const ResultTable& table, const std::string& method,
                           std::size_t combination) {
  if (table.rows.empty()) return table.title;
  const auto [quantity, unit] = column_words(std::get<std::string>(table.rows[0][0]));
  std::string title =
      fmt::format("{}: {}", method, lower_case(unit.size == 1 ? unit.label(quantity) : quantity));
  for (std::size_t key = 0; key < study.sweep.axes().size(); ++key) {
    if (study.sweep.axes()[key].is_random()) continue;
    title += fmt::format(", {} {}", lower_case(key_words(study, key_name(study, key))),
                         study.sweep.value(key, combination).label());
  }
  if (table.title.find('\n') == std::string::npos) return title;
  return fmt::format("{}\n(from only {:.0f} samples, which biases the indices)", title,
                     std::get<double>(table.rows[0][table.find("samples").value()]));
}

void name_factors_in_words(const Study& study, ResultTable& table) {
  const std::size_t column = table.find("key").value();
  table.columns[column].upper = "factor";
  for (std::vector<ResultTable::Cell>& row : table.rows)
    row[column] = key_words(study, std::get<std::string>(row[column]));
}

}  // namespace bewley
