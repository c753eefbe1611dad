// The part of HDF5's C interface that the file formats need, with ownership and exceptions. Every
// array of numbers is written with checksums, which HDF5 tests whenever it reads them. Not every
// build of HDF5 is thread-safe, so use these from one thread at a time.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "records/system/pending_file.hpp"

namespace bewley::hdf5 {

using Shape = std::vector<std::size_t>;

enum class Type { float32, float64, int64, byte, text };

/// A file, group or dataset. Failures are InputErrors that name the file.
class Object {
 public:
  [[nodiscard]] static Object create_file(const PendingFile& file);
  /// Creates a file in which each chunk is appended, and whose index takes little memory.
  [[nodiscard]] static Object create_file_of_chunks(const std::filesystem::path& path);
  [[nodiscard]] static Object open_file(const std::filesystem::path& path);

  Object(Object&& other) noexcept;
  Object& operator=(Object&&) = delete;
  ~Object();
  /// Closes now and reports a failure to write, which the destructor cannot.
  void close();

  /// For a file: its present size in bytes.
  [[nodiscard]] std::uint64_t end_of_file() const;

  // A file or group.
  [[nodiscard]] Object create_group(const std::string& name) const;
  [[nodiscard]] Object create_array(const std::string& name, Type type, const Shape& shape) const;
  /// A float32 array stored in `chunk`s. Unwritten parts read as NaN and take no space. The last
  /// dimension can grow. `compression` is a level of deflate, or 0.
  [[nodiscard]] Object create_sparse_array(const std::string& name, const Shape& shape,
                                           const Shape& chunk, int compression) const;
  [[nodiscard]] bool contains(const std::string& name) const;
  [[nodiscard]] Object open(const std::string& name) const;
  /// In the order of creation where the file keeps it.
  [[nodiscard]] std::vector<std::string> members() const;
  [[nodiscard]] bool is_group() const;

  // An array.
  [[nodiscard]] Shape shape() const;
  [[nodiscard]] bool holds_text() const;
  void grow(const Shape& shape) const;
  void write(std::span<const double> values) const;
  void write_texts(std::size_t first, std::span<const std::string> values) const;
  /// Writes the chunk at `start`. The bytes must already be compressed and have their checksum.
  void write_chunk(const Shape& start, std::span<const std::byte> bytes) const;
  /// The file offset of the chunk at `start`. Slow, since HDF5 searches all chunks.
  [[nodiscard]] std::uint64_t chunk_offset(const Shape& start) const;
  void write_block(const Shape& start, const Shape& count, std::span<const double> values) const;
  /// Reads a block, and follows the netCDF conventions by which xarray packs numbers: `_FillValue`
  /// and `missing_value` become NaN, and `scale_factor` and `add_offset` are applied.
  [[nodiscard]] std::vector<double> read_unpacked(const Shape& start, const Shape& count) const;
  [[nodiscard]] std::vector<std::string> read_texts() const;
  /// Makes this array the axis `name`, which xarray and netCDF then use as a coordinate.
  void make_axis(const std::string& name) const;
  void attach_axis(unsigned dimension, const Object& axis) const;

  // Attributes.
  void set_attribute(const std::string& name, const std::string& text) const;
  void set_attribute(const std::string& name, std::int64_t value) const;
  void set_real_attribute(const std::string& name, double value) const;
  [[nodiscard]] std::optional<double> real_attribute(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text_attribute(const std::string& name) const;
  [[nodiscard]] std::optional<std::int64_t> integer_attribute(const std::string& name) const;

  /// Throws an InputError: "file: cause".
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  Object(std::int64_t id, std::string file, bool writing);
  [[nodiscard]] static Object create(const std::filesystem::path& path, const std::string& name,
                                     const Object& access);
  /// Takes ownership of a new identifier of any kind in the same file.
  [[nodiscard]] Object own(std::int64_t id) const;
  /// Returns the identifier, after it has prepared the library for calls from this thread.
  [[nodiscard]] std::int64_t id() const;
  void check(std::int64_t status) const;
  /// The properties of a new array that is stored in chunks of this shape, each with a checksum.
  [[nodiscard]] Object checked_chunks(Type type, const Shape& chunk, int compression) const;
  [[nodiscard]] Object data_type(Type type) const;
  [[nodiscard]] Object space(const Shape& shape) const;
  [[nodiscard]] Object select(const Shape& start, const Shape& count) const;
  void write_attribute(const std::string& name, Type type, const void* value) const;
  [[nodiscard]] std::optional<double> any_real_attribute(const std::string& name) const;
  [[nodiscard]] std::optional<Object> open_scalar_attribute(const std::string& name) const;

  std::int64_t id_;
  std::string file_;
  bool writing_;
};

}  // namespace bewley::hdf5
