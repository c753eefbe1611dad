// The lines of a COMTRADE configuration, and the fields of each.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/base/error.hpp"

namespace bewley::comtrade {

class ConfigLine {
 public:
  /// `start` is the place of the line. Warnings are added to `warnings`.
  ConfigLine(Place start, std::string_view text, std::vector<std::string>& warnings);

  /// The number of fields, without the blank ones at the end.
  [[nodiscard]] std::size_t filled() const;
  [[nodiscard]] std::size_t size() const { return fields_.size(); }
  /// Empty beyond the last field.
  [[nodiscard]] std::string text(std::size_t field) const;
  /// The text from `field` to the end of the line, with each comma replaced by a point. In a number
  /// at the end of a line, a comma can only be a decimal comma.
  [[nodiscard]] std::string decimal_text(std::size_t field) const;
  [[nodiscard]] double number(std::size_t field, std::string_view what,
                              std::optional<double> if_blank = std::nullopt) const;
  /// One of `letters` may follow the digits, as in "12A".
  [[nodiscard]] std::size_t count(std::size_t field, std::string_view what, std::int64_t most,
                                  std::string_view letters = "") const;
  void warn(std::size_t field, std::string_view cause) const;
  [[noreturn]] void refuse(std::size_t field, std::string_view cause) const;

 private:
  [[nodiscard]] Place place(std::size_t field) const;

  Place start_;
  std::string_view text_;
  std::vector<std::string_view> fields_;
  std::vector<std::string>* warnings_;
};

/// Skips blank lines, which some files have after every line. A blank line can also be an empty
/// field, and only the following lines show which it is.
class ConfigLines {
 public:
  /// Warnings are added to `warnings`, which must outlive this object.
  ConfigLines(std::shared_ptr<const SourceText> source, std::vector<std::string>& warnings);

  /// The number of lines that are left and not blank.
  [[nodiscard]] std::size_t left() const { return filled_.size() - next_; }
  /// Looks ahead; 0 is the next line. Beyond the last line the result is empty.
  [[nodiscard]] ConfigLine peek(std::size_t ahead) const;
  [[nodiscard]] bool is_after_blank_line() const;
  /// Refuses a file that ends before `what`.
  ConfigLine next(std::string_view what);

 private:
  std::shared_ptr<const SourceText> source_;
  std::vector<std::string>* warnings_;
  std::vector<std::string_view> lines_;
  std::vector<std::size_t> filled_;  ///< The indices of the lines that are not blank.
  std::size_t next_ = 0;             ///< An index into `filled_`.
};

}  // namespace bewley::comtrade
