#include "records/files/record_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/atp/pl4_reader.hpp"
#include "records/base/error.hpp"
#include "records/base/strings.hpp"
#include "records/comtrade/reader.hpp"
#include "records/dataset/packing.hpp"
#include "records/dataset/reader.hpp"
#include "records/files/mat_writer.hpp"
#include "records/files/phasor_record.hpp"
#include "records/sel/event_report.hpp"
#include "records/system/raw_file.hpp"
#include "records/tables/reader.hpp"
#include "records/tables/writer.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

std::string choose_recorder(const fs::path& path, const std::vector<std::string>& names,
                            const std::string& wanted) {
  if (names.empty()) throw InputError(path.string() + ": the file holds no recorder");
  if (wanted.empty() && names.size() == 1) return names[0];
  std::string name = wanted.empty() ? "local" : wanted;
  if (std::ranges::find(names, name) != names.end()) return name;
  if (wanted.empty()) {
    throw InputError(fmt::format("{0}: the file holds the recorders {1}; pick one, as in {0}:{2}",
                                 path.string(), fmt::join(names, ", "), names[0]));
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  throw InputError(fmt::format("{}: there is no recorder \"{}\"{}", path.string(), wanted,
                               suggestion(wanted, known)));
}

[[noreturn]] void refuse_case(const fs::path& path) {
  throw InputError(path.string() + ": --case is given, but this is not a study's waveforms.h5");
}

Record read_from_table(const fs::path& path, const std::string& wanted,
                       const ReadOptions& options) {
  std::vector<Record> records = holds_phasors(path)
                                    ? read_phasor_records(path)
                                    : read_table_records(path, options.encoding, options.table);
  std::vector<std::string> names;
  names.reserve(records.size());
  for (const Record& record : records) names.push_back(record.name);
  // A table of one recorder does not store the recorder's name, so any name selects it.
  if (names == std::vector{path.stem().string()}) return std::move(records[0]);
  return std::move(
      *std::ranges::find(records, choose_recorder(path, names, wanted), &Record::name));
}

std::vector<std::string> recorders_in(const hdf5::Object& file) {
  const bool is_dataset = hdf5_content(file) == Hdf5Content::dataset;
  std::vector<std::string> names = file.members();
  std::erase_if(names, [&](const std::string& name) {
    return !file.open(name).is_group() || (is_dataset && name == dataset_table_name);
  });
  return names;
}

Record read_from_hdf5(const fs::path& path, const std::string& wanted,
                      std::optional<std::size_t> case_number) {
  const hdf5::Object file = hdf5::Object::open_file(path);
  const bool dataset = hdf5_content(file) == Hdf5Content::dataset;
  const std::string name = choose_recorder(path, recorders_in(file), wanted);
  if (!dataset) {
    if (case_number) refuse_case(path);
    return read_hdf5_record(file, name);
  }
  if (!case_number) file.refuse("it holds a study's cases; pick one with --case NUMBER");
  return DatasetReader(path).record(name, *case_number);
}

Record read_by_ending(const fs::path& path, const std::string& recorder,
                      const ReadOptions& options) {
  require_readable(path);
  if (is_hdf5(path)) return read_from_hdf5(path, recorder, options.case_number);
  if (options.case_number) refuse_case(path);
  if (is_table(path)) return read_from_table(path, recorder, options);
  if (extension_of(path) == ".pl4") return read_pl4(path, recorder);
  if (sel::is_event_report(path))
    return sel::read_event_report(path, options.encoding, options.partial);
  if (comtrade::is_comtrade(path))
    return comtrade::read(path, {recorder, options.encoding, options.partial});
  throw InputError(path.string() +
                   ": a record's file name must end in .h5, .csv, .tsv, .txt, .out, .adf, .pl4, "
                   ".cfg, .dat, .cff, .zip, .zic or .cev");
}

bool is_scan(const WriteOptions& options) { return options.run && options.run->scan; }

}  // namespace

bool is_hdf5(const fs::path& path) {
  return extension_of(path) == ".h5" || extension_of(path) == ".hdf5";
}

std::pair<fs::path, std::string> split_address(const std::string& address) {
  std::error_code ignored;
  if (fs::exists(address, ignored)) return {address, ""};
  // The name of a record in an archive may hold colons and folders of its own.
  for (std::size_t colon = address.find(':'); colon != std::string::npos;
       colon = address.find(':', colon + 1)) {
    if (fs::is_regular_file(address.substr(0, colon), ignored))
      return {address.substr(0, colon), address.substr(colon + 1)};
  }
  const std::size_t colon = address.rfind(':');
  if (colon == std::string::npos || address.find('/', colon) != std::string::npos)
    return {address, ""};
  return {address.substr(0, colon), address.substr(colon + 1)};
}

