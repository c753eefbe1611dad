#include "records/tables/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "records/base/strings.hpp"
#include "records/tables/channel_units.hpp"
#include "records/tables/time_column.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// "local.va" is the channel va of the recorder local. Any other name is kept whole.
std::pair<std::string, std::string> recorder_and_channel(const std::string& name) {
  const std::size_t dot = name.rfind('.');
  const std::string last_word = lower_case(name.substr(dot + 1));
  if (dimension_by_name(last_word) == Dimension::none) return {"", name};
  return {dot == std::string::npos ? "" : name.substr(0, dot), last_word};
}

// Whether a column is a channel. Other columns cause a warning, unless they only number the rows.
bool is_channel(const TableColumn& column, bool has_names, bool is_first, Record& record) {
  const auto skip = [&](std::string_view cause) {
    record.warnings.push_back(column.place.label(cause));
    return false;
  };
  if (column.name.empty() && (has_names || is_first) && column.counts_rows()) return false;
  if (column.name.empty() && has_names) {
    return column.has_numbers && skip("a column of numbers has no heading, so it is not read");
  }
  if (column.has_numbers ||
      dimension_by_name(recorder_and_channel(column.name).second) != Dimension::none) {
    column.require_numbers();
  }
  if (column.has_numbers && !column.start) return true;
  return skip(fmt::format("the column{} holds no numbers, so it is not read",
                          column.name.empty() ? "" : " \"" + column.name + '"'));
}

// Sets the record's times, and returns the columns that are channels.
std::vector<TableColumn> read_file(const fs::path& path, const std::string& encoding,
                                   const TableOptions& options, bool has_no_header,
                                   Record& record) {
  const std::shared_ptr<const SourceText> source = read_table_file(path, encoding);
  TableLayout layout = find_layout(source);
  if (has_no_header) {  // PSCAD's title line could be mistaken for a row of names.
    layout.has_names = false;
    for (CsvCell& cell : layout.names) cell.text.clear();
    layout.names[0].text = "time";
  }
  std::vector<TableColumn> columns = read_columns(source, layout);
  const Place first = columns[0].place;
  const bool starts_with_row_numbers = !has_no_header && columns[0].counts_rows();
  take_times(columns, layout, options, record);
  std::vector<TableColumn> channels;
  for (TableColumn& column : columns) {
    const bool is_first = &column == columns.data() && starts_with_row_numbers;
    if (!is_channel(column, layout.has_names, is_first, record)) continue;
    if (!layout.has_names) column.name = fmt::format("ch{}", channels.size() + 1);
    channels.push_back(std::move(column));
  }
  if (channels.empty()) throw InputError(first, "the table has a time column, but no channel");
  return channels;
}

// PSCAD's output files. CASE_01.out, CASE_02.out and so on each hold the time and ten channels,
// without a header. CASE.inf has the channels' names and units.
struct PscadOutput {
  std::vector<std::filesystem::path> files;  ///< In order, from the first.
  std::vector<CsvHeading> channels;
};

// From a line such as: PGB(1) Output Desc="Vs:1" Group="Main" Max=2.0 Min=-2.0 Units="kV"
std::optional<std::string> quoted_after(std::string_view line, std::string_view key) {
  const std::size_t at = line.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  line.remove_prefix(at + key.size());
  return std::string(trim(line.substr(0, line.find('"'))));
}

