#include "records/hdf5/hdf5_record.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "records/base/version.hpp"
#include "records/input/recorder_units.hpp"

namespace bewley {
namespace {

constexpr std::int64_t format_version = 1;
constexpr const char* status_group = "status";
constexpr double longest_filter = 4;  ///< Cycles. No relay's filter is longer.

hdf5::Object create_series(const hdf5::Object& group, const std::string& name,
                           const std::string& unit, std::size_t count) {
  hdf5::Object array = group.create_array(name, hdf5::Type::float64, {count});
  array.set_attribute("unit", unit);
  return array;
}

// A channel's name may be blank, repeated or contain a slash. An attribute then keeps the original.
std::string unique_name(const hdf5::Object& group, std::string name) {
  std::ranges::replace(name, '/', '_');
  std::string tried = name;
  for (int k = 2; tried.empty() || tried == "." || tried == status_group || group.contains(tried);
       ++k) {
    tried = fmt::format("{}_{}", name, k);
  }
  return tried;
}

hdf5::Object create_channel(const hdf5::Object& group, const hdf5::Object& time,
                            const Channel& channel) {
  const std::string name = unique_name(group, channel.name);
  hdf5::Object array = create_series(group, name, channel.unit, time.shape()[0]);
  array.attach_axis(0, time);
  if (name != channel.name) array.set_attribute("long_name", channel.name);
  if (!channel.phase.empty()) array.set_attribute("phase", channel.phase);
  if (!channel.circuit.empty()) array.set_attribute("circuit", channel.circuit);
  if (channel.skew != 0) array.set_real_attribute("skew", channel.skew);
  if (channel.transformer.primary != channel.transformer.secondary) {
    array.set_real_attribute("primary", channel.transformer.primary);
    array.set_real_attribute("secondary", channel.transformer.secondary);
    array.set_attribute("side", channel.is_secondary ? "secondary" : "primary");
  }
  return array;
}

void write_statuses(const hdf5::Object& group, const hdf5::Object& time,
                    std::span<const StatusChannel> statuses) {
  if (statuses.empty()) return;
  const hdf5::Object all = group.create_group(status_group);
  for (const StatusChannel& status : statuses) {
    hdf5::Object array =
        all.create_array(unique_name(all, status.name), hdf5::Type::byte, {status.values.size()});
    array.write(std::vector<double>(status.values.begin(), status.values.end()));
    array.attach_axis(0, time);
    array.set_attribute("long_name", status.name);
    array.set_attribute("normal", status.normal ? 1 : 0);
    array.close();
  }
}

void write_origin(const hdf5::Object& group, const Origin& origin) {
  if (!origin.station.empty()) group.set_attribute("station", origin.station);
  if (!origin.device.empty()) group.set_attribute("device", origin.device);
  if (origin.frequency) group.set_real_attribute("frequency", *origin.frequency);
  if (origin.start) group.set_attribute("start", origin.start->text());
  if (origin.trigger) group.set_attribute("trigger", origin.trigger->text());
  if (origin.filter_cycles > 0) group.set_real_attribute("filter_cycles", origin.filter_cycles);
  const ClockStatus& clock = origin.clock;
  if (clock.time_code) group.set_attribute("time_code", zone_text(*clock.time_code));
  if (clock.local_code) group.set_attribute("local_code", zone_text(*clock.local_code));
  if (clock.quality) group.set_attribute("time_quality", *clock.quality);
  if (clock.leap_second) group.set_attribute("leap_second", *clock.leap_second);
}

std::optional<Timestamp> read_stamp(const hdf5::Object& group, const std::string& name) {
  std::optional<std::string> text = group.text_attribute(name);
  if (!text || text->empty()) return std::nullopt;
  // Some stored files have a leap second at midnight in this form.
  if (const std::size_t at = text->find("24:00:00."); at != std::string::npos)
    text->replace(at, 8, "23:59:60");
  const std::optional<Timestamp> stamp = Timestamp::from_text(*text);
  if (!stamp) {
    group.refuse(fmt::format(
        R"(the attribute "{}" is "{}", but it must be a time such as 2024-03-01 12:00:00.5)", name,
        *text));
  }
  return stamp;
}

ClockStatus read_clock(const hdf5::Object& group) {
  const auto zone = [&group](const std::string& name) -> std::optional<int> {
    const std::optional<std::string> text = group.text_attribute(name);
    if (!text) return std::nullopt;
    if (const std::optional<int> minutes = read_zone(*text)) return minutes;
    group.refuse(fmt::format(
        R"(the attribute "{}" is "{}", but it must be an offset from UTC such as -5h30)", name,
        *text));
  };
  const auto code = [&group](const std::string& name, int most) -> std::optional<int> {
    const std::optional<std::int64_t> value = group.integer_attribute(name);
    if (!value) return std::nullopt;
    if (*value >= 0 && *value <= most) return static_cast<int>(*value);
    group.refuse(fmt::format(R"(the attribute "{}" must be 0 to {})", name, most));
  };
  return {zone("time_code"), zone("local_code"), code("time_quality", ClockStatus::failed),
          code("leap_second", 3)};
}

Origin read_origin(const hdf5::Object& group) {
  return {
      "HDF5",
      group.text_attribute("station").value_or(""),
      group.text_attribute("device").value_or(""),
      group.real_attribute("frequency"),
      read_stamp(group, "start"),
      read_stamp(group, "trigger"),
      {},
      read_clock(group),
      std::fmin(std::fmax(group.real_attribute("filter_cycles").value_or(0), 0), longest_filter)};
}

void write_times(const hdf5::Object& array, const TimeGrid& grid) {
  constexpr std::size_t piece = 16384;
  std::vector<double> times;
  for (std::size_t first = 0; first < grid.count; first += piece) {
    times.resize(std::min(piece, grid.count - first));
    for (std::size_t k = 0; k < times.size(); ++k) times[k] = grid.at(first + k);
    array.write_block({first}, {times.size()}, times);
  }
}

// The attribute is "units" in netCDF and xarray.
std::string unit_of(const hdf5::Object& array) {
  const std::string own = array.text_attribute("unit").value_or("");
  const std::string other = array.text_attribute("units").value_or("");
  // When xarray converts a time to another unit, it sets "units" and leaves the old "unit".
  return other.empty() ? own : other;
}

// The unit of a time may say where it counts from: "microseconds since 2024-03-01 12:00:00".
void read_times(const hdf5::Object& array, Record& record) {
  const std::string text = unit_of(array);
  constexpr std::string_view since = " since ";
  const std::size_t end = text.find(since);
  const std::optional<double> unit = text.empty() ? 1 : time_unit(text.substr(0, end));
  if (end != std::string::npos) {
    const std::string start = text.substr(end + since.size());
    record.origin.start =
        Timestamp::from_text(start.find(':') == std::string::npos ? start + " 0:0:0" : start);
  }
  if (!unit || (end != std::string::npos && !record.origin.start)) {
    array.refuse(fmt::format(R"({}/time is in "{}", but it must be in a unit of time, such as s)",
                             record.name, text));
  }
  record.time = array.read_unpacked({0}, array.shape());
  for (double& time : record.time) time *= *unit;
}

Channel read_series(const hdf5::Object& array, const std::string& name) {
  Channel channel{array.text_attribute("long_name").value_or(name), unit_of(array),
                  array.read_unpacked({0}, array.shape())};
  convert_to_si(channel);
  channel.phase = array.text_attribute("phase").value_or("");
  channel.circuit = array.text_attribute("circuit").value_or("");
  channel.skew = array.real_attribute("skew").value_or(0);
  channel.transformer = {array.real_attribute("primary").value_or(1),
                         array.real_attribute("secondary").value_or(1)};
  if (channel.transformer.primary <= 0 || channel.transformer.secondary <= 0) {
    array.refuse(name + " has a transformer rating that is not positive");
  }
  const std::string side = lower_case(array.text_attribute("side").value_or("primary"));
  if (side != "primary" && side != "secondary") {
    array.refuse(
        fmt::format(R"(the side of {} is "{}", but it must be primary or secondary)", name, side));
  }
  channel.is_secondary = side == "secondary";
  return channel;
}

}  // namespace

void convert_to_si(Channel& channel) {
  const std::optional<RecorderUnit> unit = stated_unit(channel.unit);
  // Any other unit that is already SI keeps its spelling.
  if (!unit || (unit->scale == 1 && !voltage_or_current_unit(channel.unit))) return;
  for (double& value : channel.values) value *= unit->scale;
  channel.unit = unit_symbol(unit->dimension);
}

void mark_hdf5_file(const hdf5::Object& root, Hdf5Content content) {
  root.set_attribute("format_version", format_version);
  root.set_attribute("bewley_version", std::string(program_version()));
  root.set_attribute("content", content == Hdf5Content::dataset ? "dataset" : "records");
}

Hdf5Content hdf5_content(const hdf5::Object& file) {
  if (const auto version = file.integer_attribute("format_version");
      version && *version > format_version) {
    file.refuse(fmt::format("its format_version is {}, but this version of Bewley reads up to {}",
                            *version, format_version));
  }
  return file.text_attribute("content") == "dataset" ? Hdf5Content::dataset : Hdf5Content::records;
}

Hdf5RecordWriter::Hdf5RecordWriter(const PendingFile& file, const std::string& scenario)
    : root_(hdf5::Object::create_file(file)) {
  mark_hdf5_file(root_, Hdf5Content::records);
  if (!scenario.empty()) root_.set_attribute("scenario", scenario);
}

void Hdf5RecordWriter::declare(const std::string& name, const TimeGrid& grid,
                               std::span<const Channel> channels) {
  const hdf5::Object group = root_.create_group(name);
  hdf5::Object time = create_series(group, "time", "s", grid.count);
  write_times(time, grid);
  time.make_axis("time");
  names_.push_back(name);
  std::vector<hdf5::Object>& arrays = channels_.emplace_back();
  for (const Channel& channel : channels) arrays.push_back(create_channel(group, time, channel));
  time.close();
}

void Hdf5RecordWriter::put(std::size_t record, std::size_t channel, std::size_t first,
                           std::span<const double> samples) {
  channels_[record][channel].write_block({first}, {samples.size()}, samples);
}

void Hdf5RecordWriter::put_statuses(std::size_t record, std::vector<StatusChannel> statuses) {
  const hdf5::Object group = root_.open(names_[record]);
  write_statuses(group, group.open("time"), statuses);
}

void Hdf5RecordWriter::add(const Record& record) {
  const hdf5::Object group = root_.create_group(unique_name(root_, record.name));
  write_origin(group, record.origin);
  hdf5::Object time = create_series(group, "time", "s", record.time.size());
  time.write(record.time);
  time.make_axis("time");
  for (const Channel& channel : record.channels) {
    hdf5::Object array = create_channel(group, time, channel);
    array.write(channel.values);
    array.close();
  }
  write_statuses(group, time, record.statuses);
  time.close();
}

void Hdf5RecordWriter::close() {
  for (std::vector<hdf5::Object>& arrays : channels_) {
    for (hdf5::Object& array : arrays) array.close();
  }
  root_.close();
}

Record read_hdf5_record(const hdf5::Object& file, const std::string& name) {
  const hdf5::Object group = file.open(name);
  if (!group.contains("time")) file.refuse(fmt::format(R"(group "{}" has no "time")", name));
  Record record{name, {}, {}, {}, read_origin(group)};
  read_times(group.open("time"), record);
  const auto series = [&](const hdf5::Object& array, const std::string& member) {
    if (array.shape() != hdf5::Shape{record.time.size()}) {
      file.refuse(fmt::format("{0}/{1} does not have one value for each of the {2} in {0}/time",
                              name, member, record.time.size()));
    }
    return read_series(array, member);
  };
  for (const std::string& member : group.members()) {
    const hdf5::Object array = group.open(member);
    if (member != "time" && !array.is_group()) record.channels.push_back(series(array, member));
    if (member != status_group || !array.is_group()) continue;
    for (const std::string& status : array.members()) {
      const Channel read = series(array.open(status), status);
      record.statuses.push_back({read.name,
                                 array.open(status).integer_attribute("normal") == 1,
                                 {read.values.begin(), read.values.end()}});
    }
  }
  if (record.time.empty()) file.refuse(name + " has no samples");
  return record;
}

}  // namespace bewley
