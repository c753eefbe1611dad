// Numbers that describe a case's records, as inputs for a trained model. Like a locator, they come
// only from the records and the line's data. None of them is a time on the record's own axis.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "locators/signal/wavelet.hpp"
#include "locators/terminal/channel_sets.hpp"
#include "records/input/fields.hpp"

namespace bewley {

class Observation;

/// One entry of a study's `features`.
struct FeatureKind {
  enum class Type { rms, phasors, sequences, wavelet_energies, arrivals };

  Type type = Type::rms;
  std::optional<Measurand> signal;  ///< By default, voltages and currents.
  std::string wavelet_name = "db4";
  Wavelet wavelet;
  int levels = 4;
};

class Features {
 public:
  Features() = default;
  /// Reads a list of names, or of maps with a `kind` and its settings.
  explicit Features(const Field& field);

  /// The names of all values that the records of two ends can give.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// One value for each name. It is empty if the records lack that signal, and NaN if the signal is
  /// there but does not show the value.
  [[nodiscard]] std::vector<std::optional<double>> of(Observation& observation) const;

 private:
  std::vector<FeatureKind> kinds_;
  std::vector<std::size_t> counts_;  ///< For each kind, the values of one measurand at one end.
  std::vector<std::string> names_;
};

}  // namespace bewley
