#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "locators/terminal/channel_sets.hpp"
#include "records/base/strings.hpp"
#include "records/input/units.hpp"
#include "records/sel/line_settings.hpp"
#include "reports/tables/text_table.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

using Json = nlohmann::ordered_json;

struct Extent {
  double least = std::numeric_limits<double>::quiet_NaN();
  double greatest = least;
  std::size_t missing = 0;

  explicit Extent(const Channel& channel) {
    for (const double value : channel.values) {
      least = std::fmin(least, value);
      greatest = std::fmax(greatest, value);
      missing += std::isnan(value) ? 1U : 0U;
    }
  }
};

std::vector<double> changes_of(const StatusChannel& status, const Record& record) {
  std::vector<double> times;
  for (std::size_t k = 1; k < status.values.size(); ++k) {
    if (status.values[k] != status.values[k - 1]) times.push_back(record.time[k]);
  }
  return times;
}

std::vector<double> rates_of(const Record& record) {
  std::vector<double> rates;
  rates.reserve(record.origin.rates.size());
  for (const RateSegment& segment : record.origin.rates) rates.push_back(segment.rate);
  if (const auto interval = record.sampling_interval(); interval && rates.empty())
    rates = {1 / *interval};
  return rates;
}

std::string describe_rates(const Record& record) {
  const std::vector<double> rates = rates_of(record);
  if (rates.empty()) return "uneven";
  const auto [least, greatest] = std::ranges::minmax(rates);
  if (least == greatest) return format_quantity(least, Dimension::frequency);
  return fmt::format("{} rates, from {} to {}", rates.size(),
                     format_quantity(least, Dimension::frequency),
                     format_quantity(greatest, Dimension::frequency));
}

std::string describe_zones(const ClockStatus& clock) {
  const auto zone = [](int minutes) { return minutes == 0 ? "UTC" : "UTC" + zone_text(minutes); };
  std::vector<std::string> parts;
  if (clock.time_code) parts.push_back("the times are " + zone(*clock.time_code));
  if (clock.local_code) parts.push_back("local time is " + zone(*clock.local_code));
  return fmt::format("{}", fmt::join(parts, ", and "));
}

std::string describe_leap_second(const ClockStatus& clock) {
  if (clock.leap_second == 1) return "a leap second is added in the record";
  if (clock.leap_second == 2) return "a leap second is taken away in the record";
  return clock.leap_second == 3 ? "the clock does not know of leap seconds" : "";
}

Json clock_json(const ClockStatus& clock) {
  const auto zone = [](std::optional<int> at) { return at ? Json(zone_text(*at)) : Json(); };
  if (clock == ClockStatus{}) return {};
  const bool has_bound = clock.quality && !clock.has_failed();
  return {{"time_code", zone(clock.time_code)},
          {"local_code", zone(clock.local_code)},
          {"quality", clock.quality ? Json(fmt::format("{:X}", *clock.quality)) : Json()},
          {"has_failed", clock.has_failed()},
          {"largest_error_s", has_bound ? Json(clock.largest_error()) : Json()},
          {"leap_second", clock.leap_second ? Json(*clock.leap_second) : Json()}};
}

std::string heading_of(const Record& record) {
  std::string text;
  const auto add = [&text](std::string_view what, const std::string& value) {
    if (!value.empty()) text += fmt::format("{:<11}{}\n", what, value);
  };
  const Origin& origin = record.origin;
  add("format", origin.format);
  add("station", origin.station);
  add("device", origin.device);
  add("frequency",
      origin.frequency ? format_quantity(*origin.frequency, Dimension::frequency) : "");
  add("start", origin.start ? origin.start->text() : "");
  add("trigger", origin.trigger ? origin.trigger->text() : "");
  add("clock", origin.clock.quality_text());
  add("time zone", describe_zones(origin.clock));
  add("leap", describe_leap_second(origin.clock));
  add("samples", fmt::format("{}, from {} to {}", record.time.size(),
                             format_quantity(record.time.front(), Dimension::time),
                             format_quantity(record.time.back(), Dimension::time)));
  add("rate", describe_rates(record));
  for (const ChannelSet& set : find_channel_sets(record))
    add(measurand_name(set.measurand), set.label(record));
  return text;
}

