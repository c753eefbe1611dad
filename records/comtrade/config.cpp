#include "records/comtrade/config.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "records/comtrade/config_lines.hpp"
#include "records/comtrade/config_times.hpp"
#include "records/input/recorder_units.hpp"

namespace bewley::comtrade {
namespace {

constexpr std::int64_t most_channels = 999'999;
constexpr std::int64_t most_samples = 9'999'999'999;
constexpr std::size_t analogue_fields_in_1991 = 10;
constexpr std::size_t analogue_fields = 13;

bool states_secondary(const ConfigLine& line) {
  constexpr std::size_t field = analogue_fields - 1;
  const std::string side = lower_case(line.text(field));
  if (side == "s" || side.starts_with("sec")) return true;
  if (side == "p" || side.starts_with("pri")) return false;
  if (line.filled() > analogue_fields) {
    line.refuse(field, fmt::format("an analogue channel has {} fields, but this line has {}; a "
                                   "name or a number in it may hold a comma",
                                   analogue_fields, line.filled()));
  }
  if (!side.empty()) {
    line.warn(field, fmt::format(R"("{}" must be P or S; the values are taken as primary)",
                                 line.text(field)));
  }
  return false;
}

// Some recorders give two units, as in "V/kV". The smaller is for secondary values.
std::optional<RecorderUnit> read_unit(const ConfigLine& line, bool is_secondary) {
  const std::string text = line.text(4);
  const std::vector<std::string_view> names = split(text, '/');
  if (names.size() != 2) return voltage_or_current_unit(text);
  const std::optional<RecorderUnit> first = voltage_or_current_unit(names[0]);
  const std::optional<RecorderUnit> second = voltage_or_current_unit(names[1]);
  if (!first || !second || first->dimension != second->dimension) return std::nullopt;
  const bool takes_first = (first->scale < second->scale) == is_secondary;
  if (first->scale != second->scale) {
    line.warn(4, fmt::format(R"({} has two units, "{}"; its values are {}, so they are read in {})",
                             line.text(1), text, is_secondary ? "secondary" : "primary",
                             names[takes_first ? 0 : 1]));
  }
  return takes_first ? first : second;
}

class Parser {
 public:
  explicit Parser(const std::shared_ptr<const SourceText>& source)
      : lines_(source, config_.record.warnings) {}

  Config parse() && {
    read_title();
    read_channels();
    read_frequency();
    read_rates();
    read_times(lines_, config_);
    config_.record.origin.format =
        fmt::format("COMTRADE {} {}", config_.revision, format_name(config_.format));
    return std::move(config_);
  }

 private:
  // The revision's year is the last field, and the revision of 1991 has none. Any fields beyond
  // three come from commas in the station's name.
  void read_title() {
    const ConfigLine title = lines_.next("the station's name");
    std::size_t names = std::max<std::size_t>(title.filled(), 2);
    if (names > 2) {
      const std::string stated = title.text(--names);
      const auto year = try_whole_number(stated, 1900, 2999);
      const bool has_later_fields = lines_.peek(1).filled() >= analogue_fields;
      config_.revision = static_cast<int>(year.value_or(has_later_fields ? 1999 : 1991));
      if (!year) {
        title.warn(names, fmt::format(R"("{}" is no year of a revision, so the file is read as {})",
                                      stated, config_.revision));
      }
    }
    Origin& origin = config_.record.origin;
    origin.station = title.text(0);
    for (std::size_t k = 1; k + 1 < names; ++k) origin.station += ", " + title.text(k);
    origin.device = title.text(names - 1);
  }

  void read_channels() {
    const ConfigLine counts = lines_.next("the numbers of channels");
    const std::size_t total = counts.count(0, "the number of channels", most_channels);
    const std::size_t analogue =
        counts.count(1, "the number of analogue channels", most_channels, "Aa");
    const std::size_t status =
        counts.count(2, "the number of status channels", most_channels, "Dd");
    if (total != analogue + status) {
      counts.warn(
          0, fmt::format("{} analogue and {} status channels are not {}", analogue, status, total));
    }
    for (std::size_t k = 0; k < analogue; ++k)
      read_analogue(lines_.next("its last analogue channel"));
    for (std::size_t k = 0; k < status; ++k) read_status(lines_.next("its last status channel"));
  }

