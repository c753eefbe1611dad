#include "records/files/phasor_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <numbers>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "records/input/quantity_table.hpp"
#include "records/input/text.hpp"
#include "records/tables/channel_units.hpp"

namespace bewley {
namespace {

std::complex<double> read_phasor(QuantityTable& table, std::size_t row, const std::string& state) {
  const std::size_t size = table.need(state + "_rms");
  const std::size_t angle = table.need(state + "_deg");
  for (const std::size_t column : {size, angle}) {
    if (!table.number(row, column)) table.refuse(row, column, "it must be a number");
  }
  if (table.number(row, size) < 0) table.refuse(row, size, "it must not be negative");
  return std::polar(std::numbers::sqrt2 * table.number(row, size).value(),
                    degree * table.number(row, angle).value());
}

}  // namespace

bool holds_phasors(const std::filesystem::path& path) {
  std::string start(4096, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  std::erase(start, '\0');  // As in UTF-16.
  std::ranges::replace(start, ' ', '_');
  return lower_case(start).find("during_rms") != std::string::npos;
}

std::vector<Record> read_phasor_records(const std::filesystem::path& path) {
  QuantityTable table(read_text_file(path), {"during_rms"});
  const std::optional<std::size_t> recorder = table.find("recorder");
  const std::size_t channel = table.need("channel");
  std::vector<Record> records;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string name = recorder ? table.text(row, *recorder) : path.stem().string();
    auto record = std::ranges::find_if(
        records, [&name](const Record& other) { return equal_ignoring_case(other.name, name); });
    if (record == records.end()) record = records.insert(record, Record{name});
    const std::string label = lower_case(table.text(row, channel));
    if (dimension_by_name(label) == Dimension::none)
      table.refuse(row, channel, "it must be va, vb, vc, ia, ib or ic");
    if (std::ranges::count(record->phasors, label, &PhasorChannel::name) > 0)
      table.refuse(row, channel, "an earlier row has that channel too");
    record->phasors.push_back(
        {label, read_phasor(table, row, "before"), read_phasor(table, row, "during")});
    if (const auto frequency = table.find("frequency"))
      record->origin.frequency = table.real(row, *frequency, Dimension::frequency, Sign::positive);
  }
  return records;
}

void write_phasor_records(PendingFile& file, std::span<const Record> records) {
  file.write("recorder,channel,frequency_hz,before_rms,before_deg,during_rms,during_deg\n");
  for (const Record& record : records) {
    for (const auto& [name, before, during] : record.phasors) {
      file.write(fmt::format("{},{},{},{},{},{},{}\n", csv_escape(record.name), name,
                             record.origin.frequency.value(),
                             std::abs(before) / std::numbers::sqrt2, std::arg(before) / degree,
                             std::abs(during) / std::numbers::sqrt2, std::arg(during) / degree));
    }
  }
}

}  // namespace bewley
