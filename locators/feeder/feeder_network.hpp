// A feeder at power frequency, in the phase domain: what it draws, and what a measured voltage and
// current become on their way along it.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "records/feeder_data.hpp"
#include "records/three_phase.hpp"

namespace bewley {

/// How the feeder is taken to differ from its tables.
struct FeederFactors {
  std::array<Complex, 3> loads{1, 1, 1};  ///< For the arms A, B, C and AB, BC, CA.
  double gradient =
      0;               ///< The farthest load is this share larger, and the nearest as much smaller.
  Complex aerial = 1;  ///< Of the series impedance.
  Complex ground = 1;
};

class FeederNetwork {
 public:
  using Matrix = std::array<Complex, 9>;

  /// The data must outlive it.
  FeederNetwork(const FeederData& data, double frequency, const FeederFactors& factors);

  /// The current that the healthy feeder takes at its head.
  [[nodiscard]] ThreePhase head_current(const ThreePhase& voltage) const;
  /// What enters the section of `bus`, from what arrives at the bus before it. The loads there and
  /// the other branches take their share.
  [[nodiscard]] PointState section_input(std::size_t bus, const PointState& at_parent) const;
  /// After this share of the section.
  [[nodiscard]] PointState propagate(std::size_t bus, const PointState& start, double share) const;
  /// The current that the feeder beyond that point does not account for.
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

/// The factors on the loads with which the feeder takes the current that it took before the fault:
/// one for all, and then the least further change in each phase.
[[nodiscard]] FeederFactors fit_loads(const FeederData& data, double frequency,
                                      const PointState& before, double gradient = 0);

}  // namespace bewley
