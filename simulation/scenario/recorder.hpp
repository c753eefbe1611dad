// A recorder as a scenario describes it.
//
//   probes -> anti-alias filter -> sampling -> noise -> converter -> clock
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "models/assembly/assembly.hpp"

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

/// A window that follows the run's event. A share of the `jitter`, drawn for each case, is added
/// before the event and the rest after it, so that all records are equally long.
struct EventWindow {
  double before = 0;               ///< s
  double jitter = 0;               ///< s
  std::optional<Reference> event;  ///< The component to follow; by default, the first that acts.
};

struct Recorder {
  enum class Subject { bus, fault, power, signals };

  std::string name;
  Reference bus;                     ///< Or the component, if that is the `subject`.
  std::optional<Reference> line;     ///< The current from the bus into this line.
  std::optional<Reference> through;  ///< The current from the bus into this other component.
  std::optional<Reference> sensor;
  Sampling sampling;
  Imperfections imperfections;
  std::optional<Reference> current_sensor;
  std::vector<NamedProbe> probes;  ///< If there are any, it records these in place of a bus.
  Subject subject = Subject::bus;
  std::optional<Reference> to;  ///< The voltages are taken to this terminal, and not to ground.
  /// If it is set, the simulation decides where the sampling grid starts.
  std::optional<EventWindow> event_window;
  std::vector<Reference> statuses;  ///< The relays and switches whose states it records.

  /// Whether a substation could have this recorder. Only such a record is given to the locators.
  [[nodiscard]] bool is_at_bus() const { return subject == Subject::bus && !to; }
  /// The sampling instants on the recorder's own clock.
  [[nodiscard]] TimeGrid stamps() const {
    return {sampling.grid.start + imperfections.clock_error, sampling.grid.rate,
            sampling.grid.count};
  }
};

struct ListingDetails;

/// Asks for the phasors and the extreme values of some outputs, as in the listing of ATP.
struct ListingRequest {
  std::vector<NamedProbe> outputs;
  /// Per output. A voltage and a current with the same number stand for a power and an energy.
  std::vector<std::optional<std::size_t>> products;
  std::size_t plot_interval = 1;  ///< The steps from one recorded sample to the next.
  std::size_t shots = 0;          ///< How many switching shots to run after the base case.
  std::shared_ptr<const ListingDetails> details;
};

struct Recorders {
  std::vector<Recorder> all;
  std::uint64_t noise_seed = 0;
  std::optional<ListingRequest> listing;
};

}  // namespace bewley
