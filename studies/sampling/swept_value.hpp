// The value that one swept key takes in one case.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "records/input/document.hpp"
#include "records/input/units.hpp"

namespace bewley {

class SweptValue {
 public:
  /// A value that is written in the study.
  explicit SweptValue(const Entry& written);
  /// A number that is computed for the key `source`. It is written in per cent if `is_percent`.
  SweptValue(const Quantity& number, bool is_percent, std::shared_ptr<const Entry> source);

  /// Nothing for a word, a list or a map.
  [[nodiscard]] const std::optional<Quantity>& quantity() const { return quantity_; }
  /// In SI. Nothing unless it is a real number.
  [[nodiscard]] std::optional<double> real() const;
  [[nodiscard]] bool is_percent() const { return is_percent_; }
  [[nodiscard]] bool is_word(std::string_view word) const;

  /// As a scenario file would give it, with the swept key as its key.
  [[nodiscard]] Entry entry() const;
  /// For results.csv: a number in SI, or else the text.
  [[nodiscard]] std::string text() const;
  /// For people: "30 km".
  [[nodiscard]] std::string label() const;

  /// Two written values are equal only if one is a copy of the other.
  friend bool operator==(const SweptValue&, const SweptValue&) = default;

 private:
  std::shared_ptr<const Entry> source_;
  std::optional<Quantity> quantity_;
  bool is_percent_ = false;
  bool is_written_ = false;
};

[[nodiscard]] inline std::string as_written(const SweptValue& value) {
  return to_inline_yaml(value.entry());
}

}  // namespace bewley
