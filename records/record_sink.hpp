// Records that come piece by piece, so that a long one need not be held in memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "records/record.hpp"

namespace bewley {

class RecordSink {
 public:
  RecordSink() = default;
  RecordSink(const RecordSink&) = delete;
  RecordSink& operator=(const RecordSink&) = delete;
  virtual ~RecordSink() = default;

  /// Announces the next record. The channels give only their names and units.
  virtual void declare(const std::string& name, const TimeGrid& grid,
                       std::span<const Channel> channels) = 0;
  /// Stores a channel's samples from index `first` on. Records are numbered as they were declared.
  virtual void put(std::size_t record, std::size_t channel, std::size_t first,
                   std::span<const double> samples) = 0;
  /// Stores a record's status channels, which come whole and after all its samples.
  virtual void put_statuses(std::size_t record, std::vector<StatusChannel> statuses) = 0;
};

class RecordCollector final : public RecordSink {
 public:
  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override {
    records_.push_back({name, grid.times(), {channels.begin(), channels.end()}});
    for (Channel& channel : records_.back().channels) channel.values.resize(grid.count);
  }

  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override {
    std::ranges::copy(samples, records_[record].channels[channel].values.data() + first);
  }

  void put_statuses(std::size_t record, std::vector<StatusChannel> statuses) override {
    records_[record].statuses = std::move(statuses);
  }

  [[nodiscard]] std::vector<Record>& records() { return records_; }

 private:
  std::vector<Record> records_;
};

}  // namespace bewley