  void read_status(const ConfigLine& line) {
    if (line.size() < 3)
      line.refuse(0, "there are fewer status channels than the second line says");
    // The normal state is the third field in 1991, and the fifth since.
    constexpr std::size_t status_fields = 5;
    const std::size_t last = std::max(line.filled(), std::min(line.size(), status_fields)) - 1;
    const std::string normal = line.text(last);
    const auto state = try_whole_number(normal, 0, 1);
    if (!state && !normal.empty()) {
      line.warn(last,
                fmt::format(R"(the normal state is "{}", but it must be 0 or 1; it is taken as 0)",
                            normal));
    }
    config_.record.statuses.push_back({line.text(1), state == 1, {}});
  }

  void read_analogue(const ConfigLine& line) {
    if (line.size() < analogue_fields_in_1991) {
      line.refuse(0, fmt::format("an analogue channel needs at least {} fields, but this line has "
                                 "{}; check the counts on the second line",
                                 analogue_fields_in_1991, line.size()));
    }
    const bool is_secondary = states_secondary(line);
    Channel channel{line.text(1), line.text(4), {},
                    line.text(2), line.text(3), line.number(7, "the skew", 0) * 1e-6};
    const double primary = line.number(10, "the primary rating", 1);
    const double secondary = line.number(11, "the secondary rating", 1);
    double scale = 1;
    if (primary > 0 && secondary > 0) {
      channel.transformer = {primary, secondary};
      if (is_secondary) scale = primary / secondary;
    } else if (is_secondary) {
      line.warn(10, fmt::format("{} has no ratio, so its values stay secondary", channel.name));
    } else if (primary < 0 || secondary < 0) {
      line.warn(10, fmt::format("{} has a negative rating, which is not used", channel.name));
    }
    if (const std::optional<RecorderUnit> unit = read_unit(line, is_secondary)) {
      scale *= unit->scale;
      channel.unit = unit_symbol(unit->dimension);
    }
    config_.scalings.push_back(
        {scale * line.number(5, "the multiplier"), scale * line.number(6, "the offset", 0),
         line.number(8, "the least value", 0), line.number(9, "the greatest value", 0)});
    config_.record.channels.push_back(std::move(channel));
  }

  // If the frequency line is blank, the number of rates comes next, and then a line of two fields.
  void read_frequency() {
    if (lines_.is_after_blank_line() && lines_.peek(1).filled() == 2) return;
    const ConfigLine line = lines_.next("the line frequency");
    if (line.size() > 2) line.refuse(0, "there are more channels than the second line says");
    if (line.filled() == 0) return;
    const std::optional<double> hertz = try_number(line.decimal_text(0));
    if (!hertz) {
      line.refuse(0, fmt::format(R"(the line frequency is "{}", but it must be a number)",
                                 line.decimal_text(0)));
    }
    if (*hertz > 0) config_.record.origin.frequency = hertz;
    if (*hertz < 0) line.warn(0, "the line frequency is negative, so it is not used");
  }

  void read_rates() {
    const std::size_t count =
        lines_.next("the number of rates").count(0, "the number of rates", most_channels);
    std::vector<RateSegment>& rates = config_.record.origin.rates;
    for (std::size_t k = 0; k < std::max<std::size_t>(count, 1); ++k) {
      const ConfigLine line = lines_.next("its last sampling rate");
      if (line.filled() > 2) {
        line.refuse(0,
                    fmt::format("a sampling rate's line has 2 fields, but this one has {}; write "
                                "the rate with a decimal point",
                                line.filled()));
      }
      const RateSegment segment{line.number(0, "the sampling rate", 0),
                                line.count(1, "the last sample's number", most_samples)};
      if (segment.rate < 0) line.refuse(0, "a sampling rate cannot be negative");
      if (segment.end < config_.samples)
        line.refuse(1, "the last sample comes before that of the rate above");
      if (segment.end > config_.samples) rates.push_back(segment);
      config_.samples = segment.end;
      if (k + 1 >= count && segment.end == 0) line.refuse(1, "the record has no samples");
    }
    if (std::ranges::count(rates, 0.0, &RateSegment::rate) > 0) rates.clear();
  }

  Config config_;
  ConfigLines lines_;
};

}  // namespace

std::string_view format_name(DataFormat format) {
  return format_names.at(static_cast<std::size_t>(format));
}

std::optional<DataFormat> find_format(std::string_view name) {
  for (std::size_t k = 0; k < format_names.size(); ++k) {
    if (equal_ignoring_case(name, format_names.at(k))) return static_cast<DataFormat>(k);
  }
  return std::nullopt;
}

Config read_config(const std::shared_ptr<const SourceText>& source) {
  return Parser(source).parse();
}

}  // namespace bewley::comtrade
