// A study's waveforms in HDF5: one float32 array [case, channel, sample] per recorder, and a table
// that describes the cases. Nothing is kept per case, so memory does not grow with their number.
#pragma once

#include <list>
#include <span>
#include <string>
#include <vector>

#include "records/dataset/packing.hpp"
#include "records/hdf5/hdf5.hpp"

namespace bewley {

/// An array that is filled from its first case to its last.
class DatasetColumn {
 public:
  DatasetColumn(hdf5::Object array, std::size_t width) : array_(std::move(array)), width_(width) {}

  [[nodiscard]] const hdf5::Object& array() const { return array_; }
  void add(double value);
  void add(std::string_view text);
  void close();

 private:
  void flush();

  hdf5::Object array_;
  std::size_t width_;  ///< Values per case; 0 in an array of one dimension.
  std::size_t written_ = 0;
  std::vector<double> numbers_;
  std::vector<std::string> texts_;
};

class DatasetWriter {
 public:
  /// Creates the file. `study` is the resolved YAML that makes the cases.
  DatasetWriter(const std::filesystem::path& path, std::size_t cases,
                std::span<const RecorderLayout> recorders, int compression,
                const std::string& study);

  /// Takes one record per recorder. Cases may come in any order. Sets each chunk's offset, so that
  /// the chunk can be found even if the file is never closed.
  void write_case(std::size_t number, std::span<PackedRecord> records);

  /// Call this after the last write_case(). Each column then takes one value per case.
  void begin_table();
  /// If the name is already used, underscores are appended.
  DatasetColumn& add_column(std::string name, hdf5::Type type, const std::string& unit = "");
  /// Takes the next case's records, whose chunks are not needed. Empty if the case failed.
  void describe_case(std::span<const PackedRecord> records);
  void close();

 private:
  struct Recorder {
    RecorderLayout layout;
    std::size_t capacity = 0;
    hdf5::Object group;
    hdf5::Object waveforms;
    bool has_index = false;
    DatasetColumn* start = nullptr;
    DatasetColumn* rate = nullptr;
    DatasetColumn* samples = nullptr;
    DatasetColumn* to_primary = nullptr;
  };

  void describe(Recorder& recorder);
  DatasetColumn& add_along(const hdf5::Object& group, const std::string& name, hdf5::Type type,
                           const std::string& unit, std::size_t width = 0);

  std::size_t cases_;
  hdf5::Object root_;
  std::vector<Recorder> recorders_;
  std::list<DatasetColumn> columns_;
};

}  // namespace bewley
