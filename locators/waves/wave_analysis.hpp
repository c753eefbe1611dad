// What one terminal's record shows of travelling waves.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "locators/result/estimate.hpp"
#include "locators/terminal/terminal.hpp"
#include "locators/waves/front.hpp"
#include "records/base/constants.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// Hz. At lower rates one sample spans kilometres, and a relay's filter has removed the front.
inline constexpr double least_wave_rate = 95e3;

class WaveAnalysis {
 public:
  explicit WaveAnalysis(Terminal& terminal) : terminal_(&terminal) {}

  [[nodiscard]] Terminal& terminal() const { return *terminal_; }
  /// Leaves out the samples before this time, so that a later fault's wave is the first. A time
  /// after the record's end means that the record shows another fault.
  void begin_at(double time);
  /// The record's sample at which the modes begin.
  [[nodiscard]] std::size_t first_sample() const { return first_sample_; }
  void accept_any_rate() { accepts_any_rate_ = true; }
  /// Why the record cannot hold waves; empty if it can.
  [[nodiscard]] std::string unusable_reason() const;
  /// The answer to give if no wave is found.
  [[nodiscard]] Estimate no_wave_estimate() const;
  /// Null if the record has no such signals.
  [[nodiscard]] const Modes* modes(Measurand measurand);
  /// Null if those signals show no wave. The samples must be evenly spaced.
  [[nodiscard]] const Front* front(Measurand measurand);
  /// The front's arrival, in seconds on the record's time axis.
  [[nodiscard]] double time_of(const Front& front, Measurand measurand) const;
  /// The same for the earliest front of any signal.
  [[nodiscard]] std::optional<double> first_arrival();

  /// Whether the first wave came from the line. Such a wave changes voltage and current with
  /// opposite signs. Nothing unless both show the wave.
  [[nodiscard]] std::optional<bool> is_from_line();
  /// The first wave's voltage over its current, as a share of the surge impedance. It is 1 at a bus
  /// that reflects nothing.
  [[nodiscard]] std::optional<double> bus_over_surge_impedance(const LineData& line);
  /// The phases of the first wave, as "AG" or "BC". Nothing if it has another pattern.
  [[nodiscard]] std::optional<std::string> faulted_phases();
  /// The aerial currents before the first wave, as a vector. Nothing unless they exceed the line's
  /// charging current.
  [[nodiscard]] std::optional<Complex> load_current(const LineData& line);
  /// Whether a fault came before the record's start, so that its first wave is only an echo.
  [[nodiscard]] bool begins_in_fault(const LineData& line);
  /// Whether the first wave is that of a breaker which switches the line on.
  [[nodiscard]] bool is_energising(const LineData& line);
  /// Whether the current keeps growing after the line is switched on.
  [[nodiscard]] bool draws_fault_current(const LineData& line);

 private:
  /// The mean of the aerial modes over a range of samples, as a vector.
  [[nodiscard]] Complex mean(Measurand measurand, double from, double to);
  /// The magnitude of the aerial modes' mean over a range of samples.
  [[nodiscard]] double level(Measurand measurand, double from, double to);
  [[nodiscard]] const Front* any_front();

  Terminal* terminal_;
  std::size_t first_sample_ = 0;
  bool accepts_any_rate_ = false;
  std::array<std::optional<Modes>, 3> modes_;
  std::array<std::optional<std::optional<Front>>, 3> fronts_;
};

}  // namespace bewley
