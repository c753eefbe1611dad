#include "records/files/phasor_record.hpp"
#include "reports/protection/fault_tables.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tools/command/arguments/list_flags.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {

Exit FaultsCommand::run(const Console& console) const {
  const Scenario read = read_scenario(changed(read_yaml_file(scenario), changes), Engine::phasor);
  std::optional<PendingFile> table_file;
  std::optional<PendingFile> phasor_file;
  if (output) table_file.emplace(*output);
  if (phasors) phasor_file.emplace(*phasors);
  FlagFields fields;
  const FaultResults results = calculate_faults(read, fields.faults(faults));
  if (phasor_file) {
    if (results.records.empty())
      throw InputError(
          "bewley faults: --phasors needs one fault only, and a recorder in the scenario");
    write_phasor_records(*phasor_file, results.records);
    phasor_file->close();
  }
  if (table_file) {
    table_file->write(to_csv(results.tables, "faults"));
    table_file->commit();
  }
  if (phasor_file) phasor_file->commit();
  for (const std::string& note : results.notes) console.err << note << '\n';
  console.out << (json ? to_json(results.tables) : render(results.tables));
  for (const std::optional<std::string>& path : {output, phasors}) {
    if (path) console.err << "wrote " << *path << '\n';
  }
  return Exit::done;
}

}  // namespace bewley
