#include "studies/definition/scoring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "records/base/strings.hpp"
#include "records/dataset/reader.hpp"
#include "studies/definition/estimate_table.hpp"

namespace bewley {
namespace {

void check_change(const Entry& change) {
  constexpr std::array<std::string_view, 9> allowed{
      "locators",    "features",       "locator_line",       "report", "published", "train",
      "splits.only", "sensitivity.of", "sensitivity.missing"};
  const auto is_within = [&change](std::string_view key) {
    return change.key == key || change.key.starts_with(std::string(key) + '.');
  };
  if (std::ranges::any_of(allowed, is_within)) return;
  throw InputError(change.key_place,
                   fmt::format("{} cannot be changed without simulating again; these can: {}",
                               change.key, fmt::join(allowed, ", ")));
}

// Leaves out what was made with the dataset, and what refers to the locators that it was made with.
void keep_cases(Entry& study) {
  for (const std::string_view key : {"locators", "features", "train", "compression"})
    study.erase(key);
  if (Entry* const report = study.find("report")) {
    for (const std::string_view key : {"claims", "note", "columns", "side_by_side", "waveforms"})
      report->erase(key);
  }
  if (!Field(study, "").find("splits")) study.put({Entry::Kind::map, "splits"});
  study.find("splits")->erase("only");
  study.put(Entry::scalar("waveforms", "false"));
}

// Whether the table's cases, less `shift`, all lie in one split.
bool is_of_one_split(const Study& study, const EstimateTable& table, std::size_t shift) {
  std::set<std::size_t> splits;
  std::size_t count = 0;
  for (std::size_t number = 0; number < study.sweep.cases(); ++number) {
    if (!table.has(number)) continue;
    if (number < shift) return false;
    splits.insert(study.splits.of(study.sweep, number - shift));
    ++count;
  }
  constexpr std::size_t beyond_chance = 30;
  return splits.size() == 1 && count >= beyond_chance;
}

}  // namespace

Study read_scoring(const std::filesystem::path& dataset, std::span<const Entry> changes,
                   std::span<const OwnFunction> functions) {
  std::ranges::for_each(changes, check_change);
  auto reader = std::make_shared<const DatasetReader>(dataset);
  Entry document = parse_yaml(source_text(dataset.string() + ":study", reader->study()));
  keep_cases(document);
  Study study = read_study(std::move(document), changes, built_in_methods(), functions);
  if (study.locators.empty() && study.features.names().empty())
    throw InputError(dataset.string() + ": name the locators to score, or the features to compute");
  if (reader->cases() != study.sweep.cases()) {
    throw InputError(fmt::format("{}: it has {}, but its study has {}", dataset.string(),
                                 counted(reader->cases(), "case"), study.sweep.cases()));
  }
  study.dataset = std::move(reader);
  return study;
}

std::vector<std::string> check_estimate_tables(const Study& study) {
  std::vector<std::string> notes;
  for (const StudyLocator& locator : study.locators) {
    if (!locator.table) continue;
    if (is_of_one_split(study, *locator.table, 1) && !is_of_one_split(study, *locator.table, 0)) {
      throw InputError(fmt::format(
          R"("{}" seems to number its cases from 1, but they count from 0; subtract 1 from each, and they all lie in one split)",
          locator.name));
    }
    std::size_t lacking = 0;
    for (std::size_t number = 0; number < study.sweep.cases(); ++number)
      lacking += study.is_reported(number) && !locator.table->has(number) ? 1U : 0U;
    if (lacking > 0) {
      notes.push_back(fmt::format(
          R"("{}" has no row for {}; a missing row counts as not located, so add --split test if it has only the test cases)",
          locator.name, counted(lacking, "case")));
    }
  }
  return notes;
}

}  // namespace bewley
