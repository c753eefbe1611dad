// One end of the line: its record's voltages and currents, chosen, scaled and checked.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "locators/terminal/channel_sets.hpp"

namespace bewley {

/// The user's own choice, as name_channel_set() reads it, or "none".
struct ChannelChoice {
  std::optional<std::string> voltages;
  std::optional<std::string> currents;
  std::optional<std::string> other_circuit;  ///< Currents that are not those of this line.
};

/// What is known of the set of channels that is used for one measurand.
struct Signals {
  std::string label;
  std::vector<double> skews;  ///< One for each phase: three, or one.
  bool has_units = false;     ///< The values are in volts or amperes.
  bool is_clipped = false;
  /// For each phase, whether each sample is clipped. It is empty for a phase without clipping.
  std::vector<std::vector<bool>> clipped;
  double peak = 0;
  double least_noise = 0;  ///< RMS of the quantisation noise.
};

/// For phases A, B and C, the phase of the recorded set that is taken, and its sign.
struct PhaseConnection {
  std::array<std::size_t, 3> sources{0, 1, 2};
  std::array<double, 3> signs{1, 1, 1};
};

/// Primary values, without gaps. They are rounded to single precision, as in a study's stored
/// waveforms, so that a saved record gives the same answers to the last bit.
using PhaseSamples = std::vector<std::vector<double>>;

class Terminal {
 public:
  /// A set of only one phase is used only if the line `is_single_phase`. Throws if `choice` names a
  /// channel that the record does not have.
  Terminal(const Record& record, const ChannelChoice& choice, bool is_single_phase);
  /// For a record whose line is not known. A single phase is used only if there are not three.
  [[nodiscard]] static Terminal of_any_line(const Record& record);

  [[nodiscard]] const Record& record() const { return *record_; }
  /// Null if the record has no usable set of this measurand.
  [[nodiscard]] const Signals* signals(Measurand measurand);
  /// Null also if that set has only one phase.
  [[nodiscard]] const Signals* three_phases(Measurand measurand);
  /// Call this and take_phases() only if signals() is not null.
  [[nodiscard]] const PhaseSamples& phases(Measurand measurand);
  /// Hands over the samples without a copy. They are prepared again if they are needed later.
  [[nodiscard]] PhaseSamples take_phases(Measurand measurand);
  [[nodiscard]] const std::optional<double>& interval() const { return interval_; }

  /// The sets among which the record leaves a choice, in file order.
  [[nodiscard]] std::vector<ChannelSet> sets(Measurand measurand) const;
  /// Uses this set from now on, in place of the one that changes most.
  void use(const ChannelSet& set);
  /// Connects the three phases that are in use in another way.
  void rewire(Measurand measurand, const PhaseConnection& wiring);
  /// Counts those changes, so that an analysis can tell whether it is out of date.
  [[nodiscard]] int revision() const { return revision_; }

  /// Adds a warning about this record, unless the warning is already listed.
  void note(const std::string& finding);
  [[nodiscard]] std::vector<std::string> findings() const;

 private:
  struct PreparedSet {
    std::size_t set = 0;  ///< Its number among `sets_`.
    Signals signals;
    PhaseSamples phases;
  };

  [[nodiscard]] std::optional<PreparedSet>& chosen(Measurand measurand);
  [[nodiscard]] std::optional<PreparedSet> choose(Measurand measurand);
  [[nodiscard]] std::optional<PreparedSet> prepare(std::size_t number,
                                                   std::vector<std::string>& findings) const;

  const Record* record_;
  std::optional<double> interval_;
  std::vector<ChannelSet> sets_;
  std::array<std::optional<std::optional<PreparedSet>>, 3> chosen_;
  std::vector<std::string> findings_;
  /// The warnings about the sets that are in use, which change with them.
  std::array<std::vector<std::string>, 3> set_findings_;
  int revision_ = 0;
};

}  // namespace bewley
