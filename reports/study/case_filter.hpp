// Swept keys, and the cases that have given values of them, as a study's `report` names them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "studies/analysis/grouping.hpp"

namespace bewley {

/// Swept keys, by their places in the sweep.
using Axes = std::vector<std::size_t>;

/// Reads one swept key, or a list of them.
[[nodiscard]] Axes read_axes(const Field& keys, const Sweep& sweep);

/// The same, but the split may be among them, as key_name() numbers it.
[[nodiscard]] Axes read_keys(const Field& keys, const Study& study);

/// A case's value of one key: as the study writes it, unless it is computed.
[[nodiscard]] std::string value_label(const Sweep& sweep, std::size_t axis, std::size_t number);

/// Without conditions, every case passes.
class CaseFilter {
 public:
  /// The study must outlive this object.
  explicit CaseFilter(const Study& study) : study_(&study) {}

  /// Adds a map of keys to one value, a list, or a map of `from` and `to`. A key replaces an
  /// earlier condition on it.
  void add(const Field& conditions);

  [[nodiscard]] std::size_t conditions_met(std::size_t number) const;
  [[nodiscard]] bool passes(std::size_t number) const {
    return conditions_met(number) == conditions_.size();
  }
  /// The reported cases that pass.
  [[nodiscard]] Cases cases() const;
  /// "local.rate = 500 kHz or 1 MHz and cvt.stray = true"
  [[nodiscard]] std::string text() const;

 private:
  struct Condition {
    std::size_t axis = 0;
    std::vector<std::string> labels;
    std::optional<std::pair<double, double>> range;  ///< In SI, with both ends.
  };

  [[nodiscard]] bool meets(const Condition& condition, std::size_t number) const;

  const Study* study_;
  std::vector<Condition> conditions_;
};

}  // namespace bewley
