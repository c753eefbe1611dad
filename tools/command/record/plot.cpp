#include <algorithm>

#include "reports/figures/record_figures.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/printing_records.hpp"
#include "tools/library/operations/printing_results.hpp"
#include "tools/library/operations/saved_scenario.hpp"

namespace bewley {
namespace {

std::vector<Record> records_of(const PlotCommand& command, const Console& console) {
  std::vector<Record> records;
  for (const std::string& address : command.files) {
    const Record& record = records.emplace_back(read_waveforms(address, command.reading));
    for (const std::string& warning : record.warnings) console.err << warning << '\n';
  }
  const bool share_a_name = std::ranges::count(records, records[0].name, &Record::name) > 1;
  for (std::size_t k = 0; k < records.size() && share_a_name; ++k)
    records[k].name = std::filesystem::path(command.files[k]).stem();
  return records;
}

}  // namespace

Exit PlotCommand::run(const Console& console) const {
  const PrintSettings settings(flags);
  if (names_results(files[0])) {
    if (files.size() > 1)
      throw InputError(files[1] + ": a figure of results is drawn from one study's folder");
    plot_results(files[0], output, settings);
  } else if (is_scan(files[0])) {
    settings.allow_for_figure("a scan", {});
    settings.draw(output, scan_figures(files));
  } else {
    const auto line_of_case = [this] { return line_document(line, files[0], reading.case_number); };
    if (!plot_records(records_of(*this, console), line_of_case, output, settings, console.err))
      return Exit::no_answer;
  }
  console.err << "wrote " << output << '\n';
  return Exit::done;
}

}  // namespace bewley
