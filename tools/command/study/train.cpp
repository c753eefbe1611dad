#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "reports/study/summary_tables.hpp"
#include "studies/results/results_file.hpp"
#include "studies/store/folder.hpp"
#include "studies/sweep/runner.hpp"
#include "studies/sweep/survey.hpp"
#include "studies/training/training.hpp"
#include "tools/command/study/progress.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

Entry settings_of(const TrainCommand& command) {
  Entry settings{Entry::Kind::map};
  for (const auto& [key, value] : command.settings) {
    if (value) settings.put(flag_entry(key, *value));
  }
  Entry inputs{Entry::Kind::list, "inputs"};
  for (const std::string& input : command.inputs)
    inputs.children.push_back(flag_entry("inputs", input));
  if (!inputs.children.empty()) settings.put(std::move(inputs));
  settings.put({Entry::Kind::map, "where", {}, parse_changes(command.conditions)});
  return settings;
}

std::shared_ptr<const SourceText> table_of(const TrainCommand& command, const Console& console) {
  const fs::path path = command.source;
  const std::string extension = extension_of(path);
  if (extension != ".yaml" && extension != ".yml") {
    if (!command.changes.empty()) throw InputError("bewley train: --set needs a study file to run");
    std::error_code ignored;
    return read_table_file(fs::is_directory(path, ignored) ? path / results_name : path);
  }
  Study study = read_study(read_yaml_file(path), parse_changes(command.changes));
  study.keeps_waveforms = false;
  study.require_locators();
  survey(study);
  ProgressBar bar(console, study.sweep.cases());
  std::vector<std::string> rows(study.sweep.cases());
  const std::vector<bool> none(rows.size());
  run_cases(study, Workload(study.sweep, {}, none), {}, [&](CaseResult& done) {
    rows[done.number] = results_text(study, done);
    bar.advance();
  });
  SourceText table{std::string(results_name), results_header(study)};
  for (const std::string& some : rows) table.text += some;
  return std::make_shared<const SourceText>(std::move(table));
}

}  // namespace

Exit TrainCommand::run(const Console& console) const {
  const Entry given = settings_of(*this);
  const Training training(Field(given, ""));
  std::optional<PendingFile> file;
  if (output) file.emplace(*output);
  const TrainedModel trained = training.run(table_of(*this, console));
  if (file) {
    file->write(trained.model.text());
    file->commit();
  }
  const ResultTable table = training_table({&trained, 1});
  console.out << (json ? to_json({&table, 1}) : table.render());
  console.err << (output ? "wrote " + *output : "nothing was saved; add -o MODEL.yaml") << '\n';
  return Exit::done;
}

}  // namespace bewley
