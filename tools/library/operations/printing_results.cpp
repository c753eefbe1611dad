#include "tools/library/operations/printing_results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "reports/comparison/comparison_figures.hpp"
#include "reports/comparison/comparison_table.hpp"
#include "reports/figures/index_figure.hpp"
#include "reports/study/sensitivity.hpp"
#include "reports/tables/markup.hpp"
#include "simulation/readers/address.hpp"
#include "studies/results/results_file.hpp"
#include "studies/store/folder.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

enum class Kind { error, distribution, box, heat, sensitivity };

constexpr std::size_t bins_of_curve = 8;
constexpr std::size_t bins_of_table = 5;

fs::path folder_of(const fs::path& results) {
  std::error_code ignored;
  fs::path folder = fs::is_directory(results, ignored) ? results : results.parent_path();
  if (!names_results(results) || !fs::exists(folder / results_name, ignored) ||
      !fs::exists(folder / resolved_name, ignored)) {
    throw InputError(fmt::format("{}: it is not the folder of a finished study, with {} and {}",
                                 results.string(), results_name, resolved_name));
  }
  return folder;
}

// The flag `split` takes the place of the study's own `report.where.split`.
Study study_in(const fs::path& folder, const Field& settings) {
  Entry document = read_yaml_file(folder / resolved_name);
  if (const auto split = settings.find(split_key))
    assign_at(document, {"report", "where", split_key}, split->entry());
  Study study = read_study(std::move(document));
  if (study.locators.empty())
    throw InputError(folder.string() +
                     ": its study has no locators, so there is nothing to compare");
  return study;
}

StudyResults results_in(const fs::path& folder, const Study& study, std::string_view column) {
  StudyResults results(study, {column});
  read_results(folder / results_name, study, std::bind_front(&StudyResults::add, &results));
  return results;
}

// One table for each method, and for each combination of the listed keys that `where` leaves.
std::vector<ResultTable> index_tables(const fs::path& folder, const Study& study,
                                      const Field& settings) {
  if (study.document.find("sensitivity") == nullptr)
    throw InputError(folder.string() + R"(: its study has no "sensitivity", so it has no indices)");
  const Sensitivity sensitivity(study);
  const Comparison comparison(study, settings, bins_of_table);
  if (const auto of = settings.find("of");
      of && !equal_ignoring_case(of->text(), comparison.column()))
    of->refuse("the indices are those of a column of results.csv");
  if (const auto where = settings.find("where")) {
    for (const Field& condition : where->members()) {
      const auto is_listed = [&](const Axis& axis) {
        return axis.key() == condition.path() && !axis.is_random();
      };
      if (std::ranges::none_of(study.sweep.axes(), is_listed))
        condition.refuse("indices need all draws, so only a listed key can select them");
    }
  }
  const std::string_view column =
      settings.find("of") ? comparison.column() : sensitivity.columns().at(0);
  const StudyResults results = results_in(folder, study, column);
  std::vector<ResultTable> tables;
  for (const auto& [locator, name] : comparison.methods()) {
    for (std::size_t combination = 0; combination < study.sweep.combinations(); ++combination) {
      if (!comparison.filter().passes(combination)) continue;
      ResultTable& table =
          tables.emplace_back(sensitivity.table(results, column, locator, combination));
      table.title = title_in_words(study, table, name, combination);
    }
  }
  return tables;
}

std::vector<Figure> index_figures(const fs::path& folder, const Study& study,
                                  const Field& settings) {
  constexpr std::size_t most_panels = 6;
  std::vector<Figure> panels;
  double least = 0;
  double most = 0;
  for (const ResultTable& table : index_tables(folder, study, settings)) {
    if (table.rows.empty()) throw InputError("there are no indices to draw for " + table.title);
    for (Series& series : panels.emplace_back(index_figure(study, table)).series) {
      least = std::min(least, std::ranges::min(series.x));
      most = std::max(most, std::ranges::max(series.x));
      if (panels.size() > 1) series.name.clear();
    }
  }
  if (panels.size() > most_panels)
    throw InputError(
        fmt::format("that makes {} panels; choose some with methods or where", panels.size()));
  const double room = most > least ? (most - least) / 25 : 1;
  panels.back().x.least = least - room;
  panels.back().x.most = most + room;
  return panels;
}

void require_keys(const Comparison& comparison, std::size_t least, std::size_t most,
                  std::string_view need) {
  if (comparison.by().size() >= least && comparison.by().size() <= most) return;
  throw InputError(
      fmt::format("{}; the keys are {}", need, fmt::join(key_names(comparison.study()), ", ")));
}

