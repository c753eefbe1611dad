#include <algorithm>
#include <thread>

#include "records/base/strings.hpp"
#include "tools/command/study/progress.hpp"
#include "tools/command/study/ranks.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/studying.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// A file called study.yaml takes the name of its folder.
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

Exit with_progress(const Console& console, const std::function<void()>& cases_are_stored,
                   const std::function<bool(const StudyListener&)>& run) {
  std::optional<ProgressBar> bar;
  const auto set_stop_message = [&console](const char* text) {
    if (console.stop_message != nullptr) *console.stop_message = text;
  };
  const auto progress = [&](std::size_t /*done*/, std::size_t cases) {
    if (bar) return bar->advance();
    bar.emplace(console, cases);
    set_stop_message("\nstopped; the cases so far are kept, and --resume goes on from them\n");
  };
  const auto finish = [&] {
    set_stop_message(nullptr);
    bar.reset();
    cases_are_stored();
  };
  return run({console.out, console.err, progress, finish}) ? Exit::done : Exit::no_answer;
}

Exit run_as(const StudyCommand& command, Entry document, std::unique_ptr<Team>& team,
            const Console& console) {
  StudyRequest request{command.folder ? fs::path(*command.folder) : default_folder(command.study),
                       command.changes,
                       {command.threads, command.lanes},
                       {command.resume, command.overwrite},
                       team.get()};
  if (command.shard) request.options.shard = read_shard(*command.shard);
  if (team && !command.threads)
    request.resources.threads = std::clamp<std::size_t>(
        std::thread::hardware_concurrency() / team->neighbours(), 1, usable_cores());
  return with_progress(
      console, [&team] { team.reset(); },
      [&](const StudyListener& listener) {
        return carry_out_study(std::move(document), request, listener);
      });
}

// Each item is quoted, since a file's name may hold any character.
void add_list_change(const std::string& key, const std::vector<std::string>& items,
                     std::vector<std::string>& changes) {
  if (items.empty()) return;
  Entry list{Entry::Kind::list};
  for (const std::string& item : items) list.children.push_back(Entry::scalar("", item));
  changes.push_back(key + '=' + to_inline_yaml(list));
}

}  // namespace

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
    // All ranks have this error. It is printed first, because one rank's exit ends all ranks.
    if (is_first) console.err << error.what() << '\n' << std::flush;
    return Exit::bad_input;
  }
}

Exit ScoreCommand::run(const Console& console) const {
  StudyRequest request{folder ? fs::path(*folder) : dataset_at(dataset).parent_path() / "scores",
                       {},
                       {threads},
                       {resume, overwrite}};
  add_list_change("locators", locators, request.changes);
  add_list_change("splits.only", splits, request.changes);
  add_list_change("features", features, request.changes);
  request.changes.insert(request.changes.end(), changes.begin(), changes.end());
  return with_progress(
      console, [] {}, std::bind_front(carry_out_scoring, dataset, request));
}

Exit MergeCommand::run(const Console& console) const {
  const std::vector<fs::path> sources(folders.begin(), folders.end());
  return merge_shards(sources, output.value_or(folders[0]), overwrite, {console.out, console.err})
             ? Exit::done
             : Exit::no_answer;
}

}  // namespace bewley
