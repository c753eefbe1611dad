#include <fmt/format.h>

#include <algorithm>

#include "records/input/fields.hpp"
#include "reports/figures/gnuplot.hpp"
#include "reports/figures/record_figures.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

constexpr std::size_t most_curves = 8;  // In a panel: as many as there are colours.

std::optional<double> read_flag(const std::string& name, const std::optional<std::string>& text,
                                Dimension dimension, Sign sign) {
  if (!text) return std::nullopt;
  const Entry entry = flag_entry(name, *text);
  const double value = Field(entry, name).real(dimension, sign);
  if (dimension == Dimension::length && value > 1)
    Field(entry, name).refuse("it must be at most 1 m");
  return value;
}

void keep_channels(Record& record, const std::vector<std::string>& names) {
  std::vector<std::string_view> known;
  known.reserve(record.channels.size());
  for (const Channel& channel : record.channels) known.emplace_back(channel.name);
  std::vector<Channel> kept;
  for (const std::string& name : names) {
    const Entry entry = flag_entry("channels", name);
    const auto number = try_whole_number(name, 1, std::ssize(known));
    kept.push_back(record.channels[number ? static_cast<std::size_t>(*number - 1)
                                          : Field(entry, "channels").word(known)]);
  }
  record.channels = std::move(kept);
}

std::vector<Figure> figures_of_records(const PlotCommand& command, const Console& console) {
  std::vector<Record> records;
  for (const std::string& address : command.files) {
    Record& record = records.emplace_back(read_waveforms(address, command.reading));
    for (const std::string& warning : record.warnings) console.err << warning << '\n';
    if (!command.channels.empty()) keep_channels(record, command.channels);
    record.make_primary();
  }
  const bool share_a_name = std::ranges::count(records, records[0].name, &Record::name) > 1;
  for (std::size_t k = 0; k < records.size() && share_a_name; ++k)
    records[k].name = std::filesystem::path(command.files[k]).stem();
  std::vector<Figure> panels =
      record_figures(records, {read_flag("from", command.from, Dimension::time, Sign::any),
                               read_flag("to", command.to, Dimension::time, Sign::any)});
  if (panels.empty()) throw InputError(command.files[0] + ": it has no analogue channel");
  for (Figure& panel : panels) {
    if (panel.series.size() <= most_curves) continue;
    console.err << fmt::format(
        "{}: the first {} of {} channels are drawn; --channels picks others\n", panel.y.label,
        most_curves, panel.series.size());
    panel.series.resize(most_curves);
  }
  return panels;
}

}  // namespace

Exit PlotCommand::run(const Console& console) const {
  const bool are_scans = is_scan(files[0]);
  if (are_scans && (from || to || !channels.empty()))
    throw InputError(files[0] + ": it is a scan, which has no times or channels to pick");
  std::vector<Figure> panels = are_scans ? scan_figures(files) : figures_of_records(*this, console);
  panels[0].title = title;
  const double usual_height = 0.02 + 0.045 * static_cast<double>(panels.size());
  draw_figures(
      output, panels,
      {read_flag("width", width, Dimension::length, Sign::positive).value_or(PaperSize{}.width),
       read_flag("height", height, Dimension::length, Sign::positive).value_or(usual_height)});
  console.err << "wrote " << output << '\n';
  return Exit::done;
}

}  // namespace bewley