std::vector<Figure> error_panels(Kind kind, const fs::path& folder, const Study& study,
                                 const Field& settings) {
  const Comparison comparison(study, settings, kind == Kind::error ? bins_of_curve : bins_of_table);
  if (kind == Kind::error)
    require_keys(comparison, 1, 1, "curves of the error need --by with one key");
  if (kind == Kind::box) require_keys(comparison, 0, 1, "a box plot takes at most one key in --by");
  if (kind == Kind::heat) require_keys(comparison, 2, 2, "a heat map needs --by with two keys");
  const Statistic statistic = Statistic::read(settings);
  const StudyResults results = results_in(folder, study, comparison.column());
  if (kind == Kind::heat) return heat_figures(comparison, results, statistic);
  std::vector<Figure> panels = kind == Kind::error ? curve_figures(comparison, results, statistic)
                               : kind == Kind::box ? box_figures(comparison, results)
                                                   : distribution_figures(comparison, results);
  const auto scale = settings.find("scale");
  choose_scale(panels[0], kind == Kind::distribution ? &Figure::x : &Figure::y,
               scale ? std::optional(scale->choice<bool>({{"log", true}, {"linear", false}}))
                     : std::nullopt);
  return panels;
}

// Without the flag, the number of keys tells the kind.
Kind kind_of_figure(const Field& settings) {
  if (const auto kind = settings.find("kind")) {
    return kind->choice<Kind>({{"error", Kind::error},
                               {"cdf", Kind::distribution},
                               {"box", Kind::box},
                               {"heat", Kind::heat},
                               {"sensitivity", Kind::sensitivity}});
  }
  const auto by = settings.find("by");
  return !by ? Kind::distribution : by->items().size() == 1 ? Kind::error : Kind::heat;
}

}  // namespace

bool names_results(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored) ||
         (path.filename() == results_name &&
          fs::exists(path.parent_path() / resolved_name, ignored));
}

void plot_results(const fs::path& results, const fs::path& output, const PrintSettings& settings) {
  const Field field = settings.field();
  const Kind kind = kind_of_figure(field);
  std::vector<std::string_view> flags{"methods", "split", "where", "of"};
  if (kind != Kind::distribution && kind != Kind::sensitivity)
    flags.insert(flags.end(), {"by", "bins"});
  if (kind == Kind::error || kind == Kind::heat) flags.emplace_back("statistic");
  if (kind != Kind::heat && kind != Kind::sensitivity) flags.emplace_back("scale");
  constexpr std::array names{"a curve of the error", "a cumulative distribution", "a box plot",
                             "a heat map", "a figure of indices"};
  settings.allow_for_figure(names.at(static_cast<std::size_t>(kind)), flags);
  const fs::path folder = folder_of(results);
  const Study study = study_in(folder, field);
  settings.draw(output, kind == Kind::sensitivity ? index_figures(folder, study, field)
                                                  : error_panels(kind, folder, study, field));
}

std::string tabulate_results(const fs::path& results, const std::optional<fs::path>& output,
                             const PrintSettings& settings) {
  const Field field = settings.field();
  const auto kind = field.find("kind");
  const bool is_of_indices = kind && kind->choice<bool>({{"error", false}, {"sensitivity", true}});
  std::vector<std::string_view> flags{"methods", "split", "where", "of"};
  if (!is_of_indices) flags.insert(flags.end(), {"by", "bins"});
  settings.allow(is_of_indices ? "a table of indices" : "a table of errors", flags);
  const std::string extension = output ? extension_of(*output) : "";
  if (output && extension != ".tex" && extension != ".md" && extension != ".csv")
    throw InputError(output->string() + ": a table's name must end in .tex, .md or .csv");
  const fs::path folder = folder_of(results);
  for (const std::string_view name :
       {results_name, features_name, statistics_name, sensitivity_name}) {
    if (std::error_code ignored; output && fs::equivalent(*output, folder / name, ignored))
      throw InputError(output->string() +
                       ": that is one of the study's own files; choose another name");
  }
  const Study study = study_in(folder, field);
  std::vector<ResultTable> tables;
  if (is_of_indices) {
    tables = index_tables(folder, study, field);
    for (ResultTable& table : tables) {
      if (extension != ".csv") name_factors_in_words(study, table);
    }
  } else {
    const Comparison comparison(study, field, bins_of_table);
    tables.push_back(comparison_table(comparison, results_in(folder, study, comparison.column())));
  }
  std::string text = extension == ".tex"   ? to_latex(tables)
                     : extension == ".md"  ? to_markdown(tables)
                     : extension == ".csv" ? to_csv(tables, tables.at(0).name)
                                           : render(tables);
  if (output) write_whole_file(*output, text);
  return text;
}

}  // namespace bewley
