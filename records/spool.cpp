#include "records/spool.hpp"

#include <algorithm>

#include "records/base/error.hpp"

namespace bewley {
namespace {

constexpr std::size_t piece_samples = 32768;

}  // namespace

void RecordSpool::declare(const std::string& name, const TimeGrid& grid,
                          std::span<const Channel> channels) {
  const TimeGrid start{grid.start, grid.rate, std::min(grid.count, piece_samples)};
  Record& record =
      records_.emplace_back(Record{name, start.times(), {channels.begin(), channels.end()}});
  for (Channel& channel : record.channels) channel.values.resize(start.count);
  std::optional<Overflow>& overflow = overflows_.emplace_back();
  if (start.count == grid.count) return;
  if (!file_) file_.emplace(folder_, RawFile::Mode::scratch);
  size_ = overflow.emplace(Overflow{grid, size_}).place(channels.size(), 0);
}

void RecordSpool::put(std::size_t record, std::size_t channel, std::size_t first,
                      std::span<const double> samples) {
  std::vector<double>& values = records_[record].channels[channel].values;
  if (first < values.size())
    std::copy_n(samples.begin(), std::min(samples.size(), values.size() - first), &values[first]);
  if (const std::optional<Overflow>& overflow = overflows_[record])
    file_.value().write(overflow->place(channel, first), std::as_bytes(samples));
}

void RecordSpool::put_statuses(std::size_t record, std::vector<StatusChannel> statuses) {
  if (std::optional<Overflow>& overflow = overflows_[record]) overflow->statuses = statuses;
  for (StatusChannel& status : statuses) status.values.resize(records_[record].time.size());
  records_[record].statuses = std::move(statuses);
}

void RecordSpool::add(Record whole) {
  records_.push_back(std::move(whole));
  overflows_.emplace_back();
}

bool RecordSpool::have_same_times() const {
  const auto grid = [this](std::size_t k) { return overflows_[k].value_or(Overflow{}).grid; };
  for (std::size_t k = 1; k < records_.size(); ++k) {
    if (records_[k].time != records_[0].time || grid(k) != grid(0)) return false;
  }
  return true;
}

void RecordSpool::load(std::size_t record, std::size_t first, Record& piece) const {
  const Overflow& overflow = overflows_[record].value();
  piece.time.resize(std::min(piece_samples, overflow.grid.count - first));
  for (std::size_t k = 0; k < piece.time.size(); ++k) piece.time[k] = overflow.grid.at(first + k);
  for (std::size_t k = 0; k < overflow.statuses.size(); ++k) {
    const auto start = overflow.statuses[k].values.begin() + static_cast<std::ptrdiff_t>(first);
    piece.statuses[k].values.assign(start, start + std::ssize(piece.time));
  }
  for (std::size_t channel = 0; channel < piece.channels.size(); ++channel) {
    std::vector<double>& values = piece.channels[channel].values;
    values.resize(piece.time.size());
    if (!file_.value().read(overflow.place(channel, first),
                            std::as_writable_bytes(std::span(values))))
      throw InputError(folder_.string() + ": a scratch file there was cut short");
  }
}

RecordPieces RecordSpool::pieces(std::size_t first_record, std::size_t count) const {
  const std::span<const Record> start = std::span(records_).subspan(first_record, count);
  const std::optional<Overflow>& overflow = overflows_[first_record];
  const std::size_t samples = overflow ? overflow->grid.count : start[0].time.size();
  return {start, samples, overflow ? overflow->grid.at(samples - 1) : start[0].time.back(),
          [this, start, first_record, samples](const RecordPieces::Take& take) {
            take(start, 0);
            std::vector<Record> piece;
            for (std::size_t first = start[0].time.size(); first < samples;
                 first += piece_samples) {
              if (piece.empty()) piece.assign(start.begin(), start.end());
              for (std::size_t k = 0; k < piece.size(); ++k)
                load(first_record + k, first, piece[k]);
              take(piece, first);
            }
          }};
}

}  // namespace bewley
