// Bewley as a library: what the commands simulate, locate, study and score do, on records in
// memory. Any number of threads may call it at once. Values are in SI.
#pragma once

#include <complex>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
// A member's "= {}" lets an initialiser leave it out without a compiler's warning.
// NOLINTBEGIN(readability-redundant-member-init)
namespace bewley::api {

[[nodiscard]] std::string version();

/// Bad input, or an output that cannot be written. The message names the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A scenario, deck, line or study.
struct Source {
  std::string path;
  std::optional<std::string> text;  ///< Replaces the file's text; `path` is then only a name.

  [[nodiscard]] static Source file(std::string path) { return {std::move(path), std::nullopt}; }
  /// Files that the text names are relative to the working folder.
  [[nodiscard]] static Source yaml(std::string text) { return {"<text>", std::move(text)}; }
};

struct Channel {
  std::string name;  ///< Locators know va, vb, vc, ia, ib, ic and what recorders call them.
  std::string unit;  ///< "V" or "A"; empty if it is not known.
  std::vector<double> values;
};

/// Primary RMS values, before the fault and during it.
struct Phasors {
  std::complex<double> before;
  std::complex<double> during;
};

/// What one recorder saw. It never changes, and copies share their samples.
class Record {
 public:
  struct Data;

  /// The values are primary values, and the times must increase.
  Record(std::string name, std::vector<double> time, std::vector<Channel> channels);
  explicit Record(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::vector<double>& time() const;
  /// The date and time at time 0, if the recorder gave it.
  [[nodiscard]] std::optional<std::string> start() const;
  [[nodiscard]] std::vector<std::string> channels() const;
  /// NaN where a sample is missing.
  [[nodiscard]] const std::vector<double>& values(const std::string& channel) const;
  [[nodiscard]] const std::string& unit(const std::string& channel) const;
  /// The sensor's ratio if the values are secondary values; otherwise 1.
  [[nodiscard]] double to_primary(const std::string& channel) const;
  /// By channel. A record of the phasor engine, or a table of phasors, has them and no samples.
  [[nodiscard]] std::map<std::string, Phasors> phasors() const;
  /// The status channels by their names, each with one value for each time.
  [[nodiscard]] std::map<std::string, std::vector<bool>> statuses() const;
  /// Warnings about the record's file, or the notes of the run that made it.
  [[nodiscard]] const std::vector<std::string>& notes() const;
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

// The options are the commands' flags.

struct SimulateOptions {
  std::vector<std::string> changes;  ///< As "fault.distance=46 km".
  std::optional<std::size_t> case_number;
  std::optional<std::string> output;
};

/// One record for each recorder.
[[nodiscard]] std::vector<Record> simulate(const Source& scenario,
                                           const SimulateOptions& options = {});

struct ReadOptions {
  std::optional<std::size_t> case_number;
  std::string encoding;
  bool partial = false;
  std::optional<std::string> vt_ratio;
  std::optional<std::string> ct_ratio;
  // For a table of samples that does not say these itself.
  std::optional<std::string> time_column = std::nullopt;
  std::optional<std::string> rate = std::nullopt;
  std::optional<std::string> units = std::nullopt;
};

/// "FILE" or "FILE:RECORDER", in any format that the command reads.
[[nodiscard]] Record read(const std::string& address, const ReadOptions& options = {});

struct LocateOptions {
  std::optional<Record> remote;
  std::vector<Record> oscillography;  ///< The local end's, then the remote's.
  /// Any of method, signal, wavelet, level, sequence, model, force, voltages, currents,
  /// remote_voltages, remote_currents, parallel_currents, towers, geojson and report.
  std::map<std::string, std::string> settings;
  bool from_far_end = false;
  std::optional<std::size_t> case_number;  ///< If the line is that of a study's case.
  std::vector<Record> others = {};  ///< From the ends of branches, or from the parallel circuit.
};

/// A locator's answer, as a study's row holds it.
struct Estimate {
  std::optional<double> distance = std::nullopt;  ///< From the local end.
  std::optional<double> uncertainty = std::nullopt;
  /// As in Location. If it is empty, it follows from `distance` and `candidates`.
  std::string status = {};
  std::vector<double> candidates = {};
  std::optional<std::string> fault = std::nullopt;
  std::string reason = {};
  std::map<std::string, double> details = {};  ///< Each becomes a column of results.csv.
  std::string line = {};  ///< The name of the faulted line or section, if it has one.
};

struct Location {
  std::string status;  ///< "located", "ambiguous", "external", "no_fault" or "unusable".
  std::optional<double> distance;
  std::optional<double> uncertainty;  ///< Half of a 95 % interval.
  std::vector<double> candidates;
  std::optional<std::string> fault;
  std::string method;
  std::string reason;
  std::string text;        ///< The text that the command prints.
  std::string json;        ///< The output of --json, which has each method's own estimate.
  Estimate estimate = {};  ///< The answer, for an OwnLocator to return.
};

[[nodiscard]] Location locate(const Record& local, const Source& line,
                              const LocateOptions& options = {});

/// Per metre. A line file may leave any of them out.
struct LineConstants {
  std::optional<double> resistance;
  std::optional<double> inductance;
  std::optional<double> capacitance;
};

/// Of the network behind one end, if they are known.
struct SourceImpedances {
  std::optional<std::complex<double>> positive;
  std::optional<std::complex<double>> zero;
};

/// What a utility knows of a line before a fault, as seen from the local end. It never changes.
class Line {
 public:
  struct Data;

  explicit Line(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  [[nodiscard]] double length() const;
  [[nodiscard]] std::optional<double> frequency() const;
  [[nodiscard]] std::optional<double> wave_speed() const;  ///< Of the aerial modes.
  [[nodiscard]] LineConstants positive() const;
  [[nodiscard]] LineConstants zero() const;
  [[nodiscard]] SourceImpedances local_source() const;
  [[nodiscard]] SourceImpedances remote_source() const;
  /// It is empty for a uniform line. Otherwise the constants above are the sections' means.
  [[nodiscard]] std::vector<Line> sections() const;
  /// The same as the function locate(), on this line.
  [[nodiscard]] Location locate(const Record& local, const LocateOptions& options = {}) const;
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// From a line file, a scenario, or one case of a study.
[[nodiscard]] Line read_line(const Source& line,
                             std::optional<std::size_t> case_number = std::nullopt);

/// Your own method in a study.
struct OwnLocator {
  std::string name;
  /// The study's threads call it at once. A std::exception fails only that row, with the message as
  /// its reason. Any other exception stops the study, which can then be resumed.
  std::function<Estimate(const Record& local, const std::optional<Record>& remote,
                         const Line& line)>
      function;
  /// Change it when the function changes, so that earlier results are not taken for its own.
  std::string version = {};
};

struct StudyOptions {
  std::vector<std::string> changes;
  std::optional<std::size_t> jobs;
  bool resume = false;
  bool overwrite = false;
  /// Called after each case, by one of the study's threads at a time. An exception from it stops
  /// the study, which can then be resumed.
  std::function<void(std::size_t done, std::size_t cases)> progress;
  std::vector<OwnLocator> locators = {};  ///< They follow the study's own.
};

struct StudySummary {
  std::string text;  ///< The printed tables.
  std::string notes;
  bool has_failures = false;
};

/// Writes results.csv and the rest to `folder`.
StudySummary study(const Source& study, const std::string& folder,
                   const StudyOptions& options = {});
/// Runs locators on a study's waveforms, given as their file or their folder, without simulating
/// again. A change such as "locators=[takagi]" names built-in methods.
StudySummary score(const std::string& dataset, const std::string& folder,
                   const StudyOptions& options);

}  // namespace bewley::api
// NOLINTEND(readability-redundant-member-init)
#pragma GCC visibility pop
