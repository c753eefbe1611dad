#include <fmt/format.h>

#include <cmath>

#include "records/base/strings.hpp"
#include "reports/simulation/listing_text.hpp"
#include "reports/simulation/verification_text.hpp"
#include "reports/tables/text_table.hpp"
#include "simulation/engines/deck_scan.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/saved_scenario.hpp"
#include "tools/library/operations/simulating.hpp"

namespace bewley {
namespace {

// Every unit of a channel takes the same prefixes as the volt.
std::string format_with_prefix(double value, const std::string& unit) {
  std::string text = format_quantity(value, Dimension::voltage);
  text.pop_back();
  return text + unit;
}

class Extremes final : public RecordSink {
 public:
  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override {
    std::vector<Track>& tracks = records_.emplace_back();
    for (const Channel& channel : channels)
      tracks.push_back({name + '.' + channel.name, channel.unit, grid});
  }

  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override {
    Track& track = records_[record][channel];
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (samples[k] < track.least.first) track.least = {samples[k], first + k};
      if (samples[k] > track.greatest.first) track.greatest = {samples[k], first + k};
    }
  }

  // The events that are printed show every change of a status.
  void put_statuses(std::size_t /*record*/, std::vector<StatusChannel> /*statuses*/) override {}

  [[nodiscard]] std::string text() const {
    TextTable table;
    table.add_column("channel", "", true);
    for (const char* const heading : {"samples", "least", "at ms", "greatest", "at ms"})
      table.add_column(heading, "");
    for (const std::vector<Track>& tracks : records_) {
      for (const Track& track : tracks) {
        TextTable::Row& row =
            table.rows.emplace_back(TextTable::Row{track.name, std::to_string(track.grid.count)});
        for (const auto& [value, sample] : {track.least, track.greatest}) {
          row.push_back(format_with_prefix(value, track.unit));
          row.push_back(fmt::format("{:.4f}", track.grid.at(sample) * 1e3));
        }
      }
    }
    return table.render();
  }

 private:
  struct Track {
    std::string name;
    std::string unit;
    TimeGrid grid;
    std::pair<double, std::size_t> least{HUGE_VAL, 0};  ///< With its sample's number.
    std::pair<double, std::size_t> greatest{-HUGE_VAL, 0};
  };

  std::vector<std::vector<Track>> records_;
};

void print(const SimulationLog& log, const Console& console) {
  for (const std::string& note : log.notes) console.err << note << '\n';
  for (const std::string& event : log.events) console.out << event << '\n';
  for (const std::string& line : log.written) console.out << line << '\n';
}

void list_case(const Entry& document, const Scenario& scenario, RecordWriter* writer,
               const Console& console) {
  const Listing listing = run_listing(scenario, writer == nullptr ? nullptr : &writer->sink());
  print(listing.log, console);
  console.out << to_text(listing);
  if (scenario.recorders.listing.value().shots > 0)
    console.out << to_text(run_shots(document, scenario));
}

void scan_case(const Scenario& scenario, RecordWriter* writer, const Console& console) {
  Record scan = run_scan(scenario);
  print({{}, scan.warnings}, console);
  console.out << scan_summary(scan);
  if (writer != nullptr) writer->add(std::move(scan));
}

void punch_case(const Entry& document, const SimulateCommand& command, const Console& console) {
  const std::string extension = extension_of(command.output.value_or(".pch"));
  if (command.output && extension != ".pch" && extension != ".lib") {
    throw InputError(*command.output +
                     ": the case punches cards, so the file's name must end in .pch or .lib");
  }
  const deck::ProgramOutput output = run_deck_program(document);
  print({{}, output.notes}, console);
  console.out << output.name << '\n' << output.report;
  if (!command.output) return;
  if (output.punched.empty())
    throw InputError(document.place, "the case punches no cards; give its frequency card a length");
  write_whole_file(*command.output, output.punched);
  console.err << "wrote " << *command.output << '\n';
}

void run_case(const Entry& document, const SimulateCommand& command, const Console& console) {
  const Scenario scenario = stepped_scenario(document);
  if (command.verify) console.out << to_text(verify(scenario));
  if (command.verify && !command.output) return;
  std::optional<RecordWriter> writer;
  const bool is_scan = scan_of(scenario) != nullptr;
  if (command.output && scenario.run.step == unstepped && !is_scan) {
    console.err << "the case asks only for phasors, so there are no waveforms to write\n";
  } else if (command.output) {
    writer.emplace(*command.output, write_options(document, scenario, command.writing.options()));
  }
  if (is_scan) {
    scan_case(scenario, writer ? &*writer : nullptr, console);
  } else if (scenario.recorders.listing) {
    list_case(document, scenario, writer ? &*writer : nullptr, console);
  } else {
    Extremes extremes;
    print(simulate(scenario, writer ? writer->sink() : extremes), console);
    if (!writer) console.out << extremes.text();
  }
  if (!writer) return;
  for (const auto& path : writer->commit()) console.err << "wrote " << path.string() << '\n';
}

}  // namespace

Exit SimulateCommand::run(const Console& console) const {
  std::optional<std::string> deck_case = case_number;
  Entry document = scenario_in(scenario, deck_case);
  std::vector<Entry> all_changes = parse_changes(changes);
  if (stepping) all_changes.push_back(flag_entry("stepping", *stepping));
  if (engine) {
    const Field flag(all_changes.emplace_back(flag_entry("engine", *engine)), "engine");
    static_cast<void>(flag.word(std::array<std::string_view, 2>{"nodal", "ida"}));
  }
  prepare(document, all_changes, deck_case);
  const std::vector<bool> are_programs = find_programs(document);
  const std::size_t cases = are_programs.size();
  for (std::size_t number = 1; number <= (output ? 1 : cases); ++number) {
    if (cases > 1) {
      document.put(Entry::scalar("case", std::to_string(number)));
      console.out << (number > 1 ? "\n" : "") << "Case " << number << " of " << cases << '\n';
    }
    (are_programs[number - 1] ? punch_case : run_case)(document, *this, console);
  }
  if (verify && !output) return Exit::done;
  if (!output) {
    console.err << "nothing was saved; add "
                << (are_programs[0] ? "-o FILE.pch for the cards\n"
                                    : "-o FILE.h5 or -o FILE.csv for the waveforms\n");
  } else if (cases > 1) {
    console.err << "that is the first of the deck's " << cases
                << " cases; pick another with --case N\n";
  }
  return Exit::done;
}

}  // namespace bewley
