#include "records/sel/event_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/recorder_units.hpp"
#include "records/input/text.hpp"

namespace bewley::sel {
namespace {

constexpr double filter_cycles = 1;  ///< The length of the relay's cosine filter.
/// A report does not say whether it is filtered. Only raw reports have more samples to a cycle.
constexpr double most_filtered_samples = 16;
constexpr double missing_value = -99999;

bool is_padding(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

std::optional<unsigned> hexadecimal(std::string_view text) {
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

class ReportReader {
 public:
  explicit ReportReader(std::shared_ptr<const SourceText> source)
      : source_(std::move(source)), rest_(source_->text) {}

  Record read(bool partial) {
    CsvRow names = next_row();
    for (; !names.empty() && std::ranges::count(names, "TRIG", &CsvCell::text) == 0;
         names = next_row())
      read_values(names);
    if (names.empty()) {
      throw InputError(Place{source_},
                       R"(it has no line of channel names with "TRIG"; it is truncated, )"
                       "or it is no compressed event report");
    }
    declare_channels(names);
    for (CsvRow row = next_row(); !row.empty() && row[0].text != "SETTINGS"; row = next_row()) {
      if (partial && rest_.empty() && !has_checksum_) break;
      read_sample(row);
    }
    if (samples_ == 0) throw InputError(Place{source_}, "it has no samples");
    set_times(partial);
    if (first_damaged_line_ > 0) {
      record_.warnings.push_back(Place{source_, first_damaged_line_, 1}.label(
          "the line's checksum does not match, so the file was changed or damaged"));
    }
    return std::move(record_);
  }

 private:
  [[noreturn]] void refuse(const CsvCell& cell, std::string_view cause) const {
    throw InputError(Place{source_, cell.line, cell.column}, cause);
  }

  // The next line that is not blank, without its checksum. It is empty at the end of the file.
  CsvRow next_row() {
    std::string_view line;
    int column = 1;
    while (line.empty() && !rest_.empty()) {
      line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
      ++line_;
      while (!line.empty() && is_padding(line.back())) line.remove_suffix(1);
      for (column = 1; !line.empty() && line[0] != ' ' && is_padding(line[0]); ++column)
        line.remove_prefix(1);
    }
    if (line.empty()) return {};
    CsvRow row{{"", line_, column}};
    bool is_quoted = false;
    std::size_t last_comma = 0;
    for (std::size_t k = 0; k < line.size(); ++k) {
      if (line[k] == '"') {
        is_quoted = !is_quoted;
      } else if (line[k] == ',' && !is_quoted) {
        row.push_back({"", line_, column + static_cast<int>(k) + 1});
        last_comma = k;
      } else {
        row.back().text += line[k];
      }
    }
    if (row.size() > limits::columns) refuse(row[0], "the line has too many fields");
    for (CsvCell& cell : row) cell.text = std::string(trim(cell.text));
    check_sum(line.substr(0, last_comma + 1), row.back().text, line.ends_with('"') && !is_quoted);
    if (row.size() > 1) row.pop_back();
    return row;
  }

  // The text has been decoded, so only a line in ASCII still has the bytes that were summed.
  void check_sum(std::string_view bytes, const std::string& stated, bool is_closed) {
    const std::optional<unsigned> checksum =
        stated.size() == 4 ? hexadecimal(stated) : std::nullopt;
    has_checksum_ = checksum && is_closed;
    if (first_damaged_line_ > 0 || !has_checksum_ || !std::ranges::all_of(bytes, is_ascii)) return;
    unsigned sum = 0;
    for (const char byte : bytes) sum += static_cast<unsigned char>(byte);
    if (sum % 0x10000U != checksum) first_damaged_line_ = line_;
  }

  // A terminal program may have saved the command and its prompt too. Those have no checksum.
  void read_values(const CsvRow& names) {
    if (!has_checksum_) return;
    const CsvRow values = next_row();
    for (std::size_t k = 0; k < std::min(names.size(), values.size()); ++k)
      values_.try_emplace(names[k].text, values[k]);
  }

  [[nodiscard]] std::string text(const std::string& name) const {
    return values_.contains(name) ? values_.at(name).text : "";
  }

  [[nodiscard]] std::optional<double> number(const std::string& name, double least,
                                             double most) const {
    if (text(name).empty()) return std::nullopt;
    const std::optional<double> value = try_number(text(name));
    if (!value || *value < least || *value > most)
      refuse(values_.at(name), fmt::format("{} must be a number from {} to {}", name, least, most));
    return value;
  }

  void declare_channels(const CsvRow& names) {
    trigger_column_ =
        static_cast<std::size_t>(std::ranges::find(names, "TRIG", &CsvCell::text) - names.begin());
    for (std::size_t k = 0; k < trigger_column_; ++k) {
      const auto [name, stated] = split_heading(names[k].text);
      if (name.empty() || name == "*") continue;
      // Older relays give no unit for a current.
      const std::string unit = stated.empty() && name.starts_with('I') ? "A" : stated;
      Channel channel{name, name == "FREQ" ? "Hz" : unit};
      double scale = 1;
      if (const std::optional<RecorderUnit> known = voltage_or_current_unit(unit)) {
        channel.unit = unit_symbol(known->dimension);
        scale = known->scale * (name.starts_with("VDC") ? 1 : std::numbers::sqrt2);
        const std::optional<double> ratio =
            try_number(text((channel.unit == "A" ? "CTR_" : "PTR_") + name));
        channel.is_secondary = text("PRIM_VAL") == "NO";
        if (channel.is_secondary && ratio && *ratio > 0) channel.transformer.primary = *ratio;
      }
      columns_.emplace_back(k, scale);
      record_.channels.push_back(std::move(channel));
    }
    if (trigger_column_ + 1 == names.size()) return;
    for (const std::string_view name : split(names[trigger_column_ + 1].text, ' ')) {
      if (name.empty()) continue;
      if (name != "*") {
        bits_.push_back(bit_count_);
        record_.statuses.push_back({std::string(name)});
      }
      ++bit_count_;
    }
    if (bit_count_ > limits::columns)
      refuse(names[trigger_column_ + 1], "it names too many statuses");
  }

  void read_sample(const CsvRow& row) {
    if (row.size() <= trigger_column_ || !has_checksum_) {
      refuse(row.back(), rest_.empty()
                             ? "the file is truncated; --partial reads the samples that it has"
                             : "the line does not have a value for each channel, and a checksum");
    }
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      const auto [column, scale] = columns_[k];
      const std::optional<double> value =
          row[column].text.empty() ? missing_value : try_number(row[column].text);
      if (!value) refuse(row[column], record_.channels[k].name + " must be a number");
      record_.channels[k].values.push_back(value == missing_value ? NAN : scale * *value);
    }
    // If the trigger is also the sample with the largest current, only the star is printed.
    const std::string& mark = row[trigger_column_].text;
    if (mark == ">" || (mark == "*" && !trigger_)) trigger_ = samples_;
    ++samples_;
    // The statuses may be printed less often than the samples. They then keep their values.
    if (row.size() > trigger_column_ + 1 && !row[trigger_column_ + 1].text.empty()) {
      const CsvCell& cell = row[trigger_column_ + 1];
      if (cell.text.size() * 4 < bit_count_ ||
          cell.text.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos)
        refuse(cell,
               fmt::format("the statuses must be {} hexadecimal digits", (bit_count_ + 3) / 4));
      digits_ = cell.text;
    }
    if (samples_ * bits_.size() > limits::record_bytes) refuse(row[0], "the report is too large");
    for (std::size_t k = 0; k < bits_.size(); ++k) {
      const unsigned digit =
          digits_.empty() ? 0
                          : hexadecimal(std::string_view(digits_).substr(bits_[k] / 4, 1)).value();
      record_.statuses[k].values.push_back((digit >> (3 - bits_[k] % 4)) % 2 == 1);
    }
  }

  // The relay follows the frequency, so that a cycle always has the same number of samples.
  void set_times(bool partial) {
    constexpr double lowest = 10;  // Hz
    constexpr double highest = 100;
    const std::optional<double> per_cycle = number("SAM/CYC_A", 1, 1000);
    const std::optional<double> measured = number("FREQ", lowest, highest);
    if (!per_cycle || !measured)
      throw InputError(Place{source_}, R"(its header needs "FREQ" and "SAM/CYC_A")");
    const double stated = number("NUM_OF_CYC", 0, 1e6).value_or(0) * *per_cycle;
    // A raw report's length may differ from its stated one by the cycle that the filter needs.
    if (static_cast<double>(samples_) < stated - *per_cycle) {
      const std::string cause = fmt::format("it has {} of its {:g} samples", samples_, stated);
      if (!partial) throw InputError(Place{source_}, cause + "; --partial reads those");
      record_.warnings.push_back(Place{source_}.label(cause));
    }
    record_.time = TimeGrid{0, *per_cycle * *measured, samples_}.times();
    Origin& origin = record_.origin;
    origin.format = "SEL compressed event report";
    origin.station = text(values_.contains("SID") ? "SID" : "TID");
    origin.device = std::string(trim(text("RID") + ' ' + text("FID")));
    origin.frequency = number("NFREQ", lowest, highest).value_or(*measured < 55 ? 50 : 60);
    origin.rates = {{*per_cycle * *measured, samples_}};
    origin.filter_cycles = *per_cycle <= most_filtered_samples ? filter_cycles : 0;
    origin.trigger = trigger_time();
    if (origin.trigger) origin.start = origin.trigger->after(-record_.time[trigger_.value_or(0)]);
  }

  [[nodiscard]] std::optional<Timestamp> trigger_time() const {
    const auto whole = [this](const std::string& name, double most) {
      return static_cast<int>(number(name, 0, most).value_or(0));
    };
    if (!values_.contains("HOUR")) return std::nullopt;
    const Timestamp midnight{
        day_number({whole("YEAR", 9999), whole("MONTH", 12), whole("DAY", 31)})};
    return midnight.after(3600.0 * whole("HOUR", 23) + 60.0 * whole("MIN", 59) + whole("SEC", 60))
        .after(number("MSEC", 0, 1000).value_or(0) / 1e3);
  }

  std::shared_ptr<const SourceText> source_;
  std::string_view rest_;
  int line_ = 0;
  bool has_checksum_ = false;  ///< Of the last line that was read.
  int first_damaged_line_ = 0;
  std::map<std::string, CsvCell> values_;
  std::vector<std::pair<std::size_t, double>> columns_;  ///< Each channel's column and scale.
  std::size_t trigger_column_ = 0;
  std::vector<std::size_t> bits_;  ///< The place of each status among all bits.
  std::size_t bit_count_ = 0;
  std::string digits_;
  std::size_t samples_ = 0;
  std::optional<std::size_t> trigger_;
  Record record_;
};

}  // namespace

bool is_event_report(const std::filesystem::path& path) { return extension_of(path) == ".cev"; }

Record read_event_report(const std::filesystem::path& path, const std::string& encoding,
                         bool partial) {
  Record record = ReportReader(read_table_file(path, encoding)).read(partial);
  record.name = path.stem().string();
  return record;
}

}  // namespace bewley::sel
