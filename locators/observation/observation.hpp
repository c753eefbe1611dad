// The input of a location method: records and line data. Analyses that several methods share are
// done once, on first use. Only one thread at a time may use an Observation.
//
// A record may hold several faults. The methods see only one of them, the one that is selected.
// On a line with branches, they see the path from the local end towards that fault.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "locators/observation/pairing.hpp"
#include "locators/observation/side.hpp"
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

  /// `remote` may have no record.
  Observation(const EndRecords& local, const EndRecords& remote, const LineData& line);
  /// The first record is the local one. Unless assign_records() has been called, it is called here.
  Observation(std::vector<EndRecords> records, LineData line);

  /// The same records, for a forced guess: any rate counts as fast enough for waves, every fault as
  /// possibly on the line, and the first wave as the fault's.
  [[nodiscard]] std::unique_ptr<Observation> without_checks() const;
  [[nodiscard]] bool has_checks() const { return has_checks_; }

  [[nodiscard]] const LineData& line() const { return line_; }
  [[nodiscard]] End& local() { return ends_[line_.recorders[0].record.value()]; }
  [[nodiscard]] End* remote() { return end_at(line_.recorders[1]); }
  /// The local end, the remote one, and then those of the branches, as far as they are recorded.
  [[nodiscard]] std::vector<End*> ends();
  /// Null unless the parallel circuit is recorded at the local bus.
  [[nodiscard]] End* parallel();
  /// "local", "remote", "parallel", or the name of a branch's recorder or of that branch.
  [[nodiscard]] std::string role_of(const End& end);
  [[nodiscard]] const Pairing& pairing();
  /// s: the time of that end's timeline minus the local one's.
  [[nodiscard]] double offset_of(const End& end) { return pairing().offsets[number_of(end)]; }
  /// What is known if the path leads into a branch without a usable record. Otherwise it is empty.
  [[nodiscard]] const std::string& route_finding() const { return route_finding_; }
  /// Whether two or more ends have chosen the path among the branches.
  [[nodiscard]] bool is_route_known() const { return is_route_known_; }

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
  [[nodiscard]] std::vector<LinePhasors> phasor_windows(bool of_both_ends);
  /// The refusal that all wave methods share: there is no fault, or the first wave is not from it.
  [[nodiscard]] std::optional<Estimate> wave_refusal(bool of_both_ends);
  /// From the phasors, if they show a fault.
  [[nodiscard]] std::optional<std::string> fault_kind();
  /// A refusal, if both ends show that a conductor of the line is open.
  [[nodiscard]] std::optional<Estimate> open_conductor();

  /// Warnings about the records and the line data.
  [[nodiscard]] std::vector<std::string> findings();

 private:
  [[nodiscard]] End* end_at(const RecorderData& end) {
    return end.record ? &ends_[*end.record] : nullptr;
  }
  [[nodiscard]] std::size_t number_of(const End& end) const;
  [[nodiscard]] FaultAnalysis& own_analysis(const End& end) { return analyses_.at(number_of(end)); }
  /// The phasors of each end that has usable ones, in the window with this number.
  [[nodiscard]] EndPhasors end_phasors(std::size_t window);
  [[nodiscard]] std::optional<LinePhasors> line_phasors();

  void analyse();
  /// From the currents of two circuits. Nothing unless they show the faulted one.
  [[nodiscard]] std::optional<bool> is_fault_on_own_circuit();
  [[nodiscard]] bool prefers_other_circuit();
  void find_faults();
  void examine(std::optional<Fault> fault);
  void align_windows();
  void follow_fault();
  [[nodiscard]] bool shows_differential_current();
  void weigh_directions();
  [[nodiscard]] SideEvidence gather_evidence();
  void compare_currents(const LinePhasors& line, SideEvidence& evidence);
  [[nodiscard]] std::optional<Estimate> no_fault();

  std::vector<EndRecords> records_;
  bool has_checks_ = true;
  LineData whole_;  ///< As it was given, from the local end.
  LineData line_;   ///< Towards the selected fault.
  std::string route_finding_;
  bool is_route_known_ = false;
  std::deque<End> ends_;  ///< One for each record.
  std::optional<Pairing> pairing_;
  std::vector<Fault> faults_;
  std::size_t selected_ = 0;
  std::vector<FaultAnalysis> analyses_;  ///< Of the selected fault, for each end.
  std::vector<bool> is_reversed_;
  std::optional<Side> side_;
  std::optional<TimedWave> timed_wave_;
};

}  // namespace bewley
