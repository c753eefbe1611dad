#include "reports/figures/print_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"

namespace bewley::print {
namespace {

double widest_of(std::span<const std::string> texts) {
  double widest = 0;
  for (const std::string& text : texts) widest = std::max(widest, width_of(text));
  return widest;
}

// Breaks a text between its words, where it is wider than `room`.
std::string broken(const std::string& text, double room) {
  std::string lines;
  for (const std::string_view word : split(text, ' ')) {
    const std::size_t start = lines.rfind('\n') + 1;
    if (!lines.empty())
      lines += width_of(fmt::format("{} {}", lines.substr(start),
                                    word.substr(0, word.find('\n')))) > room
                   ? '\n'
                   : ' ';
    lines += word;
  }
  return lines;
}

void add_header(const Figure& figure, double width, Layout::Panel& panel) {
  const double room = width - line_height;
  for (const Series& series : figure.series) {
    if (series.name.empty()) continue;
    const LegendRow::Item item{&series, broken(series.name, room - LegendRow::Item{}.width())};
    if (panel.legend.empty() || panel.legend.back().width + item.width() > room)
      panel.legend.emplace_back();
    LegendRow& row = panel.legend.back();
    row.items.push_back(item);
    row.width += item.width();
    row.lines = std::max(row.lines, lines_in(item.name));
  }
  for (const LegendRow& row : panel.legend) panel.legend_lines += row.lines;
  panel.title = broken(figure.title, width - 2 * line_height);
  panel.header = line_height * (0.7 + panel.legend_lines + lines_in(panel.title));
}

}  // namespace

double lines_in(std::string_view text) {
  return text.empty() ? 0 : static_cast<double>(std::ranges::count(text, '\n') + 1);
}

double width_of(std::string_view text) {
  std::size_t letters = 0;
  for (const std::string_view line : split(text, '\n'))
    letters = std::max(letters, count_characters(line));
  return letter_width * static_cast<double>(letters);
}

Layout::Layout(std::span<const Figure> figures, const std::string& heading, double width)
    : title(broken(heading, width)), top(line_height * (0.3 + 1.3 * lines_in(title))) {
  for (const Figure& figure : figures) {
    Panel& panel = panels.emplace_back();
    for (const std::string& name : figure.y.names)
      panel.y_names.push_back(broken(name, 0.5 * width));
    panel.height = figure.height;
    for (const std::string& name : panel.y_names)
      panel.height = std::max(
          panel.height, line_height * lines_in(name) * static_cast<double>(panel.y_names.size()));
    panel.y_label = broken(figure.y.label, panel.height + 2 * line_height);
    const double label_width = line_height * std::max(1.0, lines_in(panel.y_label));
    left = std::max(left, label_width + line_height * (figure.y.is_logarithmic ? 4 : 3.4));
    if (!panel.y_names.empty())
      left = std::max(
          left, widest_of(panel.y_names) +
                    (figure.y.label.empty() ? 0.8 * line_height : label_width + 1.2 * line_height));
  }
  frame_width = width - left - 1.2 * line_height;
  for (std::size_t k = 0; k < figures.size(); ++k) add_header(figures[k], width, panels[k]);
  add_footer(figures.back().x);
}

double Layout::lettering() const {
  double sum = top + bottom;
  for (const Panel& panel : panels) sum += panel.header;
  return sum;
}

double Layout::natural_height() const {
  double height = lettering();
  for (const Panel& panel : panels) height += panel.height;
  return height;
}

void Layout::add_footer(const Scale& x) {
  const double room = frame_width / static_cast<double>(std::max<std::size_t>(1, x.names.size()));
  double lines = 1;
  for (const std::string& name : x.names)
    lines = std::max(lines, lines_in(x_names.emplace_back(broken(name, 0.92 * room))));
  turns_names = widest_of(x_names) > room || lines > 3;
  if (turns_names) x_names = x.names;
  x_label = broken(x.label, left + frame_width);
  const double names_height = turns_names ? widest_of(x_names) : lines * line_height;
  bottom = names_height + line_height * (0.8 + 1.1 * lines_in(x_label));
}

}  // namespace bewley::print
