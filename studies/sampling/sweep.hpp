// The cases of a study, numbered from 0: every combination of the listed values, the last key
// changing fastest, once for each draw.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "studies/sampling/design.hpp"
#include "studies/sampling/presets.hpp"

namespace bewley {

class Sweep {
 public:
  /// Reads `sweep`, `presets` and the design from a study of this scenario.
  Sweep(const Field& study, const Entry& scenario);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const Presets& presets() const { return presets_; }
  [[nodiscard]] std::size_t combinations() const { return combinations_; }
  [[nodiscard]] std::size_t cases() const { return combinations_ * design_.draws(); }
  /// Which of a list's, a range's or a choice's values a case takes, unless a preset replaces it.
  [[nodiscard]] std::size_t index(std::size_t axis, std::size_t number) const;
  /// The share of a distribution that lies below the case's draw.
  [[nodiscard]] double share(std::size_t axis, std::size_t number) const;
  /// The value by which a preset replaces the case's own value, if any.
  [[nodiscard]] const SweptValue* replacement(std::size_t axis, std::size_t number) const;
  /// The case's value, from its own axis or from a preset.
  [[nodiscard]] SweptValue value(std::size_t axis, std::size_t number) const;
  [[nodiscard]] std::vector<SweptValue> values(std::size_t number) const;
  /// Puts one value per axis into the scenario. Without presets, a scenario may be used repeatedly.
  void apply(std::span<const SweptValue> values, Entry& scenario) const;
  [[nodiscard]] std::uint64_t noise_seed(std::size_t number, std::uint64_t scenario_seed) const;
  /// The addresses in the scenario that an axis sets.
  [[nodiscard]] std::vector<std::string> addresses(std::size_t axis) const;

  /// Cases that differ only in a recorder are variants of one circuit. Circuits that are likely to
  /// have equations of one shape have neighbouring numbers.
  [[nodiscard]] std::size_t circuits() const { return cases() / variants_; }
  [[nodiscard]] std::size_t variants() const { return variants_; }
  [[nodiscard]] std::size_t case_number(std::size_t circuit, std::size_t variant) const;

 private:
  /// One digit of a case's number.
  struct Digit {
    std::size_t size = 1;
    std::size_t stride = 1;
  };

  void count_combinations();
  void check_morris_levels() const;
  void sort_digits(const Entry& scenario);
  [[nodiscard]] SweptValue own_value(std::size_t axis, std::size_t number) const;

  std::vector<Axis> axes_;
  Design design_;
  Presets presets_;
  std::vector<Digit> digits_;         ///< One per axis.
  std::vector<std::size_t> factors_;  ///< Per axis, how many distributions come before it.
  std::size_t combinations_ = 1;
  std::uint64_t seed_;
  std::vector<Digit> circuit_digits_;  ///< The fastest first.
  std::vector<Digit> variant_digits_;
  std::size_t variants_ = 1;
};

}  // namespace bewley
