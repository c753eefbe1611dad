// The commands flow, scan, line-constants and stray.

#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "reports/calculators/flow_tables.hpp"
#include "reports/calculators/line_tables.hpp"
#include "reports/calculators/scan.hpp"
#include "reports/calculators/stray_tables.hpp"
#include "simulation/cases/case_flow.hpp"
#include "simulation/cases/case_readers.hpp"
#include "simulation/flow/flow_problem.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tools/command/arguments/list_flags.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

Entry read_changed(const Calculation& command) {
  Entry document = scenario_document(read_text_file(command.file));
  if (is_scenario(document)) return changed(std::move(document), command.changes);
  return changed_by_path(std::move(document), command.changes);
}

// The first table goes to the file that was named, and the others beside it.
void save(const Calculation& command, std::span<const ResultTable> tables, const Console& console) {
  if (!command.output) return;
  const std::filesystem::path named(*command.output);
  if (extension_of(named) != ".csv")
    throw InputError(*command.output + ": these tables are saved as .csv");
  for (const ResultTable& table : tables) {
    std::filesystem::path path = named;
    if (&table != tables.data()) path.replace_extension(table.name + ".csv");
    write_whole_file(path, to_csv(tables, table.name));
    console.err << "wrote " << path.string() << '\n';
  }
}

FlowResults solve_flow_of(const FlowCommand& command, const Console& console) {
  if (is_power_case(command.file)) {
    if (!command.changes.empty())
      throw InputError("bewley flow: --set changes a scenario; import the case first");
    const PowerCase data = read_power_case(command.file);
    for (const std::string& warning : data.warnings)
      console.err << data.place.label(warning) << '\n';
    return flow_results(data, command.has_limits);
  }
  Entry document = read_changed(command);
  if (has_deck(document))
    throw InputError(
        command.file +
        ": an ATP deck has no buses for a load flow; bewley simulate gives its steady state");
  if (command.has_limits)
    assign_at(document, {"load_flow", "limits"}, flag_entry("limits", "true"));
  Scenario scenario = read_untimed_scenario(document);
  if (!scenario.network.frequency) Field(document, "").lacks(R"(a "frequency" for a load flow)");
  return flow_results(std::move(scenario.network));
}

}  // namespace

Exit FlowCommand::run(const Console& console) const {
  try {
    const FlowResults results = solve_flow_of(*this, console);
    for (const std::string& note : results.notes) console.err << note << '\n';
    const std::vector<ResultTable> tables = flow_tables(results);
    save(*this, tables, console);
    console.out << (json ? to_json(tables) : render(tables));
    return Exit::done;
  } catch (const NoLoadFlow& error) {
    console.err << error.what() << '\n';
    return Exit::no_answer;
  }
}

Exit ScanCommand::run(const Console& console) const {
  const Entry document = read_changed(*this);
  Entry flags{Entry::Kind::map};
  for (const auto& [key, value] : settings) {
    if (value) flags.put(flag_entry(key, *value));
  }
  std::vector<ResultTable> tables = scan(read_untimed_scenario(document), Field(flags, ""));
  save(*this, std::span(tables).first(1), console);
  if (!json && !settings.at("points")) {  // Five points per decade are enough to read.
    constexpr std::size_t every = 20;
    std::size_t number = 0;
    std::erase_if(tables[0].rows, [&number](const auto&) { return number++ % every != 0; });
  }
  console.out << (json ? to_json(tables) : render(tables));
  return Exit::done;
}

Exit LineConstantsCommand::run(const Console& console) const {
  const Entry document = read_changed(*this);
  FlagFields fields;
  const auto flag = [&fields](const std::string& name, const std::optional<std::string>& value) {
    return value ? std::optional(fields.list(name, {*value})[0]) : std::nullopt;
  };
  const std::vector<ResultTable> tables =
      line_tables(find_tower(document, flag("line", line)), fields.list("frequency", frequencies),
                  flag("per", unit));
  save(*this, tables, console);
  console.out << (json ? to_json(tables) : render(tables));
  return Exit::done;
}

Exit StrayCommand::run(const Console& console) const {
  const Entry document = read_changed(*this);
  const std::vector<ResultTable> tables = stray_tables(Divider::read(Field(document, "")));
  save(*this, tables, console);
  console.out << (json ? to_json(tables) : render(tables));
  return Exit::done;
}

}  // namespace bewley
