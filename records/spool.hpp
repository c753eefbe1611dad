// Records on their way to a file whose format cannot take them channel by channel. Short ones wait
// in memory, and long ones in a scratch file, from which they come back a piece at a time.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "records/record_sink.hpp"
#include "records/system/raw_file.hpp"

namespace bewley {

/// Records that have the same times.
struct RecordPieces {
  /// Each piece is the records with only some of their samples, from number `first` on.
  using Take = std::function<void(std::span<const Record> piece, std::size_t first)>;

  std::span<const Record> start;  ///< The first piece.
  std::size_t count = 0;          ///< Of all samples.
  double end_time = 0;
  std::function<void(const Take&)> for_each;
};

class RecordSpool final : public RecordSink {
 public:
  /// Where the scratch file goes: beside the output, since a temporary folder may be in memory.
  explicit RecordSpool(std::filesystem::path folder) : folder_(std::move(folder)) {}

  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override;
  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override;
  void add(Record whole);

  /// Their first pieces.
  [[nodiscard]] std::span<Record> records() { return records_; }
  [[nodiscard]] bool have_same_times() const;
  [[nodiscard]] RecordPieces pieces(std::size_t first_record, std::size_t count) const;

 private:
  /// Of a record that is longer than its first piece.
  struct Overflow {
    TimeGrid grid;
    std::uint64_t offset = 0;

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
