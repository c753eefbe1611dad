#include "studies/store/campaign.hpp"

#include <fmt/format.h>

#include <cmath>

#include <algorithm>
#include <set>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

void commit(const Study& study, StudyFolder& folder, StudyPart& part, const TakeCase& take,
            StudyRun& study_run) {
  std::vector<bool> is_empty = part.given_features();
  study_run.written = folder.commit(part, [&](const CaseResult& result) {
    for (std::size_t k = 0; k < result.features.size(); ++k)
      is_empty[k] = is_empty[k] && !std::isfinite(result.features[k].value_or(NAN));
    take(result);
  });
  const auto first = std::ranges::find(is_empty, true);
  if (first == is_empty.end()) return;
  study_run.outcome.notes.push_back(
      fmt::format("no case shows {}, such as {}; phasors need three phases and a whole cycle, and "
                  "arrivals need 100 kHz",
                  counted(static_cast<std::size_t>(std::ranges::count(is_empty, true)), "feature"),
                  study.features.names()[static_cast<std::size_t>(first - is_empty.begin())]));
}

std::vector<bool> cases_in(std::span<const fs::path> parts, const Study& study) {
  std::vector<bool> done(study.sweep.cases());
  for (const fs::path& part : parts) mark_cases(part, study, done);
  return done;
}

std::size_t count_of(const std::vector<bool>& done) {
  return static_cast<std::size_t>(std::count(done.begin(), done.end(), true));
}

// Gives all members the finished cases that the first one found; nothing if the study is finished.
std::optional<std::vector<bool>> broadcast_done_cases(Team* team,
                                                      std::optional<std::vector<bool>> done) {
  if (team == nullptr) return done;
  std::string marks = done ? std::string(done->begin(), done->end()) : "";
  marks = team->first_nonempty(std::move(marks));
  return marks.empty() ? std::nullopt
                       : std::optional(std::vector<bool>(marks.begin(), marks.end()));
}

void with_recovery_hint(const fs::path& folder, std::string_view remedy,
                        const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(error, fmt::format("{}\nthe cases so far are kept in {}; {}", error.what(),
                                        folder.string(), remedy));
  }
}

void adopt_others(StudyPart& part, const fs::path& folder) {
  for (const fs::path& other : parts_in(folder)) {
    if (other != part.path()) part.adopt(other, true);
  }
}

// The shards that lack cases, if the parts' names tell how the study was divided.
std::string unfinished_shards(std::span<const fs::path> parts, const Study& study,
                              const std::vector<bool>& done) {
  std::set<std::size_t> counts;
  for (const fs::path& part : parts) {
    const std::string name = part.stem().stem();
    const std::vector<std::string_view> words = split(name, '-');
    if (const auto count =
            words[0] == "shard" ? try_whole_number(words.back(), 1, 1'000'000) : std::nullopt)
      counts.insert(static_cast<std::size_t>(*count));
  }
  if (counts.empty()) return "";
  const std::size_t count = *counts.begin();
  std::vector<std::size_t> shards;
  for (std::size_t index = 0; index < count; ++index) {
    if (Workload(study.sweep, {index, count}, done).cases() > 0) shards.push_back(index + 1);
  }
  return fmt::format(" (of --shard {}/{})", fmt::join(shards, fmt::format("/{}, ", count)), count);
}

void refuse_if_lacking(std::span<const fs::path> parts, const Study& study,
                       const std::vector<bool>& done, const fs::path& folder) {
  const std::size_t lacking = done.size() - count_of(done);
  if (lacking == 0) return;
  throw InputError(fmt::format(
      "{}: {} of the {} cases are missing{}; run those shards with --resume, and merge again",
      folder.string(), lacking, done.size(), unfinished_shards(parts, study, done)));
}

}  // namespace

void run_collectively(Team* team, const std::function<void()>& work) {
  if (team == nullptr) return work();
  std::string refusal;
  try {
    work();
  } catch (const InputError& error) {
    refusal = error.what();
  }
  refusal = team->first_nonempty(std::move(refusal));
  if (!refusal.empty()) throw InputError(refusal);
}

