// Improves a line's data from past events, by weighted least squares.
//
// The unknowns are factors on the constants, and the remote transformers' errors against the local
// ones. The errors of the local transformers cannot be told from those of the line. So the result
// is the line as those transformers see it, which is what a locator needs. The data sheet counts as
// one more measurement, with its tolerances. It counts less where the events clearly contradict it.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "locators/calibration/past_event.hpp"

namespace bewley {

struct Calibration {
  enum Quantity : std::uint8_t {
    r1,
    x1,
    b1,
    r0,
    x0,
    b0,
    vt_ratio,
    ct_ratio,
    travel_time,
    quantities
  };

  struct Value {
    double factor = 1;         ///< The new value over the old one. It is 1 unless it `is_measured`.
    double uncertainty = 0;    ///< A share of the new value: half of a 95 % interval.
    bool is_measured = false;  ///< The events say clearly more than the data sheet.
  };

  LineData before;  ///< With typical values in place of those that the line file lacks.
  LineData after;
  std::array<Value, quantities> values;
  double clock_uncertainty = 0;  ///< s, 95 %: of the two ends' clocks against each other.
  std::vector<std::string> notes;

  [[nodiscard]] bool has_measured(std::initializer_list<Quantity> any) const;
  /// The impedance of a sequence's R and X together: its uncertainty as a share of its size.
  [[nodiscard]] double impedance_uncertainty(bool of_zero_sequence) const;
};

/// The line must have a frequency and a series reactance, and no branches or loads.
[[nodiscard]] Calibration calibrate(const LineData& line, std::span<const PastEvent> events);

}  // namespace bewley
