#include "tools/library/operations/studying.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "studies/definition/scoring.hpp"
#include "studies/sweep/survey.hpp"
#include "tools/library/operations/conclusion.hpp"
#include "tools/library/operations/disk_size.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// A study below both limits ends so soon that its size is not announced.
constexpr std::size_t many_cases = 1000;
constexpr double many_bytes = 100e6;

void announce(const Study& study, const fs::path& folder, std::size_t cases, std::size_t kept,
              std::ostream& err) {
  const double bytes = bytes_needed(study, cases);
  if (kept == 0 && study.sweep.cases() < many_cases && bytes < many_bytes) return;
  std::error_code error;
  const auto room = static_cast<double>(fs::space(folder, error).available);
  err << fmt::format("{}{} to run, taking {}", kept == 0 ? "" : counted(kept, "case") + " kept, ",
                     counted(cases, "case"), describe_size(study, cases));
  if (!error)
    err << fmt::format(
        room < bytes
            ? fmt::runtime("\nwarning: only {} is free, so the disk may fill; Ctrl-C stops it")
            : fmt::runtime("; {} is free"),
        format_bytes(room));
  err << '\n' << std::flush;
}

bool carry_out(const std::function<Study()>& read, const StudyRequest& request,
               const StudyListener& listener) {
  const fs::path& folder = request.folder;
  std::optional<Study> study;
  std::optional<Report> report;
  std::vector<std::string> notes;
  run_collectively(request.team, [&] {
    report.emplace(study.emplace(read()));
    notes = survey(*study).notes;
    std::ranges::copy(check_estimate_tables(*study), std::back_inserter(notes));
  });
  const bool is_first = request.team == nullptr || request.team->rank() == 0;
  if (is_first) {
    for (const std::string& note : notes) listener.notes << note << '\n';
  }
  StudyResults results = report.value().empty_results();
  std::size_t done = 0;
  std::size_t cases = 0;
  const auto begin = [&](const Workload& workload, std::size_t kept) {
    if (!is_first) return;
    cases = workload.cases();
    announce(*study, folder, request.team != nullptr ? study->sweep.cases() - kept : cases, kept,
             listener.notes);
    listener.progress(0, cases);
  };
  const auto advance = [&] {
    if (done < cases) listener.progress(++done, cases);
  };
  const StudyRun study_run =
      run_study(study.value(), folder, request.options, request.resources,
                {begin, advance, std::bind_front(&StudyResults::add, &results)}, request.team);
  listener.cases_are_stored();
  if (!is_first) return true;
  const std::optional<Share>& shard = request.options.shard;
  if (!shard) return conclude(study.value(), report.value(), results, folder, study_run, listener);
  for (const std::string& note : study_run.outcome.notes) listener.notes << note << '\n';
  listener.notes
      << (study_run.was_finished
              ? fmt::format("{} has the whole study's results already\n", folder.string())
              : fmt::format(
                    "shard {}/{} has its {} in {}; bewley merge joins the shards' folders\n",
                    shard->index + 1, shard->count, counted(study_run.cases, "case"),
                    folder.string()));
  return true;
}

}  // namespace

bool carry_out_study(Entry document, const StudyRequest& request, const StudyListener& listener) {
  const auto read = [&] {
    return read_study(std::move(document), parse_changes(request.changes), built_in_methods(),
                      request.functions);
  };
  return carry_out(read, request, listener);
}

fs::path dataset_at(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return path;
  if (fs::exists(path / waveforms_name, ignored)) return path / waveforms_name;
  throw InputError(
      fmt::format("{}: it has no {}; its study is not finished, or did not keep its waveforms",
                  path.string(), waveforms_name));
}

bool carry_out_scoring(const fs::path& dataset, const StudyRequest& request,
                       const StudyListener& listener) {
  const fs::path file = dataset_at(dataset);
  if (std::error_code ignored; fs::exists(request.folder / waveforms_name, ignored)) {
    throw InputError(request.folder.string() +
                     ": it holds a dataset, which the scores would replace; name another folder");
  }
  return carry_out(
      [&] { return read_scoring(file, parse_changes(request.changes), request.functions); },
      request, listener);
}

bool merge_shards(std::span<const fs::path> sources, const fs::path& folder, bool overwrite,
                  const StudyListener& listener) {
  Study study = study_of_parts(sources);
  const Report report(study);
  survey(study);
  StudyResults results = report.empty_results();
  const StudyRun study_run =
      merge_parts(study, sources, folder, overwrite, std::bind_front(&StudyResults::add, &results));
  return conclude(study, report, results, folder, study_run, listener);
}

}  // namespace bewley