std::string channel_table(const Record& record) {
  TextTable table;
  table.add_column("no.", "");
  for (const char* const heading : {"channel", "phase", "unit"})
    table.add_column(heading, "", true);
  for (const char* const heading : {"least", "greatest", "ratio", "skew us", "missing"})
    table.add_column(heading, "");
  for (const Channel& channel : record.channels) {
    const Extent extent(channel);
    const auto [primary, secondary] = channel.transformer;
    table.rows.push_back({std::to_string(table.rows.size() + 1), channel.name, channel.phase,
                          channel.unit, fmt::format("{:.6g}", extent.least),
                          fmt::format("{:.6g}", extent.greatest),
                          primary == secondary ? "" : fmt::format("{:g}/{:g}", primary, secondary),
                          channel.skew == 0 ? "" : fmt::format("{:.3g}", channel.skew * 1e6),
                          extent.missing == 0 ? "" : std::to_string(extent.missing)});
  }
  return record.channels.empty() ? "" : '\n' + table.render();
}

std::string status_table(const Record& record) {
  if (record.statuses.empty()) return "";
  TextTable table;
  table.add_column("status", "", true);
  table.add_column("at first", "");
  table.add_column("changes at ms", "", true);
  for (const StatusChannel& status : record.statuses) {
    std::vector<double> times = changes_of(status, record);
    const bool has_more = times.size() > 6;
    times.resize(std::min<std::size_t>(times.size(), 6));
    for (double& time : times) time *= 1e3;
    if (times.empty()) continue;
    table.rows.push_back(
        {status.name, status.values[0] ? "1" : "0",
         fmt::format("{:.2f}{}", fmt::join(times, ", "), has_more ? ", ..." : "")});
  }
  return fmt::format("\n{}, of which {} change\n{}",
                     counted(record.statuses.size(), "status channel"), table.rows.size(),
                     table.rows.empty() ? "" : table.render());
}

std::string to_json(const Record& record) {
  const Origin& origin = record.origin;
  const auto stamp = [](const std::optional<Timestamp>& at) {
    return at ? Json(at->text()) : Json();
  };
  Json all{{"format", origin.format},
           {"station", origin.station},
           {"device", origin.device},
           {"frequency_hz", origin.frequency ? Json(*origin.frequency) : Json()},
           {"start", stamp(origin.start)},
           {"trigger", stamp(origin.trigger)},
           {"clock", clock_json(origin.clock)},
           {"samples", record.time.size()},
           {"first_s", record.time.front()},
           {"last_s", record.time.back()},
           {"rates_hz", rates_of(record)},
           {"channels", Json::array()},
           {"status_channels", Json::array()},
           {"warnings", record.warnings}};
  for (const Channel& channel : record.channels) {
    const Extent extent(channel);
    all["channels"].push_back({{"name", channel.name},
                               {"phase", channel.phase},
                               {"circuit", channel.circuit},
                               {"unit", channel.unit},
                               {"least", extent.least},
                               {"greatest", extent.greatest},
                               {"primary", channel.transformer.primary},
                               {"secondary", channel.transformer.secondary},
                               {"skew_s", channel.skew},
                               {"missing", extent.missing}});
  }
  for (const StatusChannel& status : record.statuses) {
    all["status_channels"].push_back({{"name", status.name},
                                      {"at_first", status.values[0]},
                                      {"changes_s", changes_of(status, record)}});
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

Exit InfoCommand::run(const Console& console) const {
  Record read = read_waveforms(record, reading);
  read.make_primary();
  for (const std::string& warning : read.warnings) console.err << warning << '\n';
  const std::optional<std::string> line =
      sel::line_file_of(split_address(record).first, read.origin, reading.encoding);
  if (line_file && !line)
    throw InputError(record +
                     ": it has no settings of an SEL relay with the line's length, its impedance "
                     "and the transformers' ratios");
  if (line_file) {
    write_whole_file(*line_file, *line);
    console.err << "wrote " << *line_file << '\n';
  } else if (line) {
    console.err << "the relay's settings have the line's data; --line-file FILE saves them as a "
                   "line file\n";
  }
  console.out << (json ? to_json(read)
                       : heading_of(read) + channel_table(read) + status_table(read));
  return Exit::done;
}

}  // namespace bewley
