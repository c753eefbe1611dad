#include "studies/store/folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/input/text.hpp"
#include "studies/results/features_file.hpp"
#include "studies/results/results_file.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view parts_name = "parts";
constexpr std::string_view lock_ending = ".bewley-lock";
constexpr std::string_view next_ending = ".bewley-next";
// This file says that the parts may replace the folder's results, so that --resume is enough.
const std::string overwrite_marker = "overwrite" + std::string(lock_ending);
// A longer run waits until its results are on the disk before it removes its parts. For a shorter
// run, waiting would cost more than running it again after a power cut.
constexpr std::chrono::seconds worth_waiting{10};

std::vector<fs::path> files_in(const fs::path& folder, std::string_view ending) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().native().ends_with(ending)) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

void move_file(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::rename(from, to, error);
  if (error) throw InputError(to.string() + ": cannot be written: " + error.message());
}

}  // namespace

std::vector<fs::path> parts_in(const fs::path& folder) {
  return files_in(folder / parts_name, journal_extension);
}

fs::path free_part(const fs::path& folder, const std::string& owner) {
  std::error_code ignored;
  for (int number = 1;; ++number) {
    fs::path path = folder / parts_name / fmt::format("{}.{}{}", owner, number, journal_extension);
    if (!fs::exists(path, ignored) && !fs::exists(waveforms_of_part(path), ignored)) return path;
  }
}

std::string shard_name(Share shard) {
  return fmt::format("shard-{}-of-{}", shard.index + 1, shard.count);
}

std::optional<std::string> mismatch(const JournalHeading& heading, const std::string& study) {
  const std::optional<std::string> key = first_difference(heading.study, study);
  return key ? std::optional("the study has changed in " + *key) : std::nullopt;
}

StudyFolder::StudyFolder(fs::path path, const Study& study, const FolderOptions& options)
    : path_(std::move(path)), study_(&study), resolved_(study.resolved()) {
  if (!options.overwrite && parts_in(path_).empty()) check_results();
  if (is_finished_) return;
  make_folder(path_ / parts_name);
  lock("study", options.shard.has_value());
  if (options.shard) lock(shard_name(*options.shard), false);
  is_alone_ = !options.shard;
  sort_parts(options);
  if (options.overwrite) {
    mark_overwrite();
  } else if (std::error_code ignored;
             earlier_.empty() || !fs::exists(path_ / parts_name / overwrite_marker, ignored)) {
    check_results();
  }
  for (const std::string_view name : {resolved_name, results_name, waveforms_name})
    const PendingFile trial(path_ / name);
}

StudyFolder::~StudyFolder() {
  if (!is_alone_ || !parts_in(path_).empty()) return;
  std::error_code ignored;
  for (const std::string_view ending : {next_ending, lock_ending}) {
    for (const fs::path& file : files_in(path_ / parts_name, ending)) fs::remove(file, ignored);
  }
  for (const fs::path& file : files_in(path_ / parts_name, ".part")) {  // Left by a killed run.
    if (file.filename().native().starts_with(".bewley-")) fs::remove(file, ignored);
  }
  locks_.clear();
  fs::remove(path_ / parts_name, ignored);
}

void StudyFolder::refuse(const std::string& cause) const {
  throw InputError(path_.string() + ": " + cause);
}

void StudyFolder::lock(const std::string& name, bool is_shared) {
  if (!locks_
           .emplace_back(path_ / parts_name / (name + std::string(lock_ending)),
                         RawFile::Mode::provide)
           .try_lock(is_shared))
    refuse("another run is writing there; wait for it, or name another folder with -o");
}

std::optional<std::string> StudyFolder::first_existing_output() const {
  std::vector<std::string> names;
  for (const std::string_view name :
       {results_name, waveforms_name, resolved_name, statistics_name, sensitivity_name, page_name})
    names.emplace_back(name);
  if (!study_->features.names().empty()) names.emplace_back(features_name);
  for (const Training& training : study_->trainings)
    names.push_back(training.name() + std::string(model_ending));
  std::error_code ignored;
  const auto found = std::ranges::find_if(
      names, [&](const std::string& name) { return fs::exists(path_ / name, ignored); });
  return found == names.end() ? std::nullopt : std::optional(*found);
}

