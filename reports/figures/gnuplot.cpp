#include "reports/figures/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "records/system/process.hpp"
#include "reports/figures/gnuplot_script.hpp"
#include "reports/figures/print_layout.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

constexpr double inch = 0.0254;

// The sizes are in inches.
std::string terminal(const fs::path& path, double width, double height) {
  const std::string extension = extension_of(path);
  if (extension == ".pdf")
    return fmt::format("pdfcairo size {},{} font 'sans,9' fontscale 0.75 linewidth 0.8", width,
                       height);
  if (extension == ".svg")
    return fmt::format("svg size {:.0f},{:.0f} font 'sans-serif,12' background 'white'", 96 * width,
                       96 * height);
  if (extension != ".png")
    throw InputError(path.string() + ": a figure's name must end in .png, .svg or .pdf");
  constexpr double dots = 300;
  return fmt::format(
      "pngcairo size {:.0f},{:.0f} font 'sans,9' fontscale {} linewidth 2.1 dashlength 2.4 "
      "pointscale 4.2",
      dots * width, dots * height, dots / 96);
}

}  // namespace

void draw_figures(const fs::path& path, std::span<const Figure> panels, const std::string& title,
                  PaperSize size) {
  const double height =
      size.height.value_or(print::Layout(panels, title, size.width).natural_height());
  const std::string commands = gnuplot_script(panels, title, size.width, height);
  if (commands.empty())
    throw InputError(fmt::format("{}: that size leaves no room for {}", path.string(),
                                 counted(panels.size(), "panel")));
  PendingFile script(path);
  PendingFile messages(path);
  PendingFile figure(path);
  script.write(fmt::format("set encoding utf8\nset terminal {} noenhanced\n{}",
                           terminal(path, size.width / inch, height / inch), commands));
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
