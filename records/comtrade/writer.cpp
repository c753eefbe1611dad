#include "records/comtrade/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley::comtrade {
namespace {

// The start of a record without a clock, such as a simulated one: 1 January 2000.
constexpr Timestamp default_start{10'957, 0};

// A field of at most 64 bytes, which cannot hold a comma. Before 2013 it is ASCII.
std::string field(std::string_view text, int revision) {
  std::string clean;
  for (const char letter : text) {
    const bool continues = continues_character(letter);
    if (!continues && clean.size() + (is_ascii(letter) ? 1 : 4) > 64) break;
    if (is_ascii(letter) || revision >= 2013) {
      clean += letter == ',' || static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    } else if (!continues) {
      clean += '?';
    }
  }
  return clean;
}

double full_scale(DataFormat format) {
  if (format == DataFormat::binary) return 32'767;
  return format == DataFormat::ascii ? 99'998 : 2'147'483'647;
}

// No offset is used, so that a test set replays a dead channel as exactly zero.
Scaling scaling_of(double peak, DataFormat format) {
  if (format == DataFormat::float32) return {1, 0, -peak, peak};
  constexpr double negligible = 1e-30;  // Other readers keep the factor in 32 bits.
  const double factor = peak > negligible ? peak / full_scale(format) * (1 + 1e-9) : 1;
  return {try_number(fmt::format("{:.10e}", factor)).value_or(1), 0, -full_scale(format),
          full_scale(format)};
}

std::vector<double> primary_peaks(const RecordPieces& pieces) {
  std::vector<double> peaks(pieces.start[0].channels.size());
  pieces.for_each([&peaks](std::span<const Record> piece, std::size_t /*first*/) {
    for (std::size_t k = 0; k < peaks.size(); ++k) {
      const Channel& channel = piece[0].channels[k];
      for (const double value : channel.values)
        peaks[k] = std::fmax(peaks[k], std::abs(value) * channel.to_primary());
    }
  });
  return peaks;
}

// Returns the stated rates if they match the times, else one uniform rate, else no rate.
std::vector<RateSegment> rates_of(const Record& record, std::size_t count) {
  const auto fits = [&record](const std::vector<RateSegment>& rates) {
    std::size_t k = 1;
    for (const auto& [rate, end] : rates) {
      for (; k < std::min(end, record.time.size()); ++k) {
        if (std::abs((record.time[k] - record.time[k - 1]) * rate - 1) > 1e-4) return false;
      }
    }
    return k == record.time.size();
  };
  if (!record.origin.rates.empty() && fits(record.origin.rates)) return record.origin.rates;
  const std::optional<double> interval = record.sampling_interval();
  std::vector<RateSegment> one{{1 / interval.value_or(1), count}};
  return fits(one) ? one : std::vector<RateSegment>{};
}

std::string stamp_text(const Timestamp& stamp, int decimals) {
  const Date date = stamp.day ? date_of(*stamp.day) : Date{};
  return fmt::format("{:02}/{:02}/{:04},{}", date.day, date.month, date.year,
                     time_of_day_text(stamp, decimals));
}

// The standard has no code for "not known", so a record that says nothing of its clock gets zeros.
std::string clock_lines(const ClockStatus& clock) {
  const std::string local = clock.local_code  ? zone_text(*clock.local_code)
                            : clock.time_code ? "x"
                                              : "0";
  return fmt::format("{},{}\r\n{:X},{}\r\n", zone_text(clock.time_code.value_or(0)), local,
                     clock.quality.value_or(0), clock.leap_second.value_or(0));
}

template <class Value>
void append(std::string& bytes, Value value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

class Writer {
 public:
  Writer(const RecordPieces& pieces, DataFormat format, int revision)
      : pieces_(&pieces),
        record_(pieces.start.data()),
        format_(format),
        revision_(revision),
        start_(record_->origin.start.value_or(default_start).after(record_->time[0])),
        rates_(rates_of(*record_, pieces.count)) {
    for (const double peak : primary_peaks(pieces)) scalings_.push_back(scaling_of(peak, format));
    // Stamps count microseconds if that is exact enough and they fit into 32 bits.
    const double span = pieces.end_time - record_->time[0];
    const bool is_up_to_1_mhz =
        !rates_.empty() &&
        std::ranges::max(rates_, {}, &RateSegment::rate).rate <= 1e6 * (1 + 1e-9);
    stamp_unit_ =
        std::max(is_up_to_1_mhz ? 1e-6 : 1e-9, std::pow(10, std::ceil(std::log10(span / 4e9))));
  }

  [[nodiscard]] std::string config() const {
    const Origin& origin = record_->origin;
    const std::size_t analogue = record_->channels.size();
    const std::size_t status = record_->statuses.size();
    std::string text =
        fmt::format("{},{},{}\r\n{},{}A,{}D\r\n",
                    field(origin.station.empty() ? record_->name : origin.station, revision_),
                    field(origin.device.empty() ? "Bewley" : origin.device, revision_), revision_,
                    analogue + status, analogue, status);
    // Before 2013 a time has six decimals. The remainder is added to every channel's skew.
    const std::int64_t nanoseconds = start_.nanoseconds % 1000;
    const bool has_nanoseconds = revision_ >= 2013 && nanoseconds != 0;
    for (std::size_t k = 0; k < analogue; ++k)
      text += channel_line(k, has_nanoseconds ? 0 : static_cast<double>(nanoseconds) * 1e-9);
    for (std::size_t k = 0; k < status; ++k) {
      text += fmt::format("{},{},,,{:d}\r\n", k + 1, field(record_->statuses[k].name, revision_),
                          record_->statuses[k].normal);
    }
    text += fmt::format("{:g}\r\n{}\r\n", origin.frequency.value_or(0), rates_.size());
    for (const auto& [rate, end] : rates_) text += fmt::format("{:.15g},{}\r\n", rate, end);
    if (rates_.empty()) text += fmt::format("0,{}\r\n", pieces_->count);
    const int decimals = has_nanoseconds ? 9 : 6;
    text += fmt::format("{}\r\n{}\r\n{}\r\n{:g}\r\n", stamp_text(start_, decimals),
                        stamp_text(origin.trigger.value_or(start_), decimals), format_name(format_),
                        stamp_unit_ / (has_nanoseconds ? 1e-9 : 1e-6));
    return revision_ >= 2013 ? text + clock_lines(origin.clock) : text;
  }

  void write_data(PendingFile& file) const {
    pieces_->for_each([&](std::span<const Record> piece, std::size_t first) {
      std::string row;
      for (std::size_t k = 0; k < piece[0].time.size(); ++k) {
        const auto number = static_cast<std::uint32_t>(first + k + 1);
        const auto stamp = static_cast<std::uint32_t>(
            std::llround((piece[0].time[k] - record_->time[0]) / stamp_unit_));
        row.clear();
        if (format_ == DataFormat::ascii) {
          fmt::format_to(std::back_inserter(row), "{},{}", number, stamp);
          add_text_values(row, piece[0], k);
        } else {
          append(row, number);
          append(row, stamp);
          add_binary_values(row, piece[0], k);
        }
        file.write(row);
      }
    });
  }

  [[nodiscard]] std::size_t binary_size() const {
    std::string values;
    add_binary_values(values, *record_, 0);
    return pieces_->count * (2 * sizeof(std::uint32_t) + values.size());
  }

 private:
  [[nodiscard]] std::string channel_line(std::size_t k, double added_skew) const {
    const Channel& channel = record_->channels[k];
    std::string phase = channel.phase;
    for (std::size_t n = 0; n < 3 && phase.empty(); ++n) {
      if (channel.name == voltage_channels.at(n) || channel.name == current_channels.at(n))
        phase = std::string("ABC").substr(n, 1);
    }
    return fmt::format(
        "{},{},{},{},{},{:.10e},0,{:.9g},{:.10g},{:.10g},{:.10g},{:.10g},P\r\n", k + 1,
        field(channel.name, revision_), field(phase, revision_), field(channel.circuit, revision_),
        field(channel.unit.empty() ? "NONE" : channel.unit, revision_), scalings_[k].factor,
        (channel.skew + added_skew) * 1e6, scalings_[k].least, scalings_[k].most,
        channel.transformer.primary, channel.transformer.secondary);
  }

  [[nodiscard]] double stored(const Record& piece, std::size_t channel, std::size_t k) const {
    const Channel& of = piece.channels[channel];
    return of.values[k] * of.to_primary() / scalings_[channel].factor;
  }

  void add_text_values(std::string& text, const Record& piece, std::size_t k) const {
    for (std::size_t n = 0; n < scalings_.size(); ++n) {
      const double value = stored(piece, n, k);
      if (std::isnan(value)) {
        text += revision_ >= 2013 ? "," : ",99999";
      } else {
        fmt::format_to(std::back_inserter(text), ",{}", std::lround(value));
      }
    }
    for (const StatusChannel& status : piece.statuses) text += status.values[k] ? ",1" : ",0";
    text += "\r\n";
  }

  void add_binary_values(std::string& bytes, const Record& piece, std::size_t k) const {
    for (std::size_t n = 0; n < scalings_.size(); ++n) {
      const double value = stored(piece, n, k);
      const double whole = std::isnan(value) ? -full_scale(format_) - 1 : std::round(value);
      if (format_ == DataFormat::float32) {
        append(bytes, std::isnan(value) ? std::numeric_limits<float>::lowest()
                                        : static_cast<float>(value));
      } else if (format_ == DataFormat::binary) {
        append(bytes, static_cast<std::int16_t>(whole));
      } else {
        append(bytes, static_cast<std::int32_t>(whole));
      }
    }
    const std::vector<StatusChannel>& statuses = piece.statuses;
    for (std::size_t first = 0; first < statuses.size(); first += 16) {
      unsigned word = 0;
      for (std::size_t n = first; n < std::min(first + 16, statuses.size()); ++n) {
        word |= statuses[n].values[k] ? 1U << (n - first) : 0U;
      }
      append(bytes, static_cast<std::uint16_t>(word));
    }
  }

  const RecordPieces* pieces_;
  const Record* record_;  ///< The first piece.
  DataFormat format_;
  int revision_;
  Timestamp start_;
  std::vector<RateSegment> rates_;
  std::vector<Scaling> scalings_;
  double stamp_unit_;
};

}  // namespace

void write_pair(PendingFile& config, PendingFile& data, const RecordPieces& pieces,
                const WriteOptions& options) {
  if (options.needs_2013() && options.revision == 1999) {
    throw InputError(fmt::format("{}: {} needs the revision of 2013", config.destination().string(),
                                 format_name(options.format)));
  }
  const Writer writer(pieces, options.format, options.pair_revision());
  config.write(writer.config());
  writer.write_data(data);
}

void write_combined(PendingFile& file, const RecordPieces& pieces, WriteOptions options) {
  if (options.revision == 1999)
    throw InputError(file.destination().string() + ": a .cff file needs the revision of 2013");
  const Writer writer(pieces, options.format, 2013);
  const std::string size =
      options.format == DataFormat::ascii ? "" : fmt::format(": {}", writer.binary_size());
  file.write(
      fmt::format("--- file type: CFG ---\r\n{}--- file type: INF ---\r\n\r\n--- file type: HDR "
                  "---\r\n\r\n--- file type: DAT {}{} ---\r\n",
                  writer.config(), format_name(options.format), size));
  writer.write_data(file);
}

}  // namespace bewley::comtrade
