// A recorder as a scenario describes it.
//
//   probes -> anti-alias filter -> sampling -> noise -> converter -> clock
#pragma once

#include <optional>
#include <string>

#include "records/input/fields.hpp"
#include "records/record.hpp"

namespace bewley {

/// What is done to the signal while it is simulated.
struct Sampling {
  TimeGrid grid;                    ///< In true time.
  std::optional<double> antialias;  ///< Hz: the cut-off of a second-order Butterworth filter.

  friend bool operator==(const Sampling&, const Sampling&) = default;
};

/// What is done to the samples afterwards.
struct Imperfections {
  std::optional<double> snr;  ///< dB: each channel's mean square over that of its white noise.
  std::optional<int> bits;
  std::optional<double> voltage_range;  ///< V, peak. Larger values are clipped.
  std::optional<double> current_range;  ///< A, peak.
  double clock_error = 0;               ///< s: how far the recorder's clock is ahead.
  /// V and A, RMS. Unlike `snr`, they do not depend on what is recorded.
  double voltage_noise = 0;
  double current_noise = 0;

  [[nodiscard]] bool change_values() const {
    return snr || voltage_noise > 0 || current_noise > 0 || bits || voltage_range || current_range;
  }
};

struct Recorder {
  std::string name;
  Reference bus;
  std::optional<Reference> line;     ///< The current from the bus into this line,
  std::optional<Reference> through;  ///< or into this other component.
  std::optional<Reference> sensor;
  Sampling sampling;
  Imperfections imperfections;
  /// On a deck, by phase, in place of the bus. With neither, it takes the deck's own outputs.
  std::vector<Reference> voltages;
  std::vector<Reference> currents;
  std::optional<Reference> current_sensor;

  /// For a run in steps of `step` up to `end`. With a step of 0 it takes no samples.
  [[nodiscard]] static Recorder read(const Field& field, double step, double end,
                                     std::optional<double> frequency, bool is_on_deck);
  /// The sampling instants on the recorder's own clock.
  [[nodiscard]] TimeGrid stamps() const;
};

}  // namespace bewley