// Nothing unless `path` is named like such a file and has its .inf beside it.
std::optional<PscadOutput> find_pscad_output(const fs::path& path, const std::string& encoding) {
  const std::string stem = path.stem().string();
  const std::size_t mark = stem.rfind('_');
  if (extension_of(path) != ".out" || mark == std::string::npos ||
      !try_whole_number(stem.substr(mark + 1), 1, 9999)) {
    return std::nullopt;
  }
  const std::string base = (path.parent_path() / stem.substr(0, mark)).string();
  const fs::path names = base + (path.extension() == ".OUT" ? ".INF" : ".inf");
  if (std::error_code ignored; !fs::exists(names, ignored)) return std::nullopt;
  const std::shared_ptr<const SourceText> source = read_table_file(names, encoding);
  constexpr std::size_t channels_per_file = 10;
  PscadOutput output;
  int number = 0;
  for (const std::string_view line : split(source->text, '\n')) {
    ++number;
    if (trim(line).empty()) continue;
    const std::optional<std::string> name = quoted_after(line, "Desc=\"");
    if (!name || !trim(line).starts_with(fmt::format("PGB({})", output.channels.size() + 1))) {
      throw InputError(Place{source, number, 1},
                       fmt::format(R"(the line must start with PGB({}) and have Desc="NAME")",
                                   output.channels.size() + 1));
    }
    if (output.channels.size() % channels_per_file == 0) {
      output.files.emplace_back(
          fmt::format("{}_{:02}{}", base, output.files.size() + 1, path.extension().string()));
    }
    output.channels.push_back({*name, quoted_after(line, "Units=\"").value_or("")});
  }
  if (output.channels.empty()) throw InputError(names.string() + ": it names no channel");
  return output;
}

std::vector<TableColumn> read_pscad(const PscadOutput& output, const std::string& encoding,
                                    const TableOptions& options, Record& record) {
  std::vector<TableColumn> columns = read_file(output.files[0], encoding, options, true, record);
  for (std::size_t k = 1; k < output.files.size(); ++k) {
    Record other;
    std::ranges::move(read_file(output.files[k], encoding, options, true, other),
                      std::back_inserter(columns));
    if (other.time != record.time) {
      throw InputError(fmt::format("{}: its times are not those of {}", output.files[k].string(),
                                   output.files[0].filename().string()));
    }
  }
  if (columns.size() != output.channels.size()) {
    throw InputError(fmt::format("{}: the .out files hold {}, but their .inf file names {}",
                                 output.files[0].string(), counted(columns.size(), "channel"),
                                 output.channels.size()));
  }
  std::set<std::string> taken;  // Two pages of a case may use the same name.
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const CsvHeading& heading = output.channels[k];
    columns[k].name = heading.name;
    for (int n = 2; !taken.insert(lower_case(columns[k].name)).second; ++n)
      columns[k].name = fmt::format("{}|{}", n, heading.name);
    columns[k].unit = heading.unit;
  }
  return columns;
}

}  // namespace

bool is_table(const fs::path& path) {
  constexpr std::array<std::string_view, 5> endings{".csv", ".tsv", ".txt", ".out", ".adf"};
  return std::ranges::count(endings, extension_of(path)) > 0;
}

std::vector<Record> read_table_records(const fs::path& path, const std::string& encoding,
                                       const TableOptions& options) {
  Record shared;
  const std::optional<PscadOutput> pscad = find_pscad_output(path, encoding);
  std::vector<TableColumn> columns = pscad ? read_pscad(*pscad, encoding, options, shared)
                                           : read_file(path, encoding, options, false, shared);
  shared.origin.format = pscad ? "PSCAD" : extension_of(path) == ".csv" ? "CSV" : "text table";
  std::vector<std::string> recorders;
  std::vector<Channel> channels;
  std::vector<Place> places;
  std::set<std::pair<std::string, std::string>> seen;
  for (TableColumn& column : columns) {
    const auto [recorder, name] = recorder_and_channel(column.name);
    if (!seen.emplace(recorder, name).second)
      throw InputError(column.place, fmt::format(R"(two columns are named "{}")", column.heading));
    recorders.push_back(recorder.empty() ? path.stem().string() : recorder);
    channels.push_back({name, column.unit, std::move(column.values)});
    places.push_back(column.place);
  }
  apply_units(channels, places, options.units);

  std::vector<Record> records;
  for (std::size_t k = 0; k < channels.size(); ++k) {
    auto record = std::ranges::find(records, recorders[k], &Record::name);
    if (record == records.end()) record = records.insert(record, shared);
    record->name = recorders[k];
    record->channels.push_back(std::move(channels[k]));
  }
  return records;
}

}  // namespace bewley