void StudyFolder::check_results() {
  const std::optional<std::string> file = first_existing_output();
  if (!file) return;
  if (const auto key = difference_of_results()) {
    refuse(fmt::format("it holds {}; name another folder with -o, or add --overwrite",
                       key->empty()
                           ? *file + ", which this study would replace"
                           : "the results of a different study, which differs in " + *key));
  }
  if (*file == resolved_name) return;
  if (*file != results_name)
    refuse("it holds this study's " + *file +
           " without results.csv; add --overwrite to run it again");
  try {
    if (study_->keeps_waveforms) static_cast<void>(hdf5::Object::open_file(path_ / waveforms_name));
  } catch (const InputError& error) {
    throw InputError(error.place(), error.cause() + "; add --overwrite to run the study again");
  }
  if (std::error_code ignored;
      !study_->features.names().empty() && !fs::exists(path_ / features_name, ignored))
    refuse("it lacks this study's features.csv; add --overwrite to run the study again");
  is_finished_ = true;
}

void StudyFolder::mark_overwrite() const {
  const RawFile mark(path_ / parts_name / overwrite_marker, RawFile::Mode::provide);
}

// Returns an empty key if resolved.yaml cannot be read.
std::optional<std::string> StudyFolder::difference_of_results() const {
  try {
    return first_difference(read_text_file(path_ / resolved_name)->text, resolved_);
  } catch (const InputError&) {
    return "";
  }
}

// A shard handles only its own parts, because the other shards may be writing theirs.
void StudyFolder::sort_parts(const FolderOptions& options) {
  const std::string own = options.shard ? shard_name(*options.shard) + '.' : "";
  std::vector<fs::path> discarded;
  for (const fs::path& part : parts_in(path_)) {
    const bool is_own = part.filename().native().starts_with(own);
    std::optional<JournalHeading> heading;
    try {
      heading = Journal(part).heading();
    } catch (const InputError&) {
      if (std::error_code ignored; fs::exists(part, ignored)) throw;  // Or a shard has removed it.
    }
    const std::optional<std::string> cause = heading ? mismatch(*heading, resolved_) : std::nullopt;
    if (cause && !options.overwrite) {
      refuse(fmt::format(
          "it holds the cases of an unfinished run, but {}; undo that and add --resume, "
          "name another folder with -o, or add --overwrite to drop them",
          *cause));
    }
    if (cause || (is_own && (!heading || (options.overwrite && !options.resume)))) {
      discarded.push_back(part);
    } else if (is_own) {
      earlier_.push_back(part);
    }
  }
  if (!earlier_.empty() && !options.resume)
    refuse(
        "it holds the cases of an earlier run; add --resume to go on from them, or --overwrite to "
        "start again");
  for (const fs::path& part : discarded) remove_part(part);
}

// If the earlier study had no features, a features.csv here is the user's own file.
bool StudyFolder::had_features() const {
  try {
    return read_yaml_file(path_ / resolved_name).find("features") != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

// Files that were derived from the old results could be mistaken for new ones.
void StudyFolder::remove_stale_files() const {
  std::error_code ignored;
  for (const std::string_view name : {results_name, statistics_name, sensitivity_name, page_name})
    fs::remove(path_ / name, ignored);
  if (had_features()) fs::remove(path_ / features_name, ignored);
  if (!study_->keeps_waveforms) fs::remove(path_ / waveforms_name, ignored);
}

std::vector<fs::path> StudyFolder::commit(StudyPart& part, const TakeCase& take) {
  const auto next = [this](std::string_view name) {
    return path_ / parts_name / fmt::format("{}{}", name, next_ending);
  };
  PendingFile resolved(next("resolved"));
  PendingFile results(next("results"));
  const fs::path next_features = next("features");
  std::optional<PendingFile> features;
  if (!study_->features.names().empty())
    features.emplace(next_features).write(features_header(*study_, part.given_features()));
  resolved.write(resolved_);
  results.write(results_header(*study_, part.own_columns()));
  part.finish([&](const CaseResult& result) {
    results.write(results_text(*study_, result, part.own_columns()));
    if (features) features->write(features_text(*study_, part.given_features(), result));
    take(result);
  });
  resolved.commit();
  results.commit();
  if (features) features->commit();
  const bool waits = std::chrono::steady_clock::now() - opened_ > worth_waiting;
  for (const fs::path& file : {resolved.destination(), results.destination(), next_features,
                               waveforms_of_part(part.path())}) {
    if (std::error_code ignored; waits && fs::exists(file, ignored))
      RawFile(file, RawFile::Mode::read).sync();
  }
  mark_overwrite();
  remove_stale_files();
  std::vector<fs::path> written{path_ / results_name};
  if (study_->keeps_waveforms)
    move_file(waveforms_of_part(part.path()), written.emplace_back(path_ / waveforms_name));
  if (features) move_file(next_features, written.emplace_back(path_ / features_name));
  move_file(resolved.destination(), written.emplace_back(path_ / resolved_name));
  move_file(results.destination(), path_ / results_name);
  if (waits) RawFile(path_, RawFile::Mode::read).sync();
  remove_part(part.path());
  return written;
}

}  // namespace bewley
