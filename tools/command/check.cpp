#include <fmt/format.h>

#include <algorithm>

#include "models/column/divider.hpp"
#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "reports/study/report.hpp"
#include "simulation/engines/deck_scan.hpp"
#include "simulation/engines/listing.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/line_file.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "studies/definition/scoring.hpp"
#include "studies/protection/relay_network.hpp"
#include "studies/sweep/survey.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/disk_size.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

std::string check_study(Study study, const Console& console) {
  const Report report(study);
  const LateFaults late = survey(study);
  for (const std::string& note : check_estimate_tables(study)) console.err << note << '\n';
  if (late.are_all_late) {
    throw InputError(
        fmt::format("{}; no case has a fault in its record, so give the fault an earlier time, or "
                    "raise time.end and the end of the recorder's window",
                    fmt::join(late.notes, "\n")));
  }
  for (const std::string& note : late.notes) console.err << note << '\n';
  console.err << report.why_nothing_is_published();
  return fmt::format("a study of {} on {}, taking {}", counted(study.sweep.cases(), "case"),
                     counted(study.sweep.circuits(), "circuit"),
                     describe_size(study, study.sweep.cases()));
}

struct CheckedCircuit {
  std::size_t nodes = 0;
  std::string length = "for phasors";
};

CheckedCircuit check_circuit(Scenario scenario, const Console& console) {
  if (!scenario.protection.relays.empty()) static_cast<void>(RelayNetwork(scenario));
  CheckedCircuit checked;
  std::vector<std::string> notes;
  if (scenario.run.engine != Engine::phasor) {
    scenario.run.engine = Engine::nodal;  // IDA has the same circuit.
    Simulation simulation(scenario);
    for (const Recorder& recorder : scenario.recorders.all) simulation.attach(recorder);
    Run& run = simulation.begin();
    run.take_irregular_steps();
    if (!run.finished()) static_cast<void>(run.model());
    notes = simulation.log().notes;
    checked = {simulation.assembly().circuit.nodes.size(),
               counted(simulation.last_step(), "step") + " long"};
  } else if (const deck::Scan* const scan = scan_of(scenario)) {
    notes = run_scan(scenario, 1).warnings;
    checked.length = "scanned at " + counted(scan->frequencies.size(), "point");
  } else if (scenario.recorders.listing) {
    notes = run_listing(scenario, nullptr).log.notes;
  } else {
    FaultCalculation calculation(scenario.network, scenario.events);
    for (const Recorder& recorder : scenario.recorders.all) calculation.attach(recorder);
    calculation.solve();
    notes = calculation.notes();
    checked.nodes = calculation.assembly().circuit.nodes.size();
  }
  for (const std::string& note : notes) console.err << note << '\n';
  return checked;
}

// Primitives have no components to count, so their named nodes and their outputs are counted.
std::string check_case(const Scenario& scenario, const Console& console) {
  const auto [nodes, length] = check_circuit(scenario, console);
  if (const auto& primitives = scenario.network.primitives) {
    std::size_t outputs = 0;
    for (const Recorder& recorder : scenario.recorders.all) outputs += recorder.probes.size();
    return fmt::format("{} and {}, {}", counted(primitives->named_nodes.size(), "node"),
                       counted(outputs, "output"), length);
  }
  const Events& events = scenario.events;
  return fmt::format(
      "a {} of {} and {}, {}", scenario.run.engine == Engine::phasor ? "network" : "scenario",
      counted(events.part_of_fault(scenario.network, events.faults.size()), "component"),
      counted(nodes, "node"), length);
}

std::string check_program(const Entry& document, const Console& console) {
  const deck::ProgramOutput output = run_deck_program(document);
  for (const std::string& note : output.notes) console.err << note << '\n';
  const auto cards = static_cast<std::size_t>(std::ranges::count(output.punched, '\n'));
  return fmt::format("{}, which punches {}", output.name, counted(cards, "card"));
}

std::string check_scenario(Entry document, const Console& console) {
  embed_deck(document);
  const std::vector<bool> are_programs = find_programs(document);
  const std::size_t cases = are_programs.size();
  const bool is_timed = Field(document, "").find("time").has_value();
  std::vector<std::string> summaries;
  std::optional<InputError> refusals;
  for (std::size_t number = 1; number <= cases; ++number) {
    if (cases > 1) document.put(Entry::scalar("case", std::to_string(number)));
    try {
      summaries.push_back(
          are_programs[number - 1]
              ? check_program(document, console)
              : check_case(is_timed ? read_scenario(document) : read_untimed_scenario(document),
                           console));
    } catch (const InputError& error) {
      refusals = refusals
                     ? InputError(*refusals, fmt::format("{}\n{}", refusals->what(), error.what()))
                     : error;
    }
  }
  if (refusals) throw InputError(*refusals);
  return fmt::format("{}{}{}", has_deck(document) ? "a deck of " : "",
                     cases > 1 ? counted(cases, "case") + ": " : "", fmt::join(summaries, "; "));
}

std::string check_line(const LineData& line) {
  if (line.feeder) {
    return fmt::format("a feeder of {}, reaching {}",
                       counted(line.feeder->buses.size() - 1, "section"),
                       format_quantity(line.length, Dimension::length));
  }
  const std::optional<double> speed = line.wave_speed();
  return fmt::format(
      "a line of {}, with {}", format_quantity(line.length, Dimension::length),
      speed ? "waves at " + format_quantity(*speed, Dimension::speed) : "no wave speed");
}

std::string check_file(const std::filesystem::path& path, const std::vector<std::string>& changes,
                       const Console& console) {
  Entry document = scenario_document(read_text_file(path));
  if (is_study(document)) {
    return check_study(read_study(std::move(document), parse_changes(changes)), console);
  }
  const auto is_present = [&document](std::string_view key) {
    return document.find(key) != nullptr;
  };
  if (is_present("held_out_95")) {
    return "a model of " + counted(Anfis::read(Field(document, "")).rules.size(), "rule");
  }
  if (is_present("wires") || is_present("terminal")) {
    document = changed_by_path(std::move(document), changes);
    return is_present("wires")
               ? "a tower of " +
                     counted(Tower::read(Field(document, ""), usual_power_frequency).phases,
                             "phase")
               : "a column of " + counted(Divider::read(Field(document, "")).units, "unit");
  }
  if (is_scenario(document) ||
      (std::ranges::none_of(line_data_keys, is_present) && !is_present("sections")))
    return check_scenario(changed(std::move(document), changes), console);
  return check_line(read_line_file(changed_by_path(std::move(document), changes)));
}

}  // namespace

Exit CheckCommand::run(const Console& console) const {
  Exit status = Exit::done;
  for (const std::string& file : files) {
    try {
      const std::string summary = check_file(file, changes, console);
      console.out << file << ": ok: " << summary << '\n';
    } catch (const InputError& error) {
      console.err << error.what() << '\n';
      status = Exit::bad_input;
    }
  }
  return status;
}

}  // namespace bewley
