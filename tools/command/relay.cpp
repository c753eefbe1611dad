#include <list>
#include <set>

#include "records/system/pending_file.hpp"
#include "reports/pages/relay_page.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tools/command/arguments/list_flags.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

void save(const fs::path& folder, std::span<const ResultTable> tables, const Console& console) {
  make_folder(folder);
  std::set<std::string> names;
  std::list<PendingFile> files;
  for (const ResultTable& table : tables) {
    if (names.insert(table.name).second)
      files.emplace_back(folder / (table.name + ".csv")).write(to_csv(tables, table.name));
  }
  for (PendingFile& file : files) file.close();
  for (PendingFile& file : files) {
    file.commit();
    console.err << "wrote " << file.destination().string() << '\n';
  }
}

}  // namespace

Exit RelayCommand::run(const Console& console) const {
  std::list<RelayNetwork> read;
  std::vector<NamedNetwork> named;
  for (const std::string& file : networks) {
    read.emplace_back(read_scenario(changed(read_yaml_file(file), changes), Engine::phasor));
    const bool have_one_stem =
        networks.size() == 2 && fs::path(networks[0]).stem() == fs::path(networks[1]).stem();
    named.push_back({have_one_stem ? file : fs::path(file).stem().string(), &read.back()});
    const Scenario& scenario = read.back().scenario();
    for (const std::string& note : FaultCalculation(scenario.network, {}).notes())
      console.err << note << '\n';
  }
  FlagFields fields;
  std::vector<Reference> chosen;
  for (const Field& relay : fields.list("relay", relays)) chosen.push_back(relay.reference());
  const std::vector<ResultTable> tables = relay_tables(named, chosen, fields.faults(faults));
  if (folder) save(*folder, tables, console);
  if (folder || report) {
    const fs::path page = report ? fs::path(*report) : fs::path(folder.value()) / "report.html";
    write_whole_file(page, relay_page(named, chosen, tables));
    console.err << "wrote " << page.string() << '\n';
  }
  console.out << (json ? to_json(tables) : render(tables));
  return Exit::done;
}

}  // namespace bewley
