#include "reports/figures/gnuplot_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reports/figures/print_layout.hpp"

namespace bewley {
namespace {

using namespace print;
using Style = Series::Style;

// Inside single quotes, gnuplot runs no commands and reads no escape sequences. It does not read a
// doubled quote reliably, so each quote is replaced by a typographic apostrophe.
std::string literal(std::string_view text) {
  std::string safe = "'";
  for (const char letter : text) {
    safe += letter == '\''                             ? "’"
            : letter == '\n'                           ? R"('."\n".')"
            : static_cast<unsigned char>(letter) < ' ' ? " "
                                                       : std::string(1, letter);
  }
  return safe + '\'';
}

// A short scale is numbered at 1, 2 and 5, and a crowded one at every second or third decade.
std::string logarithmic_tics(double least, double most, double room_for_numbers) {
  const double decades = std::log10(most / least);
  const auto every = static_cast<int>(std::ceil(decades / room_for_numbers));
  std::vector<std::string> tics;
  for (auto power = static_cast<int>(std::floor(std::log10(least)));
       power <= std::log10(most) + 1e-9; ++power) {
    for (int lead = 1; lead < 10; ++lead) {
      const bool is_numbered = lead == 1 ? power % every == 0
                                         : (lead == 2 || lead == 5) && decades < 2.5 &&
                                               3 * decades < room_for_numbers + 1;
      if (is_numbered || lead == 1 || every == 1)
        tics.push_back(fmt::format("{}{}e{}{}", is_numbered ? "" : "'' ", lead, power,
                                   is_numbered ? "" : " 1"));
    }
  }
  return fmt::format("({})", fmt::join(tics, ", "));
}

// The step of 1, 2 or 5 times a power of ten whose numbers have room. Nothing if the range is
// empty.
std::optional<double> linear_step(const Scale& scale, const Figure& figure,
                                  std::vector<double> Series::*values, double room_for_numbers) {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Series& series : figure.series) {
    for (const double value : series.*values) {
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
  }
  const double range = scale.most.value_or(most) - scale.least.value_or(least);
  if (scale.is_logarithmic || !(range > 1e-9 * std::abs(most)) || std::isinf(range))
    return std::nullopt;
  const double smallest = range / std::clamp(room_for_numbers, 2.0, 10.0);
  const double power = std::pow(10, std::floor(std::log10(smallest)));
  return power * (smallest <= power       ? 1
                  : smallest <= 2 * power ? 2
                  : smallest <= 5 * power ? 5
                                          : 10);
}

std::string axis_commands(char name, const Figure& figure, std::span<const std::string> names,
                          double room_for_numbers) {
  const Scale& scale = name == 'x' ? figure.x : figure.y;
  const std::optional<double> step =
      linear_step(scale, figure, name == 'x' ? &Series::x : &Series::y, room_for_numbers);
  const auto bound = [](std::optional<double> value) {
    return value ? fmt::format("{}", *value) : "*";
  };
  std::array ends{bound(scale.least), bound(scale.most)};
  std::string tics = step ? fmt::format("{}", *step) : "autofreq";
  if (scale.is_logarithmic && scale.least && scale.most)
    tics = logarithmic_tics(*scale.least, *scale.most, room_for_numbers);
  if (!names.empty()) {
    ends = {"-0.5", bound(static_cast<double>(names.size()) - 0.5)};
    std::vector<std::string> entries;
    for (const std::string& text : names) {
      std::string safe = literal(text);  // Gnuplot takes a tick's name for a format.
      for (std::size_t at = 0; (at = safe.find('%', at)) != std::string::npos; at += 2)
        safe.insert(at, 1, '%');
      entries.push_back(fmt::format("{} {}", safe, entries.size()));
    }
    tics = fmt::format("({})", fmt::join(entries, ", "));
  }
  if (scale.is_reversed) std::swap(ends[0], ends[1]);
  return fmt::format(
      "unset {0}tics\n{1} logscale {0}\nset {0}range [{2}:{3}]\nset {0}tics scale {4} {5}\n", name,
      scale.is_logarithmic ? "set" : "unset", ends[0], ends[1], names.empty() ? "0.6,0.3" : "0",
      tics);
}

// How a series is drawn. A part that it does not have is empty.
struct Pen {
  explicit Pen(const Series& series) {
    constexpr std::array dashes{"solid",       "(7,4)",  "(1.5,3)",
                                "(8,3,1.5,3)", "(14,4)", "(8,3,1.5,3,1.5,3)",
                                "(3,7)",       "(4,2)"};
    // Filled and open shapes in turn.
    constexpr std::array marks{7, 4, 9, 12, 2, 5, 8, 1, 13, 6, 11, 3, 10};
    const Style style =
        series.style == Style::line && series.x.size() == 1 ? Style::points : series.style;
    const bool is_black = style >= Style::outline;
    colour = fmt::format("linecolor rgb '{}'", is_black ? "black" : palette_colour(series.colour));
    const char* const dash =
        is_black || style == Style::thick ? "solid" : dashes.at(series.colour % dashes.size());
    if (style == Style::area) {
      fill = fmt::format(
          "fillcolor rgb '#{0:02x}{0:02x}{0:02x}' fillstyle solid border {1} linewidth 0.7",
          std::lround(255 * (1 - series.shade)), colour);
    } else if (style != Style::points && style != Style::marks && style != Style::dots) {
      line = fmt::format("linewidth {} dashtype {}",
                         style == Style::thick ? 3
                         : is_black            ? 1
                                               : 1.5,
                         dash);
    }
    if (style == Style::dots) {
      mark = "pointtype 7 pointsize 0.25";
    } else if (style == Style::points || style == Style::marks || style == Style::curve) {
      mark = fmt::format("pointtype {} pointsize 0.65", marks.at(series.colour % marks.size()));
    }
    constexpr std::size_t most_marks = 24;
    if (style == Style::curve && series.x.size() > most_marks) spacing = "pointnumber 8";
  }

