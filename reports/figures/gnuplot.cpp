#include "reports/figures/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "records/system/process.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

constexpr double inch = 0.0254;
constexpr double line_height = 0.0042;  // m, of the lettering.

// Inside single quotes, gnuplot runs no commands and reads no escape sequences. It does not read a
// doubled quote reliably, so each quote is replaced by a typographic apostrophe.
std::string literal(std::string_view text) {
  std::string safe = "'";
  for (const char letter : text) {
    safe += letter == '\''                             ? "’"
            : static_cast<unsigned char>(letter) < ' ' ? " "
                                                       : std::string(1, letter);
  }
  return safe + '\'';
}

std::string terminal(const fs::path& path, PaperSize size) {
  const std::string extension = extension_of(path);
  const double width = size.width / inch;
  const double height = size.height / inch;
  if (extension == ".pdf")
    return fmt::format("pdfcairo size {},{} font 'sans,9' fontscale 0.75 linewidth 0.8", width,
                       height);
  if (extension == ".svg")
    return fmt::format("svg size {:.0f},{:.0f} font 'sans-serif,12' background 'white'", 96 * width,
                       96 * height);
  if (extension != ".png")
    throw InputError(path.string() + ": a figure's name must end in .png, .svg or .pdf");
  constexpr double dots = 300;
  return fmt::format("pngcairo size {:.0f},{:.0f} font 'sans,9' fontscale {} linewidth 3",
                     dots * width, dots * height, dots / 96);
}

std::string settings_of(char name, const Scale& scale) {
  const auto bound = [](std::optional<double> value) {
    return value ? fmt::format("{}", *value) : "*";
  };
  return fmt::format("set {0}label {1}\n{2} logscale {0}\nset {0}range [{3}:{4}]\n", name,
                     literal(scale.label), scale.is_logarithmic ? "set" : "unset",
                     bound(scale.least), bound(scale.most));
}

std::string plot_of(const Figure& figure) {
  std::vector<std::string> curves;
  std::string data;
  for (const Series& series : figure.series) {
    curves.push_back(fmt::format("'-' with {} linecolor rgb '{}' title {}",
                                 series.x.size() == 1 ? "points" : "lines",
                                 palette_colour(series.colour), literal(series.name)));
    for (std::size_t k = 0; k < series.x.size(); ++k)
      data += std::isfinite(series.y[k]) ? fmt::format("{:.12g} {:.8g}\n", series.x[k], series.y[k])
                                         : "\n";
    data += "e\n";
  }
  return fmt::format("plot {}\n{}", fmt::join(curves, ", "), data);
}

std::string script_of(const fs::path& path, std::span<const Figure> panels, PaperSize size) {
  std::string script = fmt::format(
      "set encoding utf8\nset terminal {} noenhanced\nset multiplot title {}\n"
      "set grid linetype 1 linecolor rgb '#dddddd' linewidth 0.5\nset tics scale 0.6\n"
      "set key at graph 1,1 bottom right horizontal maxrows 1 samplen 1.5\n"
      "set lmargin at screen {}\nset rmargin at screen {}\n",
      terminal(path, size), literal(panels[0].title), 4.4 * line_height / size.width,
      1 - 1.5 * line_height / size.width);
  const double line = line_height / size.height;
  const double top = 1 - (panels[0].title.empty() ? 0.2 : 1.5) * line;
  const double each = (top - 3 * line) / static_cast<double>(panels.size());
  for (std::size_t k = 0; k < panels.size(); ++k) {
    const bool is_last = k + 1 == panels.size();
    const double upper = top - static_cast<double>(k) * each;
    script += fmt::format("set tmargin at screen {}\nset bmargin at screen {}\n",
                          upper - 1.4 * line, upper - each);
    script += settings_of('x', panels.back().x) + settings_of('y', panels[k].y);
    script += is_last ? "set format x '%.10g'\n" : "set format x ''\nunset xlabel\n";
    script += "set format y '%g'\n" + plot_of(panels[k]);
  }
  return script + "unset multiplot\n";
}

}  // namespace

void draw_figures(const fs::path& path, std::span<const Figure> panels, PaperSize size) {
  if (size.height < line_height * (5 + 4 * static_cast<double>(panels.size())) ||
      size.width < 12 * line_height)
    throw InputError(fmt::format("{}: that size leaves no room for {}", path.string(),
                                 counted(panels.size(), "panel")));
  PendingFile script(path);
  PendingFile messages(path);
  PendingFile figure(path);
  script.write(script_of(path, panels, size));
  script.close();
  // Gnuplot is given no file name, and -d stops it from reading the user's start-up file.
  const std::optional<int> status =
      run_program({"gnuplot", "-d"}, script.temporary(), figure.temporary(), messages.temporary());
  if (!status)
    throw InputError(
        "figures are drawn by gnuplot, which cannot be started; on Debian, install gnuplot-nox");
  if (*status != 0) {
    throw InputError(fmt::format("{}: gnuplot could not draw it: {}", path.string(),
                                 trim(read_bytes(messages.temporary()))));
  }
  // Gnuplot does not report a failed write, so the end of the file is checked.
  const std::string bytes = read_bytes(figure.temporary());
  const std::string_view end =
      std::string_view(bytes).substr(bytes.size() - std::min<std::size_t>(bytes.size(), 16));
  if (std::ranges::none_of(std::array{"IEND", "</svg>", "%%EOF"}, [end](const char* mark) {
        return end.find(mark) != std::string_view::npos;
      }))
    throw InputError(path.string() + ": cannot be written; the disk may be full");
  figure.commit();
}

}  // namespace bewley
