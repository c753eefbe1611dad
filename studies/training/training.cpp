#include "studies/training/training.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "records/input/quantity_table.hpp"

namespace bewley {
namespace {

struct Rows {
  std::vector<Example> examples;
  std::vector<double> locator_errors;
};

std::vector<std::string> target_names(const Field& settings) {
  if (const auto target = settings.find("target")) return {target->text()};
  return {"true_km", "distance_km"};
}

std::size_t column_of(const QuantityTable& table, const Field& name) {
  if (const auto column = table.find(name.text())) return *column;
  const std::vector<std::string_view> known(table.names().begin(), table.names().end());
  name.refuse("the table has no such column" + suggestion(name.text(), known));
}

// Names the model's target and inputs. Unless they are given, these are all differences of time.
Anfis choose_columns(const Field& settings, const QuantityTable& table) {
  Anfis model;
  for (const std::string& name : target_names(settings)) {
    if (const auto column = table.find(name); column && model.target.empty())
      model.target = table.names()[*column];
  }
  if (const auto given = settings.find("inputs")) {
    for (const Field& name : given->items()) {
      model.inputs.push_back({table.names()[column_of(table, name)]});
      if (model.inputs.back().name == model.target) name.refuse("that is the target");
    }
  } else {
    for (const std::string& name : table.names()) {
      if (name.starts_with("dt_")) model.inputs.push_back({name});
    }
  }
  if (model.inputs.empty())
    static_cast<void>(
        table.need("dt_voltage_s", "name the inputs, or run the study with the locator park"));
  return model;
}

bool is_wanted(QuantityTable& table, std::size_t row, const Field& condition) {
  const Entry key = Entry::scalar("", condition.path(), condition.entry().key_place);
  const std::size_t column = column_of(table, Field(key, "where"));
  return std::ranges::any_of(condition.items(), [&](const Field& item) {
    const std::optional<Quantity> wanted = try_quantity(item.text());
    if (!wanted) return equal_ignoring_case(item.text(), table.text(row, column));
    const std::optional<double> value = table.number(row, column);
    return value && std::abs(*value - wanted->value) <= 1e-9 * std::abs(*value);
  });
}

// A study has one row for each locator, but each case is counted only once.
Rows read_rows(QuantityTable& table, const Anfis& model, const std::optional<Field>& where) {
  Rows rows;
  std::set<std::string> cases;
  const std::optional<std::size_t> number = table.find("case");
  const std::optional<std::size_t> estimate =
      model.target == "true_km" ? table.find("estimate_km") : std::nullopt;
  std::vector<std::size_t> columns{table.need(model.target)};
  for (const Anfis::Input& input : model.inputs) columns.push_back(table.need(input.name));
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto holds = [&](const Field& condition) { return is_wanted(table, row, condition); };
    if (where && !std::ranges::all_of(where->members(), holds)) continue;
    std::vector<double> values;
    for (const std::size_t column : columns) {
      if (const std::optional<double> value = table.number(row, column)) values.push_back(*value);
    }
    if (values.size() < columns.size() ||
        (number && !cases.insert(table.text(row, *number)).second))
      continue;
    rows.examples.push_back({{values.begin() + 1, values.end()}, values[0]});
    if (const auto found = estimate ? table.number(row, *estimate) : std::nullopt)
      rows.locator_errors.push_back(std::abs(*found - values[0]));
  }
  return rows;
}

ErrorSummary summary_of(const std::vector<double>& errors) {
  return {std::reduce(errors.begin(), errors.end()) / static_cast<double>(errors.size()),
          std::ranges::max(errors)};
}

std::vector<double> errors_of(const Anfis& model, std::span<const Example> examples) {
  std::vector<double> errors;
  for (const auto& [values, target] : examples)
    errors.push_back(std::abs(model.predict(values) - target));
  return errors;
}

// Rows with one target are held out together, because a model memorises a place that it has seen.
std::vector<double> cross_validate(const Anfis& shape, std::span<const Example> examples,
                                   const Learning& learning, std::size_t folds) {
  std::set<double> distinct;
  for (const Example& example : examples) distinct.insert(example.target);
  const std::vector<double> targets(distinct.begin(), distinct.end());
  std::vector<double> errors;
  for (std::size_t fold = 0; fold < std::min(folds, targets.size()); ++fold) {
    std::vector<Example> seen;
    std::vector<Example> unseen;
    for (const Example& example : examples) {
      const auto rank = static_cast<std::size_t>(std::ranges::lower_bound(targets, example.target) -
                                                 targets.begin());
      (rank % folds == fold ? unseen : seen).push_back(example);
    }
    std::ranges::copy(errors_of(learn(shape, seen, learning), unseen), std::back_inserter(errors));
  }
  return errors;
}

void set_ranges(Anfis& model, std::span<const Example> examples, const Place& place) {
  const auto varies = [&examples](auto value_of) {
    return std::ranges::any_of(
        examples, [&](const Example& each) { return value_of(each) != value_of(examples[0]); });
  };
  if (!varies([](const Example& each) { return each.target; })) {
    throw InputError(
        place,
        fmt::format("training needs rows with different {}, and {} all the values", model.target,
                    examples.empty() ? "no row has" : "those here are alike that have"));
  }
  for (std::size_t k = 0; k < model.inputs.size(); ++k) {
    const auto input_of = [k](const Example& each) { return each.inputs[k]; };
    if (!varies(input_of))
      throw InputError(place, model.inputs[k].name + " is the same in every row");
    model.inputs[k].least = input_of(std::ranges::min(examples, {}, input_of));
    model.inputs[k].most = input_of(std::ranges::max(examples, {}, input_of));
  }
}

}  // namespace

