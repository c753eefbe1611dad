// One swept key and the values that it takes.
//
//   [30 km, 46 km]                     each of these
//   {from: 5 km, to: 87 km, count: 9}  evenly spaced, both ends included
//   {uniform: [a, b]}   {log_uniform: [a, b]}   {normal: [mean, deviation]}   {choice: [...]}
//
// Complex bounds give values on the line between them, and a choice may have `weights`.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "records/input/fields.hpp"
#include "studies/sampling/swept_value.hpp"

namespace bewley {

class Axis {
 public:
  /// The field's key is the address in the scenario.
  explicit Axis(const Field& field);

  [[nodiscard]] const std::string& key() const { return source_->key; }
  [[nodiscard]] const Entry& source() const { return *source_; }
  [[nodiscard]] bool is_random() const { return form_ != Form::list && form_ != Form::range; }
  [[nodiscard]] bool is_continuous() const { return is_random() && form_ != Form::choice; }
  [[nodiscard]] bool is_bounded() const { return form_ != Form::normal; }
  [[nodiscard]] bool is_in_percent() const { return is_in_percent_; }
  /// Whether the values are words, such as kinds of fault, and not quantities.
  [[nodiscard]] bool takes_words() const;
  /// How many values a list, a range or a choice has.
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] SweptValue value(std::size_t index) const;
  /// The value that this share of a distribution lies below.
  [[nodiscard]] SweptValue quantile(double share) const;
  /// The index of the value of a choice at this quantile.
  [[nodiscard]] std::size_t chosen(double share) const;
  /// The values to try before a study starts: all listed values, or else the bounds.
  [[nodiscard]] std::vector<SweptValue> trial_values() const;

 private:
  enum class Form { list, range, uniform, log_uniform, normal, choice };

  void read_list(const Field& field);
  void read_numbers(const Field& first, const Field& second);
  void read_distribution(const Field& field);
  void read_weights(const Field& field);
  [[nodiscard]] SweptValue number(std::complex<double> value) const;

  std::shared_ptr<const Entry> source_;
  Form form_ = Form::list;
  std::size_t count_ = 0;
  bool is_in_percent_ = false;
  std::vector<SweptValue> listed_;
  std::vector<double> weights_;  ///< Running sums.
  Quantity first_;               ///< The lower bound or the mean, with the unit of all values.
  std::complex<double> second_;  ///< The upper bound or the deviation.
};

}  // namespace bewley
