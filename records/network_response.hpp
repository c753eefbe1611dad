// A healthy network as it is seen from the two ends of one of its lines, with that line taken out.
// It holds no fault and no event, so a locator may use it.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "records/base/constants.hpp"

namespace bewley {

/// Arrays of two are the local end and the remote end.
struct NetworkResponse {
  /// One mode at one complex frequency.
  struct Mode {
    std::array<Complex, 2> own{};  ///< S: the admittance behind each end.
    Complex mutual;                ///< S: of the other paths between the two ends.
    /// What is recorded, in primary values, over what is at the line's end.
    std::array<Complex, 2> voltage_gain{1, 1};
    std::array<Complex, 2> current_gain{1, 1};
  };
  /// The aerial modes, and then the ground mode.
  using Point = std::array<Mode, 2>;

  /// The steady state at one end, as positive-sequence peak values.
  struct End {
    Complex voltage;
    Complex current;                          ///< Into the line.
    std::optional<Complex> recorded_voltage;  ///< Empty if the end has no recorder.
    std::optional<double> antialias;          ///< Hz: the cut-off of the recorder's filter.
    /// ohm: the positive and the zero sequence of the source at this bus, if known.
    std::array<std::optional<Complex>, 2> source;
  };
  struct Summary {
    std::array<End, 2> ends;
    bool is_dispersive = false;  ///< The line's constants depend on frequency.
    bool is_coupled = false;     ///< The line has a coupled circuit. That coupling is left out.
  };

  NetworkResponse() = default;
  NetworkResponse(const NetworkResponse&) = delete;
  NetworkResponse& operator=(const NetworkResponse&) = delete;
  virtual ~NetworkResponse() = default;

  /// Both throw an InputError if the network cannot be solved. Threads may call them at once.
  [[nodiscard]] virtual Summary summary() const = 0;
  [[nodiscard]] virtual std::vector<Point> at(std::span<const Complex> frequencies) const = 0;
};

}  // namespace bewley
