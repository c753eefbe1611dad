// Reading and writing records in whichever format a file's name says.
#pragma once

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "records/atp/pl4_writer.hpp"
#include "records/comtrade/writer.hpp"
#include "records/hdf5/hdf5_record.hpp"
#include "records/tables/options.hpp"

namespace bewley {

struct ReadOptions {
  std::optional<std::size_t> case_number;  ///< Picks from a study's waveforms.
  std::string encoding;                    ///< The encoding of a text file; detected if empty.
  bool partial = false;                    ///< Reads a truncated COMTRADE file too.
  TableOptions table;
};

[[nodiscard]] bool is_hdf5(const std::filesystem::path& path);
/// The file and the recorder's name, which may be empty.
[[nodiscard]] std::pair<std::filesystem::path, std::string> split_address(
    const std::string& address);

/// Reads "FILE" or "FILE:RECORDER". Without a recorder's name it takes the only one, or the one
/// named "local". In a PL4 file, a recorder is the stem of three nodes' names.
[[nodiscard]] Record read_record(const std::string& address, const ReadOptions& options = {});

/// The address of each record in a file, as read_record() takes it.
[[nodiscard]] std::vector<std::string> list_records(const std::filesystem::path& path);

struct WriteOptions {
  std::string scenario;  ///< The resolved YAML that makes the records, which an HDF5 file keeps.
  std::optional<double> frequency;  ///< For records that state none.
  comtrade::WriteOptions comtrade;
  std::optional<Pl4Run> run;
};

/// Create this before a simulation, so that a bad output path is refused before the work is done.
class RecordWriter {
 public:
  RecordWriter(const std::filesystem::path& path, WriteOptions options);

  /// Records come either piece by piece or whole.
  [[nodiscard]] RecordSink& sink();
  void add(Record record);
  /// Returns the files written. A COMTRADE file holds one recorder, and a CSV or PL4 file holds one
  /// time column. Recorders that cannot share a file get one each, as in "OUT.NAME.csv".
  std::vector<std::filesystem::path> commit();

 private:
  void write_comtrade(const std::filesystem::path& path, std::size_t record);
  void write_side_by_side(const std::filesystem::path& path, const RecordPieces& pieces);
  PendingFile& open(const std::filesystem::path& path);

  std::filesystem::path path_;
  std::string extension_;
  WriteOptions options_;
  std::list<PendingFile> files_;
  std::optional<Hdf5RecordWriter> hdf5_;
  RecordSpool spool_;
};

}  // namespace bewley
