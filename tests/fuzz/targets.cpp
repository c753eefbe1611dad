#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cmath>

#include "records/files/record_files.hpp"
#include "records/input/text.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"

namespace bewley::test {
namespace {

using Seeds = std::vector<std::string>;

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

template <class Work>
bool accepts(const Work& work) {
  try {
    work();
    return true;
  } catch (const InputError& error) {
    require(contains(error.what(), "input."), error.what());  // It names the file.
    return false;
  }
}

bool take_record(const Scratch& folder, const std::string& bytes, const std::string& ending) {
  return accepts([&] {
    const Record record = read_record(folder.write("input." + ending, bytes));
    require(!record.time.empty() || !record.phasors.empty(), "an empty record");
    require(std::ranges::all_of(record.time, [](double time) { return std::isfinite(time); }),
            "a time that is no number");
    require(std::ranges::is_sorted(record.time), "time runs backwards");
    for (const Channel& channel : record.channels)
      require(channel.values.size() == record.time.size(), "a channel of another length");
    for (const StatusChannel& channel : record.statuses)
      require(channel.values.size() == record.time.size(), "a status of another length");
  });
}

bool take_deck(const Scratch& folder, const std::string& bytes) {
  return accepts([&] {
    const Entry document = scenario_document(read_text_file(folder.write("input.atp", bytes)));
    const Scenario scenario = read_scenario(document);
    require(std::isfinite(scenario.run.end), "a run without an end");
  });
}

bool take_quantity(const Scratch& /*folder*/, const std::string& text) {
  const std::optional<Quantity> read = try_quantity(text);
  if (!read) return false;
  require(std::isfinite(read->value.real()) && std::isfinite(read->value.imag()), "no number");
  const Quantity again = parse_quantity(format_exactly(*read));
  require(again.value == read->value && again.dimension == read->dimension &&
              again.per_length == read->per_length,
          "it is not read back as it is written");
  return true;
}

std::string simulated(const Scratch& folder, const std::string& ending, const Changes& flags = {}) {
  Changes arguments{"simulate", project_file("scenarios/maninjau.yaml"),
                    "--set",    "local.rate=500 Hz",
                    "-o",       folder / ("seed." + ending)};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  require(command(arguments).status == 0, "a seed could not be made");
  return read_file(arguments[5]);
}

Seeds comtrade_seeds(const Scratch& folder) {
  Seeds all{R"(--- file type: CFG ---
Bay 7,Relay,1999
3,2A,1D
1,VA,A,,kV,0.01,0.5,12.5,-32767,32767,1500,1,S
2,IA,A,,A,2.5,0,,-32767,32767,400,5,P
1,Trip,,,0
50
2
4000,2
1000,3
02/03/2024,7:05:09.000250
02/03/2024,7:05:09.000500
ASCII
1
--- file type: DAT ASCII ---
1,0,10,-4,0
2,250,20,99999,1
3,1250,30,8,1
)"};
  for (const char* const format : {"ascii", "binary", "binary32", "float32"})
    all.push_back(simulated(folder, "cff", {"--data-format", format}));
  return all;
}

Seeds pl4_seeds(const Scratch& folder) {
  return {simulated(folder, "pl4"), R"(      Time    V-node    V-bran    I-bran
               BUS A     BUS A       FAR
                           FAR     TERRA
       0.0       1.5        7.       -2.
       .25       2.5        8.       -3.
    -9999.
)"};
}

Seeds csv_seeds(const Scratch& folder) {
  return {simulated(folder, "csv"),
          "Bay 7\r\n\r\nTime;\"VA [kV]\";local.ia\r\nms;;A\r\n0,5;1,25;\r\n# note\r\n1;2;-3e2\r\n",
          "X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-2e-3,1e-6\n0,1.5,2\n1,2.5,3\n",
          "# Zeit/ms U_L1_kV Vabc(1)\n0.5 1 2\n1.5 3 4\n2.5 5 6\n",
          "2024-03-01T12:00:00.25Z\t1\n2024-03-01T12:00:00.5Z\t2\n",
          R"(recorder,channel,frequency_hz,before_rms,before_deg,during_rms,during_deg
local,va,50,86602.5,0,31250.8,-12.4
)"};
}

Seeds deck_seeds(const Scratch& /*folder*/) {
  return {read_file(project_file("scenarios/deck/line_fault.atp"))};
}

Seeds quantity_seeds(const Scratch& /*folder*/) {
  return {"30km",      "1 µs",   "0,117 ohm/km", "(1.5+15j) Ω", "53 ohm at 86 deg",
          "-2.5e3 mi", "12.5 %", "100 ohm m",    "295000 km/s"};
}

}  // namespace

std::vector<FuzzTarget> fuzz_targets() {
  const auto of = [](const char* ending) {
    return [ending](const Scratch& folder, const std::string& bytes) {
      return take_record(folder, bytes, bytes.starts_with("PK\3\4") ? "zip" : ending);
    };
  };
  return {{"deck", take_deck, deck_seeds},
          {"comtrade", of("cff"), comtrade_seeds},
          {"pl4", of("pl4"), pl4_seeds},
          {"csv", of("csv"), csv_seeds},
          {"quantity", take_quantity, quantity_seeds}};
}

}  // namespace bewley::test
