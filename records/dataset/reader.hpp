// Reads a study's waveforms, and the labels of its cases.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <variant>
#include <vector>

#include "records/dataset/packing.hpp"
#include "records/hdf5/hdf5.hpp"

namespace bewley {

/// Threads may share a reader.
class DatasetReader {
 public:
  using Labels = std::variant<std::vector<double>, std::vector<std::string>>;

  /// Refuses a file that is not a study's waveforms.
  explicit DatasetReader(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The resolved study that made the cases.
  [[nodiscard]] std::string study() const;
  [[nodiscard]] std::size_t cases() const;
  [[nodiscard]] std::vector<std::string> recorders() const;
  [[nodiscard]] std::vector<std::string> label_names() const;
  /// One value for each case.
  [[nodiscard]] Labels labels(const std::string& name) const;
  [[nodiscard]] RecorderLayout layout(const std::string& recorder) const;
  /// These two refuse a case that has no waveforms.
  [[nodiscard]] TimeGrid grid(const std::string& recorder, std::size_t number) const;
  [[nodiscard]] Record record(const std::string& recorder, std::size_t number) const;

 private:
  /// One recorder's arrays, which stay open from one case to the next.
  struct Arrays {
    Arrays(const hdf5::Object& group, const std::string& recorder);

    hdf5::Object waveforms;
    hdf5::Object start;
    hdf5::Object rate;
    hdf5::Object samples;
    hdf5::Object to_primary;
    hdf5::Shape shape;
    std::vector<std::string> channels;
    std::vector<std::string> units;
  };

  /// The caller holds the mutex.
  [[nodiscard]] const Arrays& arrays_of(const std::string& recorder) const;

  std::filesystem::path path_;
  hdf5::Object file_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Arrays> arrays_;
};

}  // namespace bewley
