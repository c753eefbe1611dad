// Records in HDF5, with a group per recorder. One simulation has an array per channel. A study's
// dataset has one array for all its cases and channels.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "records/hdf5/hdf5.hpp"
#include "records/record_sink.hpp"

namespace bewley {

/// What a file holds, as its root attribute `content` says.
enum class Hdf5Content { records, dataset };

/// Gives a new file the root attributes that every Bewley HDF5 file has.
void mark_hdf5_file(const hdf5::Object& root, Hdf5Content content);
/// Refuses a file from a later version of the format.
[[nodiscard]] Hdf5Content hdf5_content(const hdf5::Object& file);

class Hdf5RecordWriter final : public RecordSink {
 public:
  /// `scenario` is the resolved YAML that makes the records; empty if there is none.
  Hdf5RecordWriter(const PendingFile& file, const std::string& scenario);

  void declare(const std::string& name, const TimeGrid& grid,
               std::span<const Channel> channels) override;
  void put(std::size_t record, std::size_t channel, std::size_t first,
           std::span<const double> samples) override;
  void put_statuses(std::size_t record, std::vector<StatusChannel> statuses) override;
  /// Writes a complete record.
  void add(const Record& record);
  void close();

 private:
  hdf5::Object root_;
  std::vector<std::string> names_;  ///< Of the records that were declared.
  std::vector<std::vector<hdf5::Object>> channels_;
};

/// Reads the group `name`: its samples, and nothing of the scenario.
[[nodiscard]] Record read_hdf5_record(const hdf5::Object& file, const std::string& name);
/// Scales a channel that another program has stored in a unit such as kV.
void convert_to_si(Channel& channel);

}  // namespace bewley
