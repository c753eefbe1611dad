// Buffers records for a file format that cannot be written channel by channel. Short records stay
// in memory. Long records go to a scratch file, and are read back one piece at a time.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "records/record_sink.hpp"
#include "records/system/raw_file.hpp"

namespace bewley {

/// Records that have the same times.
struct RecordPieces {
  /// Receives the records with only a part of their samples, from index `first` on.
  using Take = std::function<void(std::span<const Record> piece, std::size_t first)>;

  std::span<const Record> start;  ///< The first piece.
  std::size_t count = 0;          ///< The number of samples in all pieces.
  double end_time = 0;
  std::function<void(const Take&)> for_each;
};

class RecordSpool final : public RecordSink {
 public:
  /// `folder` takes the scratch file. Use the output's folder: a temporary one may be in memory.
  explicit RecordSpool(std::filesystem::path folder) : folder_(std::move(folder)) {}

  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override;
  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override;
  void put_statuses(std::size_t record, std::vector<StatusChannel> statuses) override;
  void add(Record whole);

  /// The first piece of each record.
  [[nodiscard]] std::span<Record> records() { return records_; }
  [[nodiscard]] bool have_same_times() const;
  [[nodiscard]] RecordPieces pieces(std::size_t first_record, std::size_t count) const;

 private:
  /// The place in the scratch file of a record that is longer than one piece.
  struct Overflow {
    TimeGrid grid;
    std::uint64_t offset = 0;
    std::vector<StatusChannel> statuses;  ///< They are small enough to stay in memory.

    [[nodiscard]] std::uint64_t place(std::size_t channel, std::size_t sample) const {
      return offset + (channel * grid.count + sample) * sizeof(double);
    }
  };

  void load(std::size_t record, std::size_t first, Record& piece) const;

  std::filesystem::path folder_;
  std::vector<Record> records_;
  std::vector<std::optional<Overflow>> overflows_;
  std::optional<RawFile> file_;
  std::uint64_t size_ = 0;
};

}  // namespace bewley
