#include "studies/analysis/stored_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "records/input/text.hpp"
#include "studies/sweep/results.hpp"

namespace bewley {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();
constexpr std::uint8_t simulated = static_cast<std::uint8_t>(Status::unusable) + 1;
constexpr std::uint8_t failed = simulated + 1;
constexpr std::size_t bytes_at_once = std::size_t{1} << 18U;

std::string_view name_of(std::uint8_t status) {
  if (status < simulated) return status_name(static_cast<Status>(status));
  return status == simulated ? "simulated" : "failed";
}

// Whole rows, each of which ends at a line end outside quotes.
bool add_rows(std::istream& stream, std::string& text) {
  const std::size_t start = text.size();
  bool is_in_quotes = false;
  for (std::string line;
       (is_in_quotes || text.size() < start + bytes_at_once) && std::getline(stream, line);) {
    is_in_quotes = is_in_quotes != (std::ranges::count(line, '"') % 2 == 1);
    (text += line) += '\n';
  }
  return text.size() > start;
}

}  // namespace

std::string_view StoredResults::Verdict::name() const { return name_of(status); }

StoredResults::StoredResults(const std::filesystem::path& file, const Study& study,
                             std::vector<std::string_view> columns)
    : locators_(std::max<std::size_t>(1, study.locators.size())), columns_(std::move(columns)) {
  std::erase(columns_, located_column);
  const std::size_t rows = study.sweep.cases() * locators_;
  verdicts_.reserve(rows);
  figures_.reserve(rows * columns_.size());
  require_readable(file);
  std::ifstream stream(file, std::ios::binary);
  std::string header;
  std::getline(stream, header);
  bool is_whole = (header += '\n') == results_header(study);
  for (std::string text = header; is_whole && add_rows(stream, text); text = header) {
    is_whole = read({std::make_shared<const SourceText>(SourceText{file.string(), std::move(text)}),
                     [](const CsvRow&) { return true; }, "case"});
  }
  if (is_whole && verdicts_.size() == rows) return;
  throw InputError(fmt::format(
      "{}: from case {} on it is not as the study wrote it; add --overwrite to run the study again",
      file.string(), verdicts_.size() / locators_));
}

bool StoredResults::read(CsvReader reader) {
  const CsvRow& header = reader.header();
  const auto place =
      [&header](std::string_view name) {  // From the end, past a swept key of that name.
        std::size_t k = header.size() - 1;
        while (k > 0 && header[k].text != name) --k;
        return k;
      };
  std::vector<std::size_t> kept(columns_.size());
  std::ranges::transform(columns_, kept.begin(), place);
  const std::size_t status = place("status");
  const std::size_t truth = place("true_km");
  const std::size_t error = place("error_km");
  const std::size_t uncertainty = place("uncertainty_km");
  for (CsvRow row; reader.next(row);) {
    bool are_numbers = true;
    const auto number_in = [&](std::size_t k) {
      const std::string& text = row[k].text;
      const std::optional<double> value = try_number(text);
      are_numbers =
          are_numbers && (value || text.empty() || text.ends_with("inf") || text.ends_with("nan"));
      return value.value_or(missing);
    };
    const std::size_t number = verdicts_.size() / locators_;
    std::uint8_t code = 0;
    while (code <= failed && name_of(code) != row[status].text) ++code;
    if (code > failed || row[0].text != std::to_string(number)) return false;
    if (code == failed && verdicts_.size() % locators_ == 0 && failures_.count++ == 0)
      failures_ = {1, number, row[place("reason")].text};
    const bool is_covered = std::abs(number_in(error)) <= number_in(uncertainty);
    for (const std::size_t k : kept) figures_.push_back(number_in(k));
    if (!are_numbers) return false;
    verdicts_.push_back({code, !row[truth].text.empty(), is_covered});
  }
  return true;
}

std::optional<double> StoredResults::figure(std::size_t number, std::size_t locator,
                                            std::string_view column) const {
  if (column == located_column) return verdict(number, locator).is(Status::located) ? 1 : 0;
  const auto k = static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
  if (k == columns_.size()) throw std::logic_error("the column was not asked for");
  const double value = figures_[(number * locators_ + locator) * columns_.size() + k];
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

}  // namespace bewley
