// The input of a location method: records and line data. Analyses that several methods share are
// done once, on first use. Only one thread at a time may use an Observation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "locators/phasors/error_budget.hpp"
#include "locators/result/estimate.hpp"
#include "locators/waves/wave_analysis.hpp"

namespace bewley {

/// The records of one end. They must outlive the observation.
struct EndRecords {
  const Record* record = nullptr;
  const Record* oscillography = nullptr;  ///< For the phasors, if a second device recorded them.
  ChannelChoice choice;
};

class End {
 public:
  End(const EndRecords& records, const LineData& line);
  End(const End&) = delete;
  End& operator=(const End&) = delete;

  [[nodiscard]] Terminal& terminal() { return terminal_; }
  [[nodiscard]] Terminal& phasor_terminal() { return oscillography_ ? *oscillography_ : terminal_; }
  [[nodiscard]] WaveAnalysis& waves() { return waves_; }

 private:
  friend class Observation;

  Terminal terminal_;
  std::optional<Terminal> oscillography_;
  WaveAnalysis waves_;
  std::optional<FaultAnalysis> analysis_;
};

class Observation {
 public:
  Observation(const EndRecords& local, const EndRecords& remote, const LineData& line);

  [[nodiscard]] const LineData& line() const { return line_; }
  [[nodiscard]] End& local() { return local_; }
  [[nodiscard]] End* remote() { return remote_ ? &*remote_ : nullptr; }

  /// Reversed current transformers are corrected, where the records and line data reveal them.
  [[nodiscard]] const FaultAnalysis& analysis(End& end);
  /// The reason why the phasors show an external fault, if they show one.
  [[nodiscard]] const std::optional<std::string>& external_reason();
  /// The refusal that all phasor methods share: there is no fault, or there are no usable phasors.
  [[nodiscard]] std::optional<Estimate> phasor_refusal(bool of_both_ends);
  /// The phasors of the whole fault window, and then of its single cycles. Call this only if
  /// phasor_refusal() returns nothing.
  [[nodiscard]] std::vector<PhasorInputs> phasor_windows(bool of_both_ends);
  /// The refusal that all wave methods share: there is no fault, or the first wave is not from it.
  [[nodiscard]] std::optional<Estimate> wave_refusal(bool of_both_ends);

  /// Warnings about the records and the line data.
  [[nodiscard]] std::vector<std::string> findings();

 private:
  void analyse();
  void compare_verdicts();
  void compare_loads();
  void check_polarity();
  void check_polarity_of_both(const PhasorInputs& inputs);
  static void reverse_currents(End& end);
  [[nodiscard]] bool is_healthy();
  [[nodiscard]] Estimate no_fault();
  [[nodiscard]] std::vector<End*> ends();

  LineData line_;
  End local_;
  std::optional<End> remote_;
  std::optional<std::string> external_reason_;
  bool ends_disagree_ = false;
};

}  // namespace bewley
