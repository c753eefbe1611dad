#include "studies/definition/estimate_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "records/base/constants.hpp"
#include "records/base/random.hpp"
#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "records/input/quantity_table.hpp"

namespace bewley {
namespace {

// How MATLAB, R, Python and spreadsheets write that there is no value.
bool is_missing(std::string_view text) {
  constexpr std::array<std::string_view, 10> marks{"",   "inf", "-inf", "-",    "nan",
                                                   "na", "n/a", "none", "null", "#n/a"};
  return std::ranges::count(marks, lower_case(text)) > 0;
}

std::optional<double> metres_in(const Field& item, Sign sign) {
  if (is_missing(item.entry().text) && item.entry().children.empty()) return std::nullopt;
  return item.real(Dimension::none, sign) * kilometre;
}

}  // namespace

std::optional<std::string> EstimateTable::add(std::optional<double> number, const Row& row) {
  const auto count = static_cast<double>(rows_.size());
  if (!number || !(*number >= 0 && *number < count) || *number != std::floor(*number)) {
    return fmt::format("the cases are the whole numbers from 0 to {}{}", rows_.size() - 1,
                       number == count ? "; they do not count from 1" : "");
  }
  std::optional<Row>& own = rows_[static_cast<std::size_t>(*number)];
  if (own) return "that case has an estimate already";
  own = row;
  return std::nullopt;
}

EstimateTable EstimateTable::from_file(const Field& name, std::size_t cases) {
  QuantityTable table(read_named_file(name), {"case", "estimate_km"});
  const std::size_t numbers = table.need("case");
  const std::size_t estimates =
      table.find("estimate") ? table.need("estimate") : table.need("estimate_km");
  const std::optional<std::size_t> uncertainties = table.find("uncertainty");
  EstimateTable made(cases);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto length = [&](std::optional<std::size_t> column, Sign sign) -> std::optional<double> {
      if (!column || is_missing(table.text(row, *column))) return std::nullopt;
      return table.real(row, *column, Dimension::length, sign);
    };
    if (const auto objection =
            made.add(table.number(row, numbers),
                     {length(estimates, Sign::any), length(uncertainties, Sign::not_negative)}))
      table.refuse(row, numbers, *objection);
  }
  return made;
}

EstimateTable EstimateTable::from_lists(const Field& lists, std::size_t cases) {
  const std::vector<Field> numbers = lists["case"].items();
  const auto column = [&](std::string_view key) {
    std::vector<Field> items = lists[key].items();
    if (items.size() != numbers.size()) {
      throw InputError(lists[key].entry().key_place,
                       fmt::format("{} has {}, but case has {}", key,
                                   counted(items.size(), "value"), numbers.size()));
    }
    return items;
  };
  const std::vector<Field> estimates = column("estimate_km");
  const std::vector<Field> uncertainties =
      lists.find("uncertainty_km") ? column("uncertainty_km") : std::vector<Field>{};
  EstimateTable made(cases);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    const Row row{
        metres_in(estimates[k], Sign::any),
        uncertainties.empty() ? std::nullopt : metres_in(uncertainties[k], Sign::not_negative)};
    if (const auto objection = made.add(try_number(numbers[k].text()), row))
      numbers[k].refuse(*objection);
  }
  return made;
}

Estimate EstimateTable::estimate(std::size_t number) const {
  const std::optional<Row>& row = rows_[number];
  if (!row) return unusable("the table has no row for this case");
  if (!row->distance) return unusable("the table has no estimate for this case");
  return {Status::located, "", row->distance, row->uncertainty};
}

std::string EstimateTable::version() const {
  std::uint64_t sum = 0;
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    const std::optional<Row>& row = rows_[number];
    if (!row) continue;
    sum = derive_seed(sum, number);
    for (const std::optional<double>& value : {row->distance, row->uncertainty})
      sum = derive_seed(sum, std::bit_cast<std::uint64_t>(value.value_or(HUGE_VAL)));
  }
  return fmt::format("table-{:016x}", sum);
}

}  // namespace bewley
