#include "simulation/import/import.hpp"

#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "simulation/cases/case_readers.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {

Exit ImportCommand::run(const Console& console) const {
  if (output && extension_of(*output) != ".yaml" && extension_of(*output) != ".yml")
    throw InputError(*output + ": a scenario's name must end in .yaml");
  PowerCase data = read_power_case(file);
  ImportOptions options;
  if (frequency) {
    const Entry entry = flag_entry("frequency", *frequency);
    options.frequency = Field(entry, entry.key).positive_in(Dimension::frequency);
  }
  if (has_machines) options.machines.resize(data.generators.size());
  if (dynamics) options.machines = read_dynamics(read_text_file(*dynamics), data);
  const ImportedCase imported = import_case(std::move(data), options);
  for (const std::string& note : imported.notes) console.err << file << ": " << note << '\n';
  if (output) {
    write_whole_file(*output, imported.scenario);
    console.err << "wrote " << *output << '\n';
  } else {
    console.out << imported.scenario;
  }
  return imported.is_solved ? Exit::done : Exit::no_answer;
}

}  // namespace bewley
