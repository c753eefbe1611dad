#include "tools/library/operations/printing_records.hpp"

#include <fmt/format.h>

#include "locators/observation/end.hpp"
#include "locators/signal/dwt.hpp"
#include "reports/figures/detail_figures.hpp"
#include "reports/location/lattice_figure.hpp"
#include "tools/library/operations/locating.hpp"

namespace bewley {
namespace {

enum class Kind { waveforms, wavelet, lattice };

constexpr std::size_t most_curves = 8;  // In a panel: each has its own dashes.

TimeWindow window_of(const Field& settings) {
  return {settings.find_real("from", Dimension::time, Sign::any),
          settings.find_real("to", Dimension::time, Sign::any)};
}

void keep_channels(Record& record, const Field& names) {
  std::vector<std::string_view> known;
  known.reserve(record.channels.size());
  for (const Channel& channel : record.channels) known.emplace_back(channel.name);
  std::vector<Channel> kept;
  for (const Field& name : names.items()) {
    const auto number = try_whole_number(name.text(), 1, std::ssize(known));
    kept.push_back(
        record.channels[number ? static_cast<std::size_t>(*number - 1) : name.word(known)]);
  }
  record.channels = std::move(kept);
}

std::vector<Figure> waveform_panels(std::vector<Record>& records, const Field& settings,
                                    std::ostream& notes) {
  for (Record& record : records) {
    if (const auto names = settings.find("channels")) keep_channels(record, *names);
    record.make_primary();
  }
  std::vector<Figure> panels = record_figures(records, window_of(settings));
  if (panels.empty()) throw InputError(records[0].name + ": it has no analogue channel");
  for (Figure& panel : panels) {
    if (panel.series.size() <= most_curves) continue;
    notes << fmt::format("{}: the first {} of {} channels are drawn; --channels picks others\n",
                         panel.y.label, most_curves, panel.series.size());
    panel.series.resize(most_curves);
  }
  return panels;
}

std::vector<Figure> wavelet_panels(std::vector<Record>& records, const Field& settings) {
  if (records.size() > 1)
    throw InputError("the wavelet details are drawn for one record at a time");
  if (const auto names = settings.find("channels")) keep_channels(records[0], *names);
  const auto name = settings.find("wavelet");
  const auto level = settings.find("level");
  return detail_figures(
      records[0], read_signal(settings), name ? read_wavelet(*name) : usual_wavelet(),
      level ? static_cast<int>(level->integer(1, most_detail_levels)) : 1, window_of(settings));
}

std::optional<Figure> lattice_panel(const std::vector<Record>& records,
                                    const std::optional<GivenLine>& line, const Field& settings,
                                    std::ostream& notes) {
  if (!line)
    throw InputError("a lattice diagram needs --line: a line file, or a scenario with the line");
  if (records.size() > 2)
    throw InputError("a lattice diagram takes the local record, and perhaps the remote one");
  LocationRequest request;
  if (const auto method = settings.find("method")) request.method = method->text();
  std::vector<EndRecords> ends{{records.data()}};
  if (records.size() > 1) ends.push_back({&records[1]});
  const auto* const document = std::get_if<Entry>(&*line);
  const Location location = document != nullptr
                                ? locate(request, *document, ends)
                                : locate(request, std::get<LineData>(*line), true, ends);
  std::optional<Figure> figure = lattice_figure(location);
  if (figure) {
    figure->title.clear();
  } else if (location.answer.distance) {
    throw InputError("the line data give no wave speed: add c1, or travel_time");
  } else {
    notes << fmt::format("there is no distance to draw; the answer is {}: {}\n",
                         status_name(location.answer.status), location.answer.reason);
  }
  return figure;
}

}  // namespace

bool plot_records(std::vector<Record> records,
                  const std::function<std::optional<GivenLine>()>& line,
                  const std::filesystem::path& output, const PrintSettings& settings,
                  std::ostream& notes) {
  const Field field = settings.field();
  const auto given = field.find("kind");
  const Kind kind = given ? given->choice<Kind>({{"waveforms", Kind::waveforms},
                                                 {"wavelet", Kind::wavelet},
                                                 {"lattice", Kind::lattice}})
                          : Kind::waveforms;
  if (kind == Kind::waveforms) {
    settings.allow_for_figure("a figure of waveforms", {"channels", "from", "to"});
    settings.draw(output, waveform_panels(records, field, notes));
  } else if (kind == Kind::wavelet) {
    settings.allow_for_figure("a figure of wavelet details",
                              {"channels", "from", "to", "signal", "wavelet", "level"});
    settings.draw(output, wavelet_panels(records, field));
  } else {
    settings.allow_for_figure("a lattice diagram", {"method"});
    std::optional<Figure> figure = lattice_panel(records, line(), field, notes);
    if (!figure) return false;
    settings.draw(output, {*std::move(figure)});
  }
  return true;
}

}  // namespace bewley
