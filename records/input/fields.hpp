// Typed, checked access to a document. Every refusal names the file, the line, the key and the
// rule.
#pragma once

#include <complex>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "records/input/document.hpp"
#include "records/input/units.hpp"

namespace bewley {

enum class Sign { any, not_negative, positive };

/// A name that refers to something else in the file, kept with its place for later messages.
struct Reference {
  std::string name;
  std::string path;  ///< The key that gave it: "fault.line".
  Place place;

  /// Throws: `path` is "name", but `objection`.
  [[noreturn]] void refuse(std::string_view objection) const;
};

/// What a value of 1 pu stands for. A member is zero if it is not known.
struct PerUnitBase {
  double power = 0;      ///< VA, of all three phases.
  double voltage = 0;    ///< V RMS, line to line.
  double frequency = 0;  ///< Hz
};

/// One value with its address ("fault.distance"). It refers to the entry, which must outlive it.
class Field {
 public:
  /// The `base` holds for all values within the entry.
  Field(const Entry& entry, std::string path, const PerUnitBase& base = {})
      : entry_(&entry), path_(std::move(path)), base_(base) {}

  [[nodiscard]] const Entry& entry() const { return *entry_; }
  [[nodiscard]] const std::string& path() const { return path_; }

  [[nodiscard]] const PerUnitBase& base() const { return base_; }
  /// The same map, with the power and the voltage of its own key `base`, if it has that key.
  [[nodiscard]] Field with_own_base(std::optional<double> frequency) const;

  // A value.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] Reference reference() const { return {text(), path_, entry_->place}; }
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] Quantity quantity() const;
  /// In SI. A bare 0 needs no unit.
  [[nodiscard]] double real(Dimension dimension, Sign sign) const;
  /// An RMS voltage from line to line. It is the only kind of voltage that may be in per unit.
  [[nodiscard]] double line_voltage(Sign sign) const;
  /// Reads a command-line flag, whose unit may be left out if it is the SI unit.
  [[nodiscard]] double positive_in(Dimension dimension) const;
  /// Resistance and reactance, neither negative.
  [[nodiscard]] std::complex<double> impedance() const;
  /// For a line of `length`, per metre, whether the value was given per length or for the whole.
  [[nodiscard]] std::complex<double> per_metre(Dimension dimension, double length) const;
  [[nodiscard]] std::complex<double> signed_per_metre(Dimension dimension, double length) const;
  /// A real value that must be given per length, and be positive.
  [[nodiscard]] double per_length(Dimension dimension) const;
  /// Primary and secondary, from "1200/5", "150 kV:100 V" or "240".
  [[nodiscard]] std::pair<double, double> ratio() const;
  /// The index of the value among `words`, in any letter case.
  [[nodiscard]] std::size_t word(std::span<const std::string_view> words) const;
  template <class Value>
  [[nodiscard]] Value choice(std::initializer_list<std::pair<std::string_view, Value>> all) const {
    std::vector<std::string_view> words;
    for (const auto& option : all) words.push_back(option.first);
    return std::data(all)[word(words)].second;
  }
  /// The items of a list. A single value counts as a list of one.
  [[nodiscard]] std::vector<Field> items() const;

  // A map.
  /// Refuses any key but these. Call it first, so that a misspelt key is not reported as missing.
  void allow(std::initializer_list<std::string_view> keys,
             std::span<const std::string_view> more_keys = {}) const;
  [[nodiscard]] Field operator[](std::string_view key) const;
  /// Nothing if the key is absent or is `none`, so that a sweep or `--set` can switch it off.
  [[nodiscard]] std::optional<Field> find(std::string_view key) const;
  [[nodiscard]] std::optional<double> find_real(std::string_view key, Dimension dimension,
                                                Sign sign) const;
  /// The children, addressed by their own keys alone.
  [[nodiscard]] std::vector<Field> members() const;
  /// Refuses two keys that say the same thing in different ways.
  void exclude(std::string_view key, std::string_view other_key) const;
  /// Refuses a `format` key that is newer than this program reads.
  void check_format(std::int64_t newest) const;

  /// Throws: `path` is `value`, but `objection`.
  [[noreturn]] void refuse(std::string_view objection) const;
  /// Throws: `path` needs `what`.
  [[noreturn]] void lacks(std::string_view what) const;

 private:
  void require_map() const;
  [[nodiscard]] Field child(const Entry& entry) const;
  [[nodiscard]] Quantity quantity_of(Dimension dimension) const;

  /// The SI value of 1 pu.
  [[nodiscard]] double base_of(Dimension dimension) const;

  const Entry* entry_;
  std::string path_;
  PerUnitBase base_;
};

}  // namespace bewley
