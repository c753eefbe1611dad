
#include "records/base/strings.hpp"
#include "records/input/fields.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {

Exit ConvertCommand::run(const Console& console) const {
  if (output.empty()) throw InputError("bewley convert: name the file to write, as in -o OUT.csv");
  Record record = read_waveforms(input, reading);
  if (frequency) {
    const Entry entry = flag_entry("frequency", *frequency);
    record.origin.frequency = Field(entry, entry.key).positive_in(Dimension::frequency);
  }
  const comtrade::WriteOptions options = writing.options();
  RecordWriter writer(output, {"", std::nullopt, options});
  for (const std::string& warning : record.warnings) console.err << warning << '\n';
  record.make_primary();

  const std::string extension = extension_of(output);
  if (extension == ".csv" && status) {
    for (const StatusChannel& channel : record.statuses) {
      record.channels.push_back({channel.name, "", {channel.values.begin(), channel.values.end()}});
    }
  }
  if (extension == ".csv" && record.origin.start) {
    console.err << "CSV keeps no clock: its time 0 is " << record.origin.start->text() << '\n';
  }
  if ((extension == ".cfg" || extension == ".cff") && !record.origin.frequency) {
    console.err << "the record states no power frequency; a test set may need --frequency\n";
  }
  const bool keeps_clock = is_hdf5(output) || extension == ".cff" ||
                           (extension == ".cfg" && options.pair_revision() >= 2013);
  const ClockStatus& clock = record.origin.clock;
  if (!keeps_clock && (clock.quality > 0 || clock.time_code.value_or(0) != 0)) {
    console.err << "this file cannot keep the clock's quality and its offset from UTC; .h5, .cff "
                   "and --revision 2013 can\n";
  }
  writer.add(std::move(record));
  for (const auto& path : writer.commit()) console.err << "wrote " << path.string() << '\n';
  return Exit::done;
}

}  // namespace bewley
