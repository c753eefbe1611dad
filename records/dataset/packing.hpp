// A record as a dataset stores it: float32 [channel, sample], cut along the samples into the chunks
// of the HDF5 array. The worker threads compress the chunks and add the checksums exactly as HDF5
// would, so the chunks can be written to the file unchanged.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "records/record.hpp"

namespace bewley {

/// The group that holds the table of cases. No recorder may take this name.
inline constexpr std::string_view dataset_table_name = "cases";

/// A status channel is stored after the others, as the numbers 0 and 1 with this unit.
inline constexpr std::string_view status_unit = "status";

/// The properties of a recorder that are the same in every case.
struct RecorderLayout {
  std::string name;
  std::vector<std::string> channels;
  std::vector<std::string> units;
  std::size_t most_samples = 0;  ///< An estimate. The array grows if a case is longer.

  [[nodiscard]] std::size_t chunk_samples() const;
};

struct Chunk {
  std::uint64_t size = 0;      ///< In bytes.
  std::uint64_t checksum = 0;  ///< For the journal. Stronger than HDF5's checksum.
  std::uint64_t offset = 0;    ///< In the file, once it is written.
  std::unique_ptr<float[]> storage;

  /// Leaves room for seal().
  void allocate();
  /// Appends the checksum of HDF5's filter `fletcher32`, and then sets `checksum`.
  void seal();
  [[nodiscard]] std::span<std::byte> bytes() const;
};

struct PackedRecord {
  TimeGrid grid;
  std::vector<double> to_primary;  ///< Per channel.
  std::vector<Chunk> chunks;
};

[[nodiscard]] std::uint64_t checksum_of(std::span<const std::byte> bytes);

/// `compression` is a level of deflate, or 0. Refuses a record with other channels than the
/// layout's.
[[nodiscard]] PackedRecord pack(const Record& record, const TimeGrid& grid,
                                const RecorderLayout& layout, int compression);

}  // namespace bewley