Training::Training(const Field& settings, const Entry* tables)
    : settings_(settings.entry()), path_(settings.path()) {
  settings.allow({"name", "table", "test", "where", "inputs", "target", "functions", "epochs",
                  "smoothing", "folds", "published"});
  const auto read_count = [&settings](std::string_view key, int least, int most,
                                      std::size_t& count) {
    if (const auto given = settings.find(key))
      count = static_cast<std::size_t>(given->integer(least, most));
  };
  read_count("functions", 1, 100, learning_.functions);
  read_count("epochs", 1, 100'000, learning_.epochs);
  read_count("folds", 2, 1000, folds_);
  learning_.smoothing = settings.find_real("smoothing", Dimension::none, Sign::positive)
                            .value_or(learning_.smoothing);
  if (const auto name = settings.find("name")) {
    name_ = name->text();
    if (name_.find_first_of("/\\") != std::string::npos)
      name->refuse("it names a file, so it may have no slash");
  }
  if (const auto table = settings.find("table")) table_ = read_named_file(*table, tables);
  if (const auto test = settings.find("test")) test_ = read_named_file(*test, tables);
  if (const auto published = settings.find("published"))
    published_ = published->real(Dimension::length, Sign::not_negative) / 1e3;
}

TrainedModel Training::run(const std::shared_ptr<const SourceText>& results) const {
  const Field settings(settings_, path_);
  QuantityTable table(table_ ? table_ : results, target_names(settings));
  Anfis shape = choose_columns(settings, table);
  constexpr double most_consequents = 3000;  // An epoch's time grows with their cube.
  const auto inputs = static_cast<double>(shape.inputs.size());
  if (const double count =
          std::pow(static_cast<double>(learning_.functions), inputs) * (inputs + 1);
      count > most_consequents) {
    throw InputError(
        Place{table_ ? table_ : results},
        fmt::format("{} functions on {} inputs make {:g} consequents, and the limit is {}",
                    learning_.functions, inputs, count, most_consequents));
  }
  const Rows rows = read_rows(table, shape, settings.find("where"));
  set_ranges(shape, rows.examples, {table_ ? table_ : results});
  TrainedModel trained{name_, learn(shape, rows.examples, learning_), rows.examples.size()};
  trained.training = summary_of(errors_of(trained.model, rows.examples));
  trained.published = published_;

  const Learning plane{1};
  Rows tested = rows;
  if (test_) {
    QuantityTable other(test_, {shape.target});
    tested = read_rows(other, shape, settings.find("where"));
    if (tested.examples.empty()) settings["test"].refuse("no row of it has all the values");
  }
  std::vector<double> errors = test_ ? errors_of(trained.model, tested.examples)
                                     : cross_validate(shape, rows.examples, learning_, folds_);
  trained.held_out = summary_of(errors);
  trained.linear = summary_of(test_ ? errors_of(learn(shape, rows.examples, plane), tested.examples)
                                    : cross_validate(shape, rows.examples, plane, folds_));
  if (!tested.locator_errors.empty()) trained.locator = summary_of(tested.locator_errors);
  std::ranges::sort(errors);
  trained.model.held_out_95 = errors[std::min(errors.size() - 1, errors.size() * 95 / 100)];
  return trained;
}

}  // namespace bewley
