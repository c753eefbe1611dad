#include "records/dataset/packing.hpp"

#include <libdeflate.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "records/base/error.hpp"

namespace bewley {
namespace {

static_assert(std::endian::native == std::endian::little, "as the stored checksum is");

// Long records are cut into chunks of about this many samples, so that a short case in the same
// array takes little room and a chunk fits HDF5's cache.
constexpr std::size_t usual_chunk_samples = 4096;

Chunk cut(const Record& record, std::size_t first, std::size_t length) {
  Chunk chunk{record.channels.size() * length * sizeof(float)};
  chunk.allocate();
  float* next = chunk.storage.get();
  for (const Channel& channel : record.channels) {
    const std::size_t count = std::min(length, channel.values.size() - first);
    for (std::size_t k = 0; k < count; ++k) next[k] = static_cast<float>(channel.values[first + k]);
    std::fill(next + count, next + length, std::numeric_limits<float>::quiet_NaN());
    next += length;
  }
  return chunk;
}

// HDF5's filters `shuffle`, which groups the bytes of all values by position, and `deflate`.
Chunk compressed(const Chunk& plain, int level) {
  const std::span<const std::byte> bytes = plain.bytes();
  const std::size_t count = bytes.size() / sizeof(float);
  std::vector<std::byte> shuffled(bytes.size());
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t n = 0; n < sizeof(float); ++n)
      shuffled[n * count + k] = bytes[k * sizeof(float) + n];
  }
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Chunk chunk{libdeflate_zlib_compress_bound(compressor.get(), shuffled.size())};
  chunk.allocate();
  chunk.size = libdeflate_zlib_compress(compressor.get(), shuffled.data(), shuffled.size(),
                                        chunk.storage.get(), chunk.size);
  return chunk;
}

// HDF5's form of Fletcher's checksum: two sums modulo 65535 of 16-bit words, high byte first. The
// second sum adds up the value of the first sum after each word.
std::uint32_t fletcher32(std::span<const std::byte> bytes) {
  // Within a block, a word counts in the second sum once for each word from itself to the end. Such
  // sums fit into 32 bits, and the compiler can vectorise the loop.
  constexpr std::size_t block = 256;
  constexpr std::uint64_t modulus = 65'535;
  // In HDF5 the result is 1 to 65535. It is zero only if all the words are zero.
  const auto reduced = [](std::uint64_t sum) { return sum == 0 ? 0 : (sum - 1) % modulus + 1; };
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.size(), 2 * block);
    std::array<std::uint16_t, block> words{};
    std::memcpy(words.data(), bytes.data(), size);
    bytes = bytes.subspan(size);
    std::uint32_t plain = 0;
    std::uint32_t weighted = 0;
    std::uint16_t weight = block;
    for (const std::uint16_t stored : words) {
      const auto word = static_cast<std::uint16_t>(stored << 8U | stored >> 8U);
      plain += word;
      weighted += static_cast<std::uint32_t>(word) * weight--;
    }
    const std::size_t count = (size + 1) / 2;
    second = reduced(second + first * count + weighted - (block - count) * plain);
    first = reduced(first + plain);
  }
  return static_cast<std::uint32_t>(second << 16U | first);
}

}  // namespace

std::size_t RecorderLayout::chunk_samples() const {
  const std::size_t pieces = (most_samples + usual_chunk_samples - 1) / usual_chunk_samples;
  return (most_samples + pieces - 1) / pieces;
}

void Chunk::allocate() {
  storage = std::make_unique_for_overwrite<float[]>(size / sizeof(float) + 2);
}

void Chunk::seal() {
  const std::uint32_t sum = fletcher32(bytes());
  size += sizeof sum;
  std::memcpy(bytes().last(sizeof sum).data(), &sum, sizeof sum);
  checksum = checksum_of(bytes());
}

std::span<std::byte> Chunk::bytes() const {
  return {reinterpret_cast<std::byte*>(storage.get()), size};
}

std::uint64_t checksum_of(std::span<const std::byte> bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

PackedRecord pack(const Record& record, const TimeGrid& grid, const RecorderLayout& layout,
                  int compression) {
  if (!record.statuses.empty()) {
    Record plain{record.name, {}, record.channels};
    for (const StatusChannel& status : record.statuses)
      plain.channels.push_back(
          {status.name, std::string(status_unit), {status.values.begin(), status.values.end()}});
    return pack(plain, grid, layout, compression);
  }
  if (record.name != layout.name ||
      !std::ranges::equal(record.channels, layout.channels, {}, &Channel::name))
    throw InputError("the case differs from the others in the channels of " + record.name);
  PackedRecord packed{grid};
  for (const Channel& channel : record.channels) packed.to_primary.push_back(channel.to_primary());
  for (std::size_t first = 0; first < grid.count; first += layout.chunk_samples()) {
    Chunk chunk = cut(record, first, layout.chunk_samples());
    if (compression > 0) chunk = compressed(chunk, compression);
    chunk.seal();
    packed.chunks.push_back(std::move(chunk));
  }
  return packed;
}

}  // namespace bewley
