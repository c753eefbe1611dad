// One end of the line: its records, and their analyses.
#pragma once

#include <optional>

#include "locators/phasors/fault_analysis.hpp"
#include "locators/waves/wave_analysis.hpp"

namespace bewley {

/// The records of one end. They must outlive the observation.
struct EndRecords {
  const Record* record = nullptr;
  const Record* oscillography = nullptr;  ///< For the phasors, if a second device recorded them.
  ChannelChoice choice;
  ChannelChoice oscillography_choice;
  bool is_parallel = false;  ///< They are those of the parallel circuit at the local bus.
};

class End {
 public:
  End(const EndRecords& records, const LineData& line);
  End(const End&) = delete;
  End& operator=(const End&) = delete;

  [[nodiscard]] Terminal& terminal() { return terminal_; }
  [[nodiscard]] Terminal& phasor_terminal() { return oscillography_ ? *oscillography_ : terminal_; }
  /// The terminal of each of its one or two records.
  [[nodiscard]] std::vector<Terminal*> terminals();
  [[nodiscard]] bool has_oscillography() const { return oscillography_.has_value(); }
  [[nodiscard]] WaveAnalysis& waves() { return waves_; }
  [[nodiscard]] Timeline& timeline();

  /// The first fault, or else the first disturbance. Null if the record has neither.
  [[nodiscard]] const LineState* first_disturbance();
  /// Whether the record is long enough to show that the line is healthy.
  [[nodiscard]] bool is_long();
  /// Puts the currents in the order and polarity of the voltages, if they clearly are not.
  void check_wiring();
  /// Puts both measurands in the order of the other end's phases. Returns whether they were not.
  bool check_wiring_by(End& other);
  /// Makes the waves those of the state that begins at `inception`. `is_first` means that no fault
  /// comes before it.
  void aim_waves(double inception, bool is_first);

 private:
  const LineData* line_;
  Terminal terminal_;
  std::optional<Terminal> oscillography_;
  WaveAnalysis waves_;
  std::optional<Timeline> timeline_;
};

}  // namespace bewley
