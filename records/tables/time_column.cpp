#include "records/tables/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/channels/name.hpp"
#include "records/tables/headings.hpp"

namespace bewley {
namespace {

using Columns = std::vector<TableColumn>;

// Two values are too few, because they may rise by chance.
constexpr std::size_t fewest_rising_values = 3;

Columns::iterator named_column(Columns& columns, const std::string& wanted) {
  const auto named = std::ranges::find_if(columns, [&wanted](const TableColumn& column) {
    return equal_ignoring_case(column.name, wanted) || equal_ignoring_case(column.heading, wanted);
  });
  if (named != columns.end()) return named;
  if (const auto number = try_whole_number(wanted, 1, std::ssize(columns)))
    return columns.begin() + (*number - 1);
  std::vector<std::string_view> known;
  for (const TableColumn& column : columns) {
    if (!column.name.empty()) known.emplace_back(column.name);
  }
  throw InputError(
      columns[0].place,
      fmt::format(R"(--time-column is "{}", but that is no name or number of the {}{})", wanted,
                  counted(columns.size(), "column"),
                  known.empty() ? "" : suggestion(wanted, known)));
}

Columns::iterator stated_column(Columns& columns) {
  const auto is_named = [](const TableColumn& column) { return names_time(column.heading); };
  // A date, or a time of day in whole seconds, may stand beside the true times.
  const auto is_good = [](const TableColumn& column) {
    return column.has_numbers && !column.first_fall;
  };
  const auto has_unit = [](const TableColumn& column) {
    return column.is_in_seconds || time_unit(column.unit);
  };
  auto found = std::ranges::find_if(
      columns, [&](const TableColumn& column) { return is_named(column) && is_good(column); });
  if (found != columns.end()) return found;
  found = std::ranges::find_if(
      columns, [&](const TableColumn& column) { return has_unit(column) && is_good(column); });
  if (found == columns.end()) found = std::ranges::find_if(columns, is_named);
  return found == columns.end() ? std::ranges::find_if(columns, has_unit) : found;
}

// The first numeric column other than row numbers, if it rises and does not look like a channel.
Columns::iterator rising_column(Columns& columns) {
  const auto may_be_time = [](const TableColumn& column) {
    const NameReading reading = read_channel_name(column.name);
    const bool is_channel = voltage_or_current_unit(column.unit) ||
                            (reading.measurand && (reading.phase || column.name.size() == 1));
    return !is_channel && column.values.size() >= fewest_rising_values && !column.first_fall &&
           !column.first_blank && !column.first_text;
  };
  const auto first = std::ranges::find_if(columns, [](const TableColumn& column) {
    return column.has_numbers && !column.counts_rows();
  });
  if (first == columns.end() || !may_be_time(*first)) return columns.end();
  // A column of sample numbers in steps of, say, 2 or 10 may come before the times.
  const bool are_whole =
      std::ranges::all_of(first->values, [](double value) { return value == std::round(value); });
  const auto next = first + 1;
  return are_whole && next != columns.end() && !next->name.empty() && may_be_time(*next) ? next
                                                                                         : first;
}

double seconds_per_unit(const TableColumn& column, const TableOptions& options) {
  if (column.is_in_seconds) return 1;
  if (const std::optional<double> stated = time_unit(column.unit)) return *stated;
  if (options.units.time || column.unit.empty()) return options.units.time.value_or(1);
  throw InputError(column.place,
                   fmt::format(R"("{}" is in "{}", but it must be {}; --units gives its unit)",
                               column.name, column.unit, describe(Dimension::time)));
}

void read_times(TableColumn& column, const TableOptions& options, Record& record) {
  if (column.first_blank && !column.first_text) column.first_text = column.first_blank;
  column.require_numbers();
  if (column.first_fall) {
    throw InputError(column.place_of(*column.first_fall),
                     "time does not increase here; if it is saved with too few digits, --rate "
                     "gives the sampling rate");
  }
  const double unit = seconds_per_unit(column, options);
  record.time = std::move(column.values);
  for (double& time : record.time) time *= unit;
}

void read_start(const TableColumn& column, Record& record) {
  if (!column.start) return;
  record.origin.start = column.start->stamp;
  record.origin.clock.time_code = column.start->zone;
  if (column.start->unread_date.empty()) return;
  record.warnings.push_back(column.place.label(
      fmt::format("the date {} is not year-month-day, so only the time of day is used",
                  column.start->unread_date)));
}

}  // namespace

void take_times(Columns& columns, const TableLayout& layout, const TableOptions& options,
                Record& record) {
  const std::size_t count = columns[0].values.size();
  auto time = options.time_column ? named_column(columns, *options.time_column)
              : layout.spacing    ? columns.begin()
                                  : stated_column(columns);
  if (time == columns.end()) {
    time = rising_column(columns);
    if (time != columns.end() && (options.rate || !options.units.time)) {
      record.warnings.push_back(time->place.label(fmt::format(
          "column {} rises throughout, so it is taken as the time{}", time - columns.begin() + 1,
          options.rate ? " and is no channel" : " in seconds; --units gives another unit")));
    }
  }
  if (options.rate) {
    record.time = TimeGrid{0, *options.rate, count}.times();
  } else if (time == columns.end()) {
    throw InputError(columns[0].place,
                     "found no time column; name it with --time-column, or give the sampling rate "
                     "with --rate");
  } else {
    const bool is_numbered = layout.spacing && time == columns.begin();
    if (is_numbered) time->is_in_seconds = true;
    read_times(*time, options, record);
    if (is_numbered) {
      for (double& at : record.time) at = layout.spacing->start + at * layout.spacing->interval;
    }
  }
  if (time == columns.end()) return;
  read_start(*time, record);
  columns.erase(time);
}

}  // namespace bewley
