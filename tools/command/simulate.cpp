#include "tools/command/simulate.hpp"

#include <fmt/format.h>

#include <cmath>

#include "records/base/strings.hpp"
#include "reports/simulation/listing_text.hpp"
#include "reports/tables/text_table.hpp"
#include "simulation/engines/verification.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "studies/store/saved_scenario.hpp"
#include "tools/command/changes.hpp"
#include "tools/command/record/record_flags.hpp"

namespace bewley {
namespace {

class Extremes final : public RecordSink {
 public:
  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override {
    std::vector<Track>& tracks = records_.emplace_back();
    for (const Channel& channel : channels)
      tracks.push_back({name + '.' + channel.name,
                        channel.unit == "V" ? Dimension::voltage : Dimension::current, grid});
  }

  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override {
    Track& track = records_[record][channel];
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (samples[k] < track.least.first) track.least = {samples[k], first + k};
      if (samples[k] > track.greatest.first) track.greatest = {samples[k], first + k};
    }
  }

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
          row.push_back(format_quantity(value, track.dimension));
          row.push_back(fmt::format("{:.4f}", track.grid.at(sample) * 1e3));
        }
      }
    }
    return table.render();
  }

 private:
  struct Track {
    std::string name;
    Dimension dimension = Dimension::voltage;
    TimeGrid grid;
    std::pair<double, std::size_t> least{HUGE_VAL, 0};  ///< With its sample's number.
    std::pair<double, std::size_t> greatest{-HUGE_VAL, 0};
  };

  std::vector<std::vector<Track>> records_;
};

void print(const SimulationLog& log, const Console& console) {
  for (const std::string& note : log.notes) console.err << note << '\n';
  for (const std::string& event : log.events) console.out << event << '\n';
}

void list_case(const Entry& document, const Scenario& scenario, RecordWriter* writer,
               const Console& console) {
  const Listing listing = run_deck(scenario, writer == nullptr ? nullptr : &writer->sink());
  print(listing.log, console);
  console.out << to_text(listing);
  const int shots = std::abs(scenario.deck->settings.shots);
  if (shots > 0 && !Field(document, "").find("shot")) console.out << run_shots(document, shots);
}

Scenario stepped_scenario(const Entry& document) {
  const Entry* const engine = document.find("engine");
  const bool is_by_ida = engine != nullptr && equal_ignoring_case(engine->text, "ida");
  return read_scenario(document, is_by_ida ? Engine::ida : Engine::nodal);
}

bool is_plain_deck(const Entry& document, const Scenario& scenario) {
  return scenario.deck && !Field(document, "").find("recorders");
}

WriteOptions write_options(const Entry& document, const Scenario& scenario,
                           const SimulateCommand& command) {
  WriteOptions options{to_yaml(document), scenario.frequency, comtrade_options(command.writing)};
  if (is_plain_deck(document, scenario)) options.run = {scenario.step, scenario.end};
  return options;
}

void run_case(const Entry& document, const SimulateCommand& command, const Console& console) {
  const Scenario scenario = stepped_scenario(document);
  if (command.verify) console.out << bewley::verify(scenario).text();
  if (command.verify && !command.output) return;
  std::optional<RecordWriter> writer;
  if (command.output && scenario.step == unstepped) {
    console.err << "the case asks only for phasors, so there are no waveforms to write\n";
  } else if (command.output) {
    writer.emplace(*command.output, write_options(document, scenario, command));
  }
  if (is_plain_deck(document, scenario) || scenario.step == unstepped) {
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

void prepare(Entry& document, const SimulateCommand& command,
             const std::optional<std::string>& deck_case) {
  document = changed(std::move(document), command.changes);
  if (command.stepping) document.put(flag_entry("stepping", *command.stepping));
  if (command.engine) {
    const Entry flag = flag_entry("engine", *command.engine);
    static_cast<void>(Field(flag, "engine").word(std::array<std::string_view, 2>{"nodal", "ida"}));
    document.put(flag);
  }
  if (deck_case) {
    const Entry flag = flag_entry("case", *deck_case);
    if (document.find("deck") == nullptr)
      Field(flag, "case").refuse("that is for ATP decks and studies");
    document.put(flag);
  }
  embed_deck(document);
  if (const Entry* const components = document.find("components"))
    embed_tables(document, Entry(*components));
}

std::vector<Record> simulate_in_memory(const Entry& document, const SimulateCommand& command) {
  const Scenario scenario = stepped_scenario(document);
  if (scenario.step == unstepped)
    throw InputError(document.place, "the case asks only for phasors, so it has no waveforms");
  std::optional<RecordWriter> writer;
  if (command.output) writer.emplace(*command.output, write_options(document, scenario, command));
  RecordCollector collector;
  const SimulationLog log = is_plain_deck(document, scenario) ? run_deck(scenario, &collector).log
                                                              : simulate(scenario, collector);
  for (Record& record : collector.records()) {
    if (writer) writer->add(record);
    record.warnings = log.notes;
  }
  if (writer) writer->commit();
  return std::move(collector.records());
}

Exit SimulateCommand::run(const Console& console) const {
  std::optional<std::string> deck_case = case_number;
  Entry document = scenario_in(scenario, deck_case);
  prepare(document, *this, deck_case);
  const bool is_open = document.find("deck") != nullptr && document.find("case") == nullptr;
  const std::size_t cases = is_open ? count_cases(document) : 1;
  for (std::size_t number = 1; number <= (output ? 1 : cases); ++number) {
    if (cases > 1) {
      document.put(Entry::scalar("case", std::to_string(number)));
      console.out << (number > 1 ? "\n" : "") << "Case " << number << " of " << cases << '\n';
    }
    run_case(document, *this, console);
  }
  if (verify && !output) return Exit::done;
  if (!output) {
    console.err << "nothing was saved; add -o FILE.h5 or -o FILE.csv for the waveforms\n";
  } else if (cases > 1) {
    console.err << "that is the first of the deck's " << cases
                << " cases; pick another with --case N\n";
  }
  return Exit::done;
}

}  // namespace bewley
