// The commands, apart from the parsing of their arguments. Each returns its exit status, or throws
// an InputError.
#pragma once

#include <atomic>
#include <cstddef>
#include <map>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "records/comtrade/writer.hpp"
#include "tools/library/bewley/bewley.hpp"
#include "tools/library/operations/locating.hpp"
#include "tools/library/operations/print_settings.hpp"

namespace bewley {

enum class Exit { done = 0, no_answer = 1, bad_input = 2 };

struct Console {
  std::ostream& out;  ///< Results.
  std::ostream& err;  ///< Progress and warnings.
  bool err_is_terminal = false;
  std::atomic<const char*>* stop_message = nullptr;  ///< Printed if a signal ends the program.
};

/// How to write COMTRADE.
struct WriteFlags {
  std::optional<int> revision;
  std::string data_format = "binary";

  [[nodiscard]] comtrade::WriteOptions options() const;
};

struct SimulateCommand {
  std::string scenario;
  std::optional<std::string> output;
  std::vector<std::string> changes;
  std::optional<std::string> case_number;
  std::optional<std::string> stepping;
  std::optional<std::string> engine;
  bool verify = false;
  WriteFlags writing;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct AtpCommand {
  std::vector<std::string> words;  ///< ATP's own arguments.

  [[nodiscard]] Exit run(const Console& console) const;
};

struct LocateCommand : LocationRequest {
  std::string record;
  std::vector<std::string> others;  ///< The records of the other ends.
  std::optional<std::string> parallel;
  std::optional<std::string> line;
  std::vector<std::string> oscillography;
  api::ReadOptions reading;
  std::optional<std::string> remote_vt_ratio;
  std::optional<std::string> remote_ct_ratio;
  bool json = false;
  bool shows_all = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct EventsCommand {
  std::string folder;
  std::optional<std::string> lines;
  std::optional<std::string> output;
  std::optional<std::string> clock_error;
  std::optional<std::size_t> threads;
  bool overwrite = false;
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct CalibrateCommand {
  std::vector<std::string> records;
  std::string line;
  std::vector<std::string> places;  ///< As "RECORD=61.3 km".
  std::optional<std::string> output;
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct StudyCommand {
  std::string study;
  std::optional<std::string> folder;
  std::vector<std::string> changes;
  std::optional<std::size_t> threads;
  std::optional<std::size_t> lanes;
  std::optional<std::string> shard;
  bool resume = false;
  bool overwrite = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct ScoreCommand {
  std::string dataset;
  std::optional<std::string> folder;
  std::vector<std::string> locators;
  std::vector<std::string> splits;
  std::vector<std::string> features;
  std::vector<std::string> changes;
  std::optional<std::size_t> threads;
  bool resume = false;
  bool overwrite = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct TableCommand {
  std::string results;
  std::optional<std::string> output;
  PrintFlags flags;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct MergeCommand {
  std::vector<std::string> folders;
  std::optional<std::string> output;
  bool overwrite = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct FaultFlags {
  std::vector<std::string> lines;
  std::vector<std::string> places;
  std::vector<std::string> buses;
  std::vector<std::string> kinds;
  std::vector<std::string> resistances;
};

struct FaultsCommand {
  std::string scenario;
  std::vector<std::string> changes;
  FaultFlags faults;
  std::optional<std::string> output;
  std::optional<std::string> phasors;
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct RelayCommand {
  std::vector<std::string> networks;
  std::vector<std::string> changes;
  std::optional<std::string> folder;
  std::vector<std::string> relays;
  FaultFlags faults;
  std::optional<std::string> report;
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct TrainCommand {
  std::string source;
  std::optional<std::string> output;
  std::vector<std::string> inputs;
  std::vector<std::string> conditions;
  std::vector<std::string> changes;
  std::map<std::string, std::optional<std::string>> settings;  ///< By their keys in a study.
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

/// The arguments of every command that calculates tables from one file.
struct Calculation {
  std::string file;
  std::vector<std::string> changes;
  std::optional<std::string> output;
  bool json = false;
};

struct FlowCommand : Calculation {
  bool has_limits = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct ImportCommand {
  std::string file;
  std::optional<std::string> output;
  std::optional<std::string> dynamics;
  std::optional<std::string> frequency;
  bool has_machines = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct ScanCommand : Calculation {
  std::map<std::string, std::optional<std::string>> settings;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct LineConstantsCommand : Calculation {
  std::vector<std::string> frequencies;
  std::optional<std::string> unit;
  std::optional<std::string> line;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct StrayCommand : Calculation {
  [[nodiscard]] Exit run(const Console& console) const;
};

struct CheckCommand {
  std::vector<std::string> files;
  std::vector<std::string> changes;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct InfoCommand {
  std::string record;
  std::optional<std::string> line_file;
  api::ReadOptions reading;
  bool json = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct PlotCommand {
  std::vector<std::string> files;
  std::string output;
  std::optional<std::string> line;
  PrintFlags flags;
  api::ReadOptions reading;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct ConvertCommand {
  std::string input;
  std::string output;
  api::ReadOptions reading;
  WriteFlags writing;
  std::optional<std::string> frequency;
  bool status = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct InitCommand {
  std::string name = "maninjau";
  std::string folder = ".";
  bool list = false;

  [[nodiscard]] Exit run(const Console& console) const;
};

struct SchemaCommand {
  [[nodiscard]] static Exit run(const Console& console);
};

}  // namespace bewley
