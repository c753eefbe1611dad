// A feeder at power frequency, in the phase domain. The model gives the load current, and
// propagates a measured voltage and current along the feeder.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "records/feeder_data.hpp"
#include "records/three_phase.hpp"

namespace bewley {

/// Factors by which the feeder is assumed to differ from its tables.
struct FeederFactors {
  std::array<Complex, 3> loads{1, 1, 1};  ///< For the arms A, B, C and AB, BC, CA.
  double gradient = 0;  ///< Loads are scaled from 1 - gradient at the head to 1 + gradient.
  Complex aerial = 1;   ///< Scales the series impedance.
  Complex ground = 1;
};

class FeederNetwork {
 public:
  using Matrix = std::array<Complex, 9>;

  /// `data` must outlive the network.
  FeederNetwork(const FeederData& data, double frequency, const FeederFactors& factors);

  /// The current that the healthy feeder takes at its head.
  [[nodiscard]] ThreePhase head_current(const ThreePhase& voltage) const;
  /// The phasors that enter the section ending at `bus`, from those that arrive at its parent bus.
  /// The currents of the parent's loads and other branches are subtracted.
  [[nodiscard]] PointState section_input(std::size_t bus, const PointState& at_parent) const;
  /// The phasors after the fraction `share` of that section.
  [[nodiscard]] PointState propagate(std::size_t bus, const PointState& start, double share) const;
  /// The current at that point minus the current that the feeder downstream draws.
  [[nodiscard]] ThreePhase fault_current(std::size_t bus, const PointState& there,
                                         double share) const;

 private:
  struct Part {
    Matrix series;
    Matrix shunt;
    Matrix downstream;  ///< The admittance of the bus's loads and branches.
    Matrix input;       ///< The same, seen through the section.
  };

  const FeederData* data_;
  std::vector<Part> parts_;
};

/// Scales the loads until the feeder draws the measured pre-fault current: first by one common
/// factor, and then by the smallest further change in each phase.
[[nodiscard]] FeederFactors fit_loads(const FeederData& data, double frequency,
                                      const PointState& before, double gradient = 0);

}  // namespace bewley
