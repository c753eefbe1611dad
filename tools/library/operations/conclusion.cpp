#include "tools/library/operations/conclusion.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "records/dataset/reader.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/text.hpp"
#include "reports/pages/study_page.hpp"
#include "reports/study/summary_tables.hpp"
#include "studies/results/results_file.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

class DerivedFiles {
 public:
  DerivedFiles(fs::path folder, const StudyRun& study_run)
      : folder_(std::move(folder)), may_replace_(!study_run.was_finished) {
    for (const fs::path& path : study_run.written) written.push_back(path.string());
  }

  void save(std::string_view name, const std::string& text) {
    const fs::path path = folder_ / name;
    if (std::error_code ignored; !may_replace_ && fs::exists(path, ignored)) {
      if (read_bytes(path) != text)
        notes.push_back(path.string() +
                        " is kept, though it would now differ; remove it for a new one");
      return;
    }
    write_whole_file(path, text);
    written.push_back(path.string());
  }

  std::vector<std::string> written;
  std::vector<std::string> notes;

 private:
  fs::path folder_;
  bool may_replace_;
};

void save_statistics(const Study& study, const Report& report, const StudyResults& results,
                     DerivedFiles& files) {
  if (study.locators.empty()) return;
  const ResultTable statistics = statistics_table(study, results, report.bins());
  files.save(statistics_name, to_csv({&statistics, 1}, statistics.name));
}

std::vector<ResultTable> train(const Study& study, const fs::path& folder, DerivedFiles& files,
                               std::ostream& out) {
  if (study.trainings.empty()) return {};
  const auto table = read_table_file(folder / results_name);
  std::vector<TrainedModel> models;
  for (const Training& training : study.trainings) {
    const TrainedModel& trained = models.emplace_back(training.run(table));
    files.save(trained.name + std::string(model_ending), trained.model.text());
  }
  out << '\n' << training_table(models).render();
  return {training_table(models)};
}

}  // namespace

bool conclude(const Study& study, const Report& report, StudyResults& results,
              const fs::path& folder, const StudyRun& study_run, const StudyListener& listener) {
  if (study_run.was_finished)
    read_results(folder / results_name, study, std::bind_front(&StudyResults::add, &results));
  DerivedFiles files(folder, study_run);
  std::exception_ptr refusal;  // Thrown later, after the user is told that the cases are saved.
  try {
    listener.tables << report.render(results);
    std::vector<ResultTable> indices;
    if (const std::optional<Sensitivity>& sensitivity = report.sensitivity()) {
      indices = sensitivity->tables(results);
      listener.tables << (study.locators.empty() ? "" : "\n") << render(indices);
      files.save(sensitivity_name, to_csv(indices, "sensitivity"));
    }
    save_statistics(study, report, results, files);
    const std::vector<ResultTable> models = train(study, folder, files, listener.tables);
    const fs::path name = fs::absolute(folder / "").lexically_normal().parent_path().filename();
    files.save(page_name, study_page(name, study, report, results, indices, models));
  } catch (const InputError&) {
    refusal = std::current_exception();
  }
  listener.tables.flush();
  for (const std::string& note : study_run.outcome.notes) listener.notes << note << '\n';
  for (const std::string& note : files.notes) listener.notes << note << '\n';
  std::string summary = counted(study_run.cases, "case");
  if (study_run.was_finished) {
    summary = fmt::format("{} has these {} already, so none was run; --overwrite runs them again",
                          folder.string(), summary);
  } else if (study.dataset) {
    summary += " in " + study.dataset->path().string();
  } else if (study_run.cases_run == study_run.cases) {
    summary += " from " + counted(study_run.outcome.simulations, "simulation");
  }
  listener.notes << summary
                 << (files.written.empty()
                         ? ""
                         : fmt::format("; wrote {}", fmt::join(files.written, ", ")))
                 << '\n';
  if (refusal) std::rethrow_exception(refusal);
  const auto& [count, first, reason] = results.failures();
  if (count == 0) return true;
  listener.notes << fmt::format("{} of them failed; the first is case {}:\n{}\n", count, first,
                                reason);
  return false;
}

}  // namespace bewley