Record read_record(const std::string& address, const ReadOptions& options) {
  const auto [path, recorder] = split_address(address);
  Record record = read_by_ending(path, recorder, options);
  if (const std::optional<std::string> cause = record.unusable_reason())
    throw InputError(
        fmt::format("{}: in the record \"{}\", {}", path.string(), record.name, *cause));
  return record;
}

std::vector<std::string> list_records(const fs::path& path) {
  require_readable(path);
  std::vector<std::string> names;
  if (is_hdf5(path)) names = recorders_in(hdf5::Object::open_file(path));
  if (comtrade::is_comtrade(path)) names = comtrade::archived_records(path);
  if (is_table(path) && !holds_phasors(path)) {
    for (const Record& record : read_table_records(path, "", {})) names.push_back(record.name);
  }
  if (names.size() < 2) return {path.string()};
  for (std::string& name : names) name.insert(0, path.string() + ':');
  return names;
}

RecordWriter::RecordWriter(const fs::path& path, WriteOptions options)
    : path_(path),
      extension_(extension_of(path)),
      options_(std::move(options)),
      spool_(fs::absolute(path).parent_path()) {
  constexpr std::array<std::string_view, 5> others{".csv", ".cfg", ".cff", ".pl4", ".mat"};
  if (!is_hdf5(path) && std::ranges::count(others, extension_) == 0) {
    throw InputError(path.string() +
                     ": the file's name must end in .h5, .csv, .cfg, .cff, .pl4 or .mat");
  }
  if (is_scan(options_) && (extension_ == ".cfg" || extension_ == ".cff")) {
    throw InputError(path.string() +
                     ": COMTRADE cannot hold a frequency scan; write .pl4, .csv, .h5 or .mat");
  }
  if (is_hdf5(path)) {
    hdf5_.emplace(open(path), options_.scenario);
  } else {
    const PendingFile trial(path);
  }
}

RecordSink& RecordWriter::sink() { return hdf5_ ? static_cast<RecordSink&>(*hdf5_) : spool_; }

void RecordWriter::add(Record record) {
  if (hdf5_) {
    hdf5_->add(record);
  } else {
    spool_.add(std::move(record));
  }
}

PendingFile& RecordWriter::open(const fs::path& path) { return files_.emplace_back(path); }

void RecordWriter::write_comtrade(const fs::path& path, std::size_t record) {
  std::optional<double>& frequency = spool_.records()[record].origin.frequency;
  if (!frequency) frequency = options_.frequency;
  PendingFile& file = open(path);
  if (extension_ == ".cff")
    return comtrade::write_combined(file, spool_.pieces(record, 1), options_.comtrade);
  PendingFile& data =
      open(fs::path(path).replace_extension(path.extension() == ".CFG" ? ".DAT" : ".dat"));
  comtrade::write_pair(file, data, spool_.pieces(record, 1), options_.comtrade);
}

void RecordWriter::write_side_by_side(const fs::path& path, const RecordPieces& pieces) {
  if (extension_ == ".csv") {
    write_csv_records(open(path), pieces, is_scan(options_) ? "frequency" : "time");
  } else {
    write_pl4(open(path), pieces, options_.run);
  }
}

std::vector<fs::path> RecordWriter::commit() {
  const std::span<const Record> records = spool_.records();
  const bool is_side_by_side = extension_ == ".csv" || extension_ == ".pl4";
  if (hdf5_) {
    hdf5_->close();
  } else if (extension_ == ".mat") {
    std::vector<RecordPieces> each;
    each.reserve(records.size());
    for (std::size_t k = 0; k < records.size(); ++k) each.push_back(spool_.pieces(k, 1));
    write_mat(open(path_), each);
  } else if (is_side_by_side && spool_.have_same_times()) {
    write_side_by_side(path_, spool_.pieces(0, records.size()));
  } else {
    for (std::size_t k = 0; k < records.size(); ++k) {
      fs::path path = path_;
      if (records.size() > 1) path.replace_extension(records[k].name + path.extension().string());
      if (is_side_by_side) {
        write_side_by_side(path, spool_.pieces(k, 1));
      } else {
        write_comtrade(path, k);
      }
    }
  }
  for (PendingFile& file : files_) file.close();
  std::vector<fs::path> written;
  for (PendingFile& file : files_) {
    file.commit();
    written.push_back(file.destination());
  }
  return written;
}

}  // namespace bewley