  [[nodiscard]] std::string style() const {
    if (!fill.empty()) return "filledcurves closed " + fill;
    return fmt::format("{}{} {} {} {} {}", line.empty() ? "" : "lines",
                       mark.empty() ? "" : "points", line, mark, spacing, colour);
  }

  std::string colour;
  std::string line;
  std::string mark;
  std::string spacing;  ///< Of the marks.
  std::string fill;
};

// Places things on the paper by their distances in metres from its lower left corner.
struct Paper {
  double width = 0;
  double height = 0;

  [[nodiscard]] std::string at(double x, double y) const {
    return fmt::format("screen {},{}", x / width, y / height);
  }

  [[nodiscard]] std::string label(const std::string& text, double x, double y,
                                  const char* how) const {
    return text.empty() ? "" : fmt::format("set label {} at {} {}\n", literal(text), at(x, y), how);
  }

  /// These two are centred on `middle`, as far as the paper allows.
  [[nodiscard]] std::string centred(const std::string& text, double middle, double y) const {
    return label(text, std::min(middle, width - letter_width - width_of(text) / 2), y, "center");
  }

  [[nodiscard]] std::string legend_row(const LegendRow& row, double middle, double y) const {
    double x = std::max(letter_width, std::min(middle - row.width / 2, width - row.width));
    std::string script;
    for (const LegendRow::Item& item : row.items) {
      const Pen pen(*item.series);
      const double end = x + sample_width - letter_width;
      if (!pen.fill.empty()) {
        script += fmt::format("set object rectangle from {} to {} noclip {}\n",
                              at(x + letter_width, y - line_height / 4),
                              at(end, y + line_height / 4), pen.fill);
      }
      if (!pen.line.empty())
        script += fmt::format("set arrow from {} to {} nohead {} {}\n", at(x, y), at(end, y),
                              pen.line, pen.colour);
      if (!pen.mark.empty())
        script += fmt::format("set label '' at {} point {} {}\n", at((x + end) / 2, y), pen.mark,
                              pen.colour);
      script += label(item.name, x + sample_width, y, "left");
      x += item.width();
    }
    return script;
  }
};

std::string plot_of(const Figure& figure) {
  std::vector<std::string> curves;
  std::string data;
  for (const Series& series : figure.series) {
    if (std::ranges::none_of(series.y, [](double value) { return std::isfinite(value); })) continue;
    curves.push_back("'-' with " + Pen(series).style());
    for (std::size_t k = 0; k < series.x.size(); ++k)
      data += std::isfinite(series.y[k]) ? fmt::format("{:.12g} {:.8g}\n", series.x[k], series.y[k])
                                         : "\n";
    data += "e\n";
  }
  if (data.empty()) return "";
  std::string texts;
  for (const auto& [x, y, text] : figure.texts) {
    texts += fmt::format("set label {} at {},{} center front offset 0,{} font ',8'\n",
                         literal(text), x, y, 0.45 * (lines_in(text) - 1));
  }
  return fmt::format("{}plot {}\n{}", texts, fmt::join(curves, ", "), data);
}

std::string grid_of(const Figure& figure) {
  const bool has_x = figure.x.names.empty();
  const bool has_y = figure.y.names.empty();
  if (!has_x && !has_y) return "unset grid\n";
  return fmt::format("set grid {}xtics {}ytics linetype 1 linecolor rgb '#dddddd' linewidth 0.5\n",
                     has_x ? "" : "no", has_y ? "" : "no");
}

}  // namespace

std::string gnuplot_script(std::span<const Figure> panels, const std::string& title, double width,
                           double height) {
  const Layout layout(panels, title, width);
  const double room = height - layout.lettering();
  if (room < 2.5 * line_height * static_cast<double>(panels.size()) ||
      layout.frame_width < 6 * line_height)
    return "";
  const double stretch = room / (layout.natural_height() - layout.lettering());
  const Paper paper{width, height};
  const double middle = layout.left + layout.frame_width / 2;
  std::string script =
      fmt::format("set multiplot\nunset key\nset lmargin at screen {}\nset rmargin at screen {}\n",
                  layout.left / width, (layout.left + layout.frame_width) / width);
  script += paper.label(layout.title, width / 2, height - 0.8 * line_height, "center");
  double upper = height - layout.top;
  for (std::size_t k = 0; k < panels.size(); ++k) {
    const Figure& figure = panels[k];
    const Layout::Panel& panel = layout.panels[k];
    const bool is_last = k + 1 == panels.size();
    script += paper.centred(panel.title, middle, upper - 0.8 * line_height);
    upper -= panel.header;
    double lines = panel.legend_lines;
    for (const LegendRow& row : panel.legend) {
      script += paper.legend_row(row, middle, upper + line_height * (lines - 0.2));
      lines -= row.lines;
    }
    const double lower = upper - stretch * panel.height;
    script +=
        paper.label(panel.y_label, 0.6 * line_height, (upper + lower) / 2, "center rotate by 90");
    if (is_last)
      script += paper.centred(layout.x_label, middle,
                              line_height * (1.1 * lines_in(layout.x_label) - 0.4));
    script += fmt::format("set tmargin at screen {}\nset bmargin at screen {}\n", upper / height,
                          lower / height);
    const std::vector<std::string> blanks(layout.x_names.size());
    script += axis_commands('x', panels.back(), is_last ? layout.x_names : blanks,
                            layout.frame_width / (7 * letter_width));
    script += axis_commands('y', figure, panel.y_names, (upper - lower) / (1.4 * line_height));
    script += fmt::format("set format x '{}'\nset format y '%g'\n", is_last ? "%.10g" : "");
    if (layout.turns_names) script += "set xtics rotate by 90 right\n";
    script += grid_of(figure) + plot_of(figure) + "unset label\nunset arrow\nunset object\n";
    upper = lower;
  }
  return script + "unset multiplot\n";
}

}  // namespace bewley
