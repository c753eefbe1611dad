// The commands scan, line-constants and stray.

#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "reports/calculators/line_tables.hpp"
#include "reports/calculators/scan.hpp"
#include "reports/calculators/stray_tables.hpp"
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

}  // namespace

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
