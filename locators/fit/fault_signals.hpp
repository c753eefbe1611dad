// What a fault adds to one end's voltages and currents: the record, less the steady state before.
#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>
#include <variant>

#include "locators/observation/observation.hpp"

namespace bewley::fit {

/// The order of the measurands in arrays of two.
inline constexpr std::size_t voltages = 0;
inline constexpr std::size_t currents = 1;

/// Times count from the onset, which is the last sample before the fault shows.
struct FaultSignals {
  /// The three phases of one measurand, with one row for each sample.
  struct Set {
    Eigen::MatrixX3d change;
    Eigen::MatrixX3d steady;  ///< The steady state before the fault, continued.
    ThreePhase before;        ///< Its phasors.
    double noise = 0;         ///< RMS
  };

  double onset = 0;       ///< s, in the record's own time.
  double frequency = 0;   ///< Hz
  double rate = 0;        ///< Hz, of the record.
  double interval = 0;    ///< s between the rows. A fast record is smoothed and thinned.
  double smoothing = 0;   ///< s: the standard deviation of the Gaussian that has smoothed it.
  Eigen::Index lead = 0;  ///< The row of the onset.
  double duration = 0;    ///< s from the onset to the last row.
  std::array<std::optional<Set>, 2> sets;
};

/// Gives a refusal if the record has no steady state that is followed by half a cycle of fault.
[[nodiscard]] std::variant<FaultSignals, Estimate> find_fault_signals(
    Observation& observation, End& end, std::optional<Measurand> only);

}  // namespace bewley::fit
