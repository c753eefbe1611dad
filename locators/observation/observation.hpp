// All that a location method is given: records and line data. What several methods need to know of
// them is worked out once, when it is first asked for. One thread at a time may use it.
#pragma once

#include <optional>
#include <string>
#include <variant>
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
  ~End() = default;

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

  /// With reversed current transformers put right, as far as the two ends and the line show them.
  [[nodiscard]] const FaultAnalysis& analysis(End& end);
  /// Why phasors show that the fault is not on this line, if they do.
  [[nodiscard]] const std::optional<std::string>& external_reason();
  /// A window of the fault and its single cycles, at the local end or at both. Otherwise the
  /// refusal.
  [[nodiscard]] std::variant<std::vector<PhasorInputs>, Estimate> phasor_windows(bool of_both_ends);
  /// The answer of every wave method, if the event is no fault or its waves are not the fault's.
  [[nodiscard]] std::optional<Estimate> wave_refusal(bool of_both_ends);

  /// What the user should know of the records and the line's data.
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
