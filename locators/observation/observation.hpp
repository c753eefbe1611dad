// The input of a location method: records and line data. Analyses that several methods share are
// done once, on first use. Only one thread at a time may use an Observation.
//
// A record may hold several faults. The methods see only one of them, the one that is selected.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "locators/observation/pairing.hpp"
#include "locators/phasors/error_budget.hpp"
#include "locators/waves/arrivals.hpp"

namespace bewley {

class Observation {
 public:
  /// A time in which neither end's state changes and a fault is on, in the local record's time.
  struct Fault {
    double start = 0;
    double end = 0;
    bool continues = false;  ///< It follows another fault without a healthy state between them.
  };

  Observation(const EndRecords& local, const EndRecords& remote, const LineData& line);

  /// The same records, for a forced guess: any rate counts as fast enough for waves, every fault as
  /// possibly on the line, and the first wave as the fault's.
  [[nodiscard]] std::unique_ptr<Observation> without_checks() const;
  [[nodiscard]] bool has_checks() const { return has_checks_; }

  [[nodiscard]] const LineData& line() const { return line_; }
  [[nodiscard]] End& local() { return local_; }
  [[nodiscard]] End* remote() { return remote_ ? &*remote_ : nullptr; }
  [[nodiscard]] std::vector<End*> ends();
  [[nodiscard]] const Pairing& pairing();

  /// In the order of time. It is empty if the record is too short or too fast for a timeline.
  [[nodiscard]] const std::vector<Fault>& faults();
  /// At first, the earliest fault that the directions do not show to be external.
  [[nodiscard]] std::size_t selected();
  /// Earlier references to analyses and waves are then no longer valid.
  void select(std::size_t fault);

  /// Reversed current transformers are corrected, where the records and line data reveal them.
  [[nodiscard]] const FaultAnalysis& analysis(End& end);
  [[nodiscard]] const Side& side();
  /// The first wave at both ends, from the signals that time it best.
  [[nodiscard]] const TimedWave& timed_wave();

  /// The refusal that all phasor methods share: there is no fault, or there are no usable phasors.
  [[nodiscard]] std::optional<Estimate> phasor_refusal(bool of_both_ends);
  /// The phasors of the whole fault window, and then of its parts. Call this only if
  /// phasor_refusal() returns nothing.
  [[nodiscard]] std::vector<PhasorInputs> phasor_windows(bool of_both_ends);
  /// The refusal that all wave methods share: there is no fault, or the first wave is not from it.
  [[nodiscard]] std::optional<Estimate> wave_refusal(bool of_both_ends);
  /// A refusal, if both ends show that a conductor of the line is open.
  [[nodiscard]] std::optional<Estimate> open_conductor();

  /// Warnings about the records and the line data.
  [[nodiscard]] std::vector<std::string> findings();

 private:
  void analyse();
  void find_faults();
  void examine(std::optional<Fault> fault);
  [[nodiscard]] bool shows_differential_current();
  void weigh_directions();
  [[nodiscard]] std::optional<Estimate> no_fault();

  std::array<EndRecords, 2> records_;
  bool has_checks_ = true;
  LineData line_;
  End local_;
  std::optional<End> remote_;
  std::optional<Pairing> pairing_;
  std::vector<Fault> faults_;
  std::size_t selected_ = 0;
  std::vector<FaultAnalysis> analyses_;  ///< Of the selected fault, for each end.
  std::array<bool, 2> is_reversed_{};
  std::optional<Side> side_;
  std::optional<TimedWave> timed_wave_;
};

}  // namespace bewley
