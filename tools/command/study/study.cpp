#include "tools/command/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "records/base/strings.hpp"
#include "studies/sweep/survey.hpp"
#include "tools/command/changes.hpp"
#include "tools/command/record/record_flags.hpp"
#include "tools/command/study/conclusion.hpp"
#include "tools/command/study/disk_size.hpp"
#include "tools/command/study/progress.hpp"
#include "tools/command/study/ranks.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// Below both, a study is over before its size could be read.
constexpr std::size_t many_cases = 1000;
constexpr double many_bytes = 100e6;

// A file called study.yaml goes by its folder's name.
fs::path default_folder(const fs::path& study) {
  const fs::path parent = fs::absolute(study).lexically_normal().parent_path().filename();
  return "results" / (study.stem() == "study" && !parent.empty() ? parent : study.stem());
}

// Shard 0 is shard N, so that a job array may count from 0 or from 1.
Share read_shard(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, '/');
  const auto count = parts.size() == 2 ? try_whole_number(parts[1], 1, 1'000'000) : std::nullopt;
  const auto index = count ? try_whole_number(parts[0], 0, *count) : std::nullopt;
  if (!count || !index) {
    const Entry flag = flag_entry("shard", text);
    Field(flag, "shard").refuse("it must be I/N, as in 2/8, with I from 1 to N or from 0 to N - 1");
  }
  return {static_cast<std::size_t>((*index + *count - 1) % *count),
          static_cast<std::size_t>(*count)};
}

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

Exit run_as(const StudyCommand& command, Entry document, std::unique_ptr<Team>& team,
            const Console& console) {
  const fs::path folder =
      command.folder ? fs::path(*command.folder) : default_folder(command.study);
  const Intent intent{command.resume, command.overwrite,
                      command.shard ? std::optional(read_shard(*command.shard)) : std::nullopt};
  std::optional<Study> study;
  std::optional<Report> report;
  LateFaults late;
  together(team.get(), [&] {
    report.emplace(study.emplace(read_study(std::move(document), parse_changes(command.changes))));
    late = survey(*study);
  });
  Resources resources{command.threads, command.lanes};
  if (team && !resources.threads)
    resources.threads = std::clamp<std::size_t>(
        std::thread::hardware_concurrency() / team->neighbours(), 1, usable_cores());
  const bool is_first = !team || team->rank() == 0;
  if (is_first) {
    for (const std::string& note : late.notes) console.err << note << '\n';
  }
  std::optional<ProgressBar> bar;
  const auto begin = [&](const Workload& workload, std::size_t kept) {
    if (!is_first) return;
    announce(*study, folder, team ? study->sweep.cases() - kept : workload.cases(), kept,
             console.err);
    bar.emplace(console, workload.cases());
    if (console.farewell != nullptr)
      *console.farewell = "\nstopped; the cases so far are kept, and --resume goes on from them\n";
  };
  const Campaign campaign = run_study(study.value(), folder, intent, resources,
                                      {begin,
                                       [&bar] {
                                         if (bar) bar->advance();
                                       }},
                                      team.get());
  if (console.farewell != nullptr) *console.farewell = nullptr;
  bar.reset();
  team.reset();
  if (!is_first) return Exit::done;
  if (!intent.shard) return conclude(study.value(), report.value(), folder, campaign, console);
  for (const std::string& note : campaign.outcome.notes) console.err << note << '\n';
  console.err << (campaign.was_finished
                      ? fmt::format("{} has the whole study's results already\n", folder.string())
                      : fmt::format(
                            "shard {} has its {} in {}; bewley merge joins the shards' folders\n",
                            *command.shard, counted(campaign.cases, "case"), folder.string()));
  return Exit::done;
}

}  // namespace

Exit run_alone(const StudyCommand& command, Entry document, const Console& console) {
  std::unique_ptr<Team> nobody;
  return run_as(command, std::move(document), nobody, console);
}

Exit StudyCommand::run(const Console& console) const {
  Entry document = read_yaml_file(study);
  if (document.find("relays") != nullptr && !is_study(document))
    return RelayCommand{{study}, changes, folder.value_or(default_folder(study))}.run(console);
  std::unique_ptr<Team> team = shard ? nullptr : join_ranks();
  const bool is_first = !team || team->rank() == 0;
  try {
    return run_as(*this, std::move(document), team, console);
  } catch (const InputError& error) {
    if (!team) throw;
    // Every rank has the same refusal. It is printed before any leaves, which would end them all.
    if (is_first) console.err << error.what() << '\n' << std::flush;
    return Exit::bad_input;
  }
}

Exit MergeCommand::run(const Console& console) const {
  const std::vector<fs::path> sources(folders.begin(), folders.end());
  Study study = study_of_parts(sources);
  const Report report(study);
  survey(study);
  const fs::path folder = output.value_or(folders[0]);
  return conclude(study, report, folder, merge_parts(study, sources, folder, overwrite), console);
}

}  // namespace bewley