StudyRun run_study(const Study& study, const fs::path& folder, const FolderOptions& options,
                   const Resources& resources, const StudyCallbacks& callbacks, Team* team) {
  const Share share =
      team != nullptr ? Share{team->rank(), team->size()} : options.shard.value_or(Share{});
  std::optional<StudyFolder> output;
  std::optional<std::vector<bool>> done;
  run_collectively(team, [&] {
    if (team != nullptr && team->rank() > 0) return;
    if (std::error_code ignored; options.overwrite || !fs::exists(folder / results_name, ignored))
      study.require_locators();
    if (!output.emplace(folder, study, options).is_finished())
      done = cases_in(output->earlier_parts(), study);
  });
  done = broadcast_done_cases(team, std::move(done));
  if (!done) return {true, study.sweep.cases()};
  study.require_locators();

  const Workload workload(study.sweep, share, *done);
  StudyRun study_run{false, options.shard ? workload.all_cases() : study.sweep.cases()};
  std::optional<StudyPart> part;
  const auto run = [&](const Workload& some) {
    return run_cases(study, some, resources, [&](CaseResult& finished) {
      part.value().add(finished);
      ++study_run.cases_run;
      callbacks.advance();
    });
  };
  with_recovery_hint(folder, "add --resume to go on", [&] {
    run_collectively(team, [&] {
      callbacks.begin(workload, count_of(*done));
      if (options.shard && workload.cases() == 0 && !output->earlier_parts().empty()) return;
      part.emplace(
          free_part(folder, options.shard ? shard_name(share) : fmt::format("run-{}", share.index)),
          study);
      study_run.outcome = run(workload);
      if (!output || options.shard) part.reset();  // Other machines see only a closed file.
    });
    if (!part || !output) return;
    adopt_others(*part, folder);
    const std::vector<bool> held = part->cases();  // After a power cut, some may be damaged.
    run(Workload(study.sweep, {}, held));
    commit(study, *output, *part, callbacks.take, study_run);
  });
  return study_run;
}

Study study_of_parts(std::span<const fs::path> sources) {
  std::optional<SourceText> study;
  for (const fs::path& source : sources) {
    const std::vector<fs::path> parts = parts_in(source);
    std::error_code ignored;
    if (parts.empty()) {
      throw InputError(
          source.string() +
          (fs::exists(source / results_name, ignored)
               ? ": its study is finished, so it holds no shards"
           : fs::is_directory(source, ignored)
               ? ": it holds no shards; name the folder that bewley study --shard was given"
               : ": there is no such folder"));
    }
    for (const fs::path& part : parts) {
      const std::optional<JournalHeading> heading = Journal(part).heading();
      if (!heading) continue;
      if (!study) study = {part.string(), heading->study};
      if (const auto cause = mismatch(*heading, study->text))
        throw InputError(fmt::format("{}: its cases do not go with those of {}: {}", part.string(),
                                     study->name, *cause));
    }
  }
  if (!study) throw InputError(sources[0].string() + ": no shard there has begun");
  return read_study(parse_yaml(std::make_shared<const SourceText>(*study)));
}

StudyRun merge_parts(const Study& study, std::span<const fs::path> sources, const fs::path& folder,
                     bool overwrite, const TakeCase& take) {
  std::vector<fs::path> parts = parts_in(folder);
  std::erase_if(parts, [resolved = study.resolved()](const fs::path& part) {
    const std::optional<JournalHeading> heading = Journal(part).heading();
    return !heading || mismatch(*heading, resolved);
  });
  std::vector<fs::path> foreign;
  for (const fs::path& source : sources) {
    if (std::error_code ignored; !fs::equivalent(source, folder, ignored))
      std::ranges::copy(parts_in(source), std::back_inserter(foreign));
  }
  parts.insert(parts.end(), foreign.begin(), foreign.end());
  refuse_if_lacking(parts, study, cases_in(parts, study), sources[0]);
  StudyFolder output(folder, study, {true, overwrite});
  StudyRun study_run{output.is_finished(), study.sweep.cases()};
  if (output.is_finished()) return study_run;
  with_recovery_hint(folder, "bewley study with --resume and that folder does the rest too", [&] {
    StudyPart part(free_part(folder, "merge"), study);
    adopt_others(part, folder);
    for (const fs::path& other : foreign) part.adopt(other, false);
    if (const std::size_t held = count_of(part.cases()); held < study_run.cases)
      throw InputError(fmt::format("{}: the waveforms of {} are damaged", sources[0].string(),
                                   counted(study_run.cases - held, "case")));
    commit(study, output, part, take, study_run);
  });
  return study_run;
}

}  // namespace bewley
