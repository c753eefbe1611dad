#include "records/comtrade/data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "records/base/strings.hpp"
#include "records/comtrade/missing.hpp"
#include "records/input/text.hpp"
#include "records/input/units.hpp"

namespace bewley::comtrade {
namespace {

static_assert(std::endian::native == std::endian::little, "as the binary files are");

template <class Value>
Value load(const char* bytes) {
  Value value{};
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

// Fills the record with the numbers as stored, and `time` with the stamps.
class Decoder {
 public:
  Decoder(Config& config, const FileContent& data, bool partial)
      : config_(&config), record_(&config.record), data_(&data), partial_(partial) {}

  void read_text() {
    std::string_view rest = data_->bytes;
    rest = rest.substr(0, rest.find_last_not_of(std::string_view("\r\n \t\0\x1A", 6)) + 1);
    const bool ends_a_row = data_->bytes.find_first_of("\r\n", rest.size()) != std::string::npos;
    const char line_end = rest.find('\n') == std::string_view::npos ? '\r' : '\n';
    for (int line = data_->first_line; !rest.empty(); ++line) {
      const std::string_view row = rest.substr(0, rest.find(line_end));
      rest.remove_prefix(std::min(rest.size(), row.size() + 1));
      if (row.find_first_not_of("\r \t,") == std::string_view::npos) continue;
      if (rows() == config_->samples) {
        warn(fmt::format("it goes on after the {} samples that are announced; the rest is not read",
                         rows()));
        return;
      }
      if (rest.empty() && !ends_a_row && rows() + 1 < config_->samples) return report_truncation();
      if (!read_row(row, line, rest.empty())) return report_truncation();
    }
    if (rows() == 0) refuse("it holds no samples");
    if (rows() < config_->samples) warn(truncation_message());
  }

  void read_binary() {
    const std::size_t width = config_->format == DataFormat::binary ? 2 : 4;
    const std::size_t first_status = 8 + width * record_->channels.size();
    const std::size_t row_size = first_status + 2 * ((record_->statuses.size() + 15) / 16);
    const std::size_t present = data_->bytes.size() / row_size;
    if (data_->bytes.size() != row_size * config_->samples) check_numbering(row_size, present);
    if (present > config_->samples) {
      warn(fmt::format("it holds {} samples; those after the {} that are announced are not read",
                       present, config_->samples));
    }
    for (std::size_t k = 0; k < std::min(present, config_->samples); ++k) {
      const char* const row = data_->bytes.data() + k * row_size;
      const auto stamp = load<std::uint32_t>(row + 4);
      record_->time.push_back(stamp == std::numeric_limits<std::uint32_t>::max() ? missing : stamp);
      for (std::size_t n = 0; n < record_->channels.size(); ++n) {
        record_->channels[n].values.push_back(binary_value(row + 8 + n * width));
      }
      for (std::size_t n = 0; n < record_->statuses.size(); ++n) {
        const unsigned bits = load<std::uint8_t>(row + first_status + n / 8);
        record_->statuses[n].values.push_back(((bits >> (n % 8)) & 1U) != 0);
      }
    }
    if (present < config_->samples) report_truncation();
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", data_->name, cause));
  }
  void warn(std::string_view cause) const {
    record_->warnings.push_back(fmt::format("{}: {}", data_->name, cause));
  }

 private:
  [[nodiscard]] std::size_t rows() const { return record_->time.size(); }

  [[nodiscard]] std::string truncation_message() const {
    return fmt::format("it is truncated: it holds {} of the {} samples that are announced", rows(),
                       config_->samples);
  }

  void report_truncation() const {
    if (rows() == 0) refuse(truncation_message());
    if (!partial_) refuse(truncation_message() + "; --partial reads those");
    warn(truncation_message());
  }

  // Returns false if this is the last row and it is incomplete.
  bool read_row(std::string_view row, int line, bool is_last) {
    const std::size_t wanted = 2 + record_->channels.size() + record_->statuses.size();
    fields_.clear();
    for (std::size_t start = 0; start <= row.size();) {
      const std::size_t end = std::min(row.find(',', start), row.size());
      std::string_view field = row.substr(start, end - start);
      while (field.ends_with('\r')) field.remove_suffix(1);
      fields_.push_back(trim(field));
      start = end + 1;
    }
    while (fields_.size() > wanted && fields_.back().empty()) fields_.pop_back();
    if (fields_.size() < wanted && is_last && rows() > 0) return false;
    if (fields_.size() != wanted) {
      throw InputError(fmt::format(
          "{}:{}: the row has {}, but the configuration's channels need {} as ASCII; the two files "
          "do not match",
          data_->name, line, counted(fields_.size(), "value"), wanted));
    }
    const auto number = [&](std::size_t k) {
      const std::optional<double> value = fields_[k].empty() ? missing : try_number(fields_[k]);
      if (value) return *value;
      throw InputError(fmt::format(R"({}:{}: value {} is "{}", but it must be a number)",
                                   data_->name, line, k + 1, fields_[k]));
    };
    static_cast<void>(number(0));  // Refuses a title, which would look like missing samples.
    std::size_t k = 1;
    record_->time.push_back(number(k++));
    for (Channel& channel : record_->channels) channel.values.push_back(number(k++));
    for (StatusChannel& status : record_->statuses) {
      const double state = number(k++);
      if (std::isnan(state) && !std::exchange(has_blank_status_, true)) {
        warn(fmt::format("{} is blank on line {}; a blank status keeps the state that it had",
                         status.name, line));
      }
      const bool last = status.values.empty() ? status.normal : status.values.back();
      status.values.push_back(std::isnan(state) ? last : state > 0);
    }
    return true;
  }

  // Checks the row size. If it is wrong, the sample numbers that are read will not be consecutive.
  void check_numbering(std::size_t row_size, std::size_t present) const {
    const std::size_t pairs = std::min<std::size_t>(std::max<std::size_t>(present, 1) - 1, 50);
    std::size_t in_order = 0;
    for (std::size_t k = 0; k < pairs; ++k) {
      const char* const row = data_->bytes.data() + k * row_size;
      in_order += load<std::uint32_t>(row + row_size) - load<std::uint32_t>(row) <= 1 ? 1U : 0U;
    }
    if (2 * in_order >= pairs) return;
    refuse(
        fmt::format("it does not match its configuration, which describes {} {} rows of {} bytes: "
                    "it has {} bytes, and the samples are not numbered in order",
                    config_->samples, format_name(config_->format), row_size, data_->bytes.size()));
  }

  [[nodiscard]] double binary_value(const char* bytes) const {
    if (config_->format == DataFormat::binary) return load<std::int16_t>(bytes);
    if (config_->format == DataFormat::binary32) return load<std::int32_t>(bytes);
    const auto value = load<float>(bytes);
    return std::abs(value) < std::numeric_limits<float>::max() ? value : missing;
  }

  Config* config_;
  Record* record_;
  const FileContent* data_;
  bool partial_;
  bool has_blank_status_ = false;
  std::vector<std::string_view> fields_;
};

void scale(Channel& channel, const Scaling& scaling, const Config& config, const Decoder& decoder) {
  for (const MarkReport& report :
       blank_missing_samples(channel.values, scaling, config.format, config.revision)) {
    const std::string cause =
        fmt::format("in {}, the stored number {} is both a value and the mark of a missing sample",
                    channel.name, report.mark);
    if (report.missing > 0) {
      decoder.warn(fmt::format("{}; it is taken as missing in {} far from the neighbours", cause,
                               counted(report.missing, "sample")));
    }
    if (report.undecided > 0) {
      decoder.warn(fmt::format("{}; it is kept as a value in {} that may be missing", cause,
                               counted(report.undecided, "sample")));
    }
  }
  for (double& value : channel.values) value = scaling.factor * value + scaling.offset;
}

// A time stamp has 32 bits, and wraps around to zero.
void unwrap(std::vector<double>& stamps) {
  double wraps = 0;
  double last = missing;
  for (double& stamp : stamps) {
    if (last - (stamp + wraps) > 0x1p31) wraps += 0x1p32;
    stamp += wraps;
    if (!std::isnan(stamp)) last = stamp;
  }
}

// The sampling rates are more precise than the time stamps, so they give the times. A recorder that
// pauses starts a new rate segment, and only the stamps show the length of the pause.
void time_by_rates(Record& record, double stamp_unit, const Decoder& decoder) {
  const std::vector<double> stamps = record.time;
  std::size_t first = 0;
  double longest = 0;
  for (RateSegment& segment : record.origin.rates) {
    segment.end = std::min(segment.end, stamps.size());
    if (first == segment.end) continue;
    double start = 0;
    if (first > 0) {
      const double stamped = (stamps[first] - stamps[first - 1]) * stamp_unit;
      const bool pauses = stamped > 2 * std::max({longest, 1 / segment.rate, stamp_unit});
      start = record.time[first - 1] + (pauses ? stamped : 1 / segment.rate);
      if (pauses)
        decoder.warn(
            fmt::format("the recorder paused for {:.6g} s before sample {}", stamped, first + 1));
    }
    const TimeGrid grid{start, segment.rate};
    for (std::size_t k = first; k < segment.end; ++k) record.time[k] = grid.at(k - first);
    first = segment.end;
    longest = 1 / segment.rate;
  }
  const double stamped = (stamps.back() - stamps[0]) * stamp_unit;
  const double span = record.time.back();
  // A factor of 100 or more means that the stamps have another unit, which is common and harmless.
  if (stamped > span / 100 && stamped < span * 100 &&
      std::abs(stamped - span) > 0.1 * span + 2 * stamp_unit) {
    decoder.warn(
        fmt::format("its time stamps span {:.6g} s, but the stated rates, which are used, {:.6g} s",
                    stamped, span));
  }
}

void time_by_stamps(std::vector<double>& time, double stamp_unit, const Decoder& decoder) {
  for (std::size_t k = 1; k < time.size(); ++k) {
    if (!(time[k] > time[k - 1])) {
      decoder.refuse(
          fmt::format("no sampling rate is given, and the time stamp of sample {} is missing or "
                      "does not increase",
                      k + 1));
    }
  }
  for (double& stamp : time) stamp = std::isnan(stamp) ? 0 : stamp * stamp_unit;
}

}  // namespace

Record read_data(Config config, FileContent data, bool partial) {
  Decoder decoder(config, data, partial);
  if (config.format == DataFormat::ascii) {
    if (has_unicode_signature(data.bytes))
      data.bytes = decode_text(std::move(data.bytes), data.name);
    decoder.read_text();
  } else {
    decoder.read_binary();
  }
  Record& record = config.record;
  blank_missing_rows(record.channels, config.format, config.revision);
  for (std::size_t k = 0; k < record.channels.size(); ++k) {
    scale(record.channels[k], config.scalings[k], config, decoder);
  }
  unwrap(record.time);
  if (record.origin.rates.empty()) {
    time_by_stamps(record.time, config.stamp_unit, decoder);
  } else {
    time_by_rates(record, config.stamp_unit, decoder);
  }
  return std::move(record);
}

}  // namespace bewley::comtrade
