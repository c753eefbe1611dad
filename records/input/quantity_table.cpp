#include "records/input/quantity_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

// A heading is often all in one letter case. These units are unambiguous even then.
constexpr std::array<std::string_view, 25> usual_units{
    "m",  "km", "ft", "kft", "mi", "mile", "ohm", "W", "kW", "MW", "var", "kvar", "Mvar",
    "uF", "nF", "pF", "uS",  "mH", "V",    "kV",  "A", "kA", "s",  "deg", "Hz"};

std::optional<std::string_view> usual_unit(std::string_view word) {
  const auto* const found = std::ranges::find_if(
      usual_units, [word](std::string_view unit) { return equal_ignoring_case(unit, word); });
  return found == usual_units.end() ? std::nullopt : std::optional(*found);
}

struct Heading {
  std::string name;
  std::string stem;
  std::optional<Quantity> unit;

  explicit Heading(const CsvCell& cell) {
    const CsvHeading parts = split_heading(cell.text);
    name = lower_case(parts.name);
    std::ranges::replace(name, ' ', '_');
    stem = name;
    std::vector<std::string_view> words = split(parts.unit, '/');
    if (parts.unit.empty()) words = take_unit_words();
    for (std::string_view& word : words) word = usual_unit(trim(word)).value_or(word);
    unit = try_unit(fmt::format("{}", fmt::join(words, "/")));
  }

 private:
  // "p_a" is a phase's power, not a power in amperes.
  std::vector<std::string_view> take_unit_words() {
    const std::vector<std::string_view> words = split(name, '_');
    const std::size_t count = words.size() > 3 && words[words.size() - 2] == "per" ? 3 : 1;
    if (words.size() <= count || !usual_unit(words.back()) ||
        (words.size() == 2 && name.size() == 3))
      return {};
    const std::string_view first = words[words.size() - count];
    stem.resize(static_cast<std::size_t>(first.data() - name.data()) - 1);
    return count == 1 ? std::vector{first} : std::vector{first, words.back()};
  }
};

}  // namespace

QuantityTable::QuantityTable(const std::shared_ptr<const SourceText>& source,
                             const std::vector<std::string>& known_columns)
    : reader_(
          source,
          [&known_columns](const CsvRow& row) {
            return std::ranges::any_of(row, [&known_columns](const CsvCell& cell) {
              const Heading heading(cell);
              return std::ranges::any_of(known_columns, [&heading](const std::string& known) {
                return equal_ignoring_case(known, heading.name) || known == heading.stem;
              });
            });
          },
          fmt::format("a column called {}", fmt::join(known_columns, " or "))) {
  for (const CsvCell& cell : reader_.header()) {
    const Heading heading(cell);
    names_.push_back(heading.name);
    stems_.push_back(heading.stem);
    units_.push_back(heading.unit);
  }
  for (CsvRow row; reader_.next(row);) rows_.push_back(row);
  if (rows_.empty()) throw InputError(reader_.place(reader_.header()[0]), "the table has no rows");
}

std::optional<std::size_t> QuantityTable::find(std::string_view name) const {
  std::optional<std::size_t> found;
  for (std::size_t k = 0; k < names_.size(); ++k) {
    if (!equal_ignoring_case(names_[k], name) && stems_[k] != name) continue;
    if (found) {
      throw InputError(reader_.place(reader_.header()[k]),
                       fmt::format("the table has two columns for {}", name));
    }
    found = k;
  }
  return found;
}

std::size_t QuantityTable::need(std::string_view name, std::string_view hint) const {
  if (const std::optional<std::size_t> column = find(name)) return *column;
  throw InputError(
      reader_.place(reader_.header()[0]),
      fmt::format("the table has no column \"{}\"{}{}", name, hint.empty() ? "" : "; ", hint));
}

std::optional<double> QuantityTable::number(std::size_t row, std::size_t column) {
  if (text(row, column).empty() || text(row, column) == "-") return std::nullopt;
  const std::optional<double> value = reader_.number(rows_[row][column]);
  if (!value) refuse(row, column, "it must be a number");
  return value;
}

double QuantityTable::real(std::size_t row, std::size_t column, Dimension dimension, Sign sign,
                           std::optional<double> length) {
  const CsvCell& cell = rows_[row][column];
  std::optional<Quantity> given = units_[column];
  if (const std::optional<double> plain = reader_.number(cell)) {
    if (!given && *plain != 0) {
      refuse(row, column,
             fmt::format("no unit is known; put one into the heading, as in \"{} [{}]\"",
                         stems_[column], unit_symbol(dimension)));
    }
    if (!given) return 0;
    given->value *= *plain;
  } else {
    given = try_quantity(cell.text);
  }
  if (!given || given->value.imag() != 0) refuse(row, column, "it must be a number");
  if (given->dimension != dimension || (given->per_length && !length))
    refuse(row, column, "that is the wrong unit; it must be " + describe(dimension));
  const double value = given->value.real() * (given->per_length ? length.value_or(1) : 1);
  if (!std::isfinite(value)) refuse(row, column, "that is too large");
  if (sign == Sign::positive && value <= 0) refuse(row, column, "it must be positive");
  if (sign == Sign::not_negative && value < 0) refuse(row, column, "it must not be negative");
  return value;
}

void QuantityTable::refuse(std::size_t row, std::size_t column, std::string_view objection) const {
  const std::string& value = text(row, column);
  throw InputError(place(row, column),
                   fmt::format("{} is {}, but {}", reader_.header()[column].text,
                               value.empty() ? "empty" : '"' + value + '"', objection));
}

}  // namespace bewley
