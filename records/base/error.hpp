// Errors that the user can correct, and the places in the input files that they refer to.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace bewley {

/// The decoded (UTF-8) text of one input, kept so that a message can quote it.
struct SourceText {
  std::string name;
  std::string text;
};

[[nodiscard]] inline std::shared_ptr<const SourceText> source_text(std::string name,
                                                                   std::string text) {
  return std::make_shared<const SourceText>(SourceText{std::move(name), std::move(text)});
}

/// A position in an input. Lines and columns count from 1; line 0 means the input as a whole.
struct Place {
  std::shared_ptr<const SourceText> source;
  int line = 0;
  int column = 0;  ///< In bytes.

  /// "file:line:column: cause", on one line.
  [[nodiscard]] std::string label(std::string_view cause) const;
  /// ":line:column", which follows the file's name in a label. Empty for the input as a whole.
  [[nodiscard]] std::string position() const;
  /// The label, then the quoted line with a caret under the column.
  [[nodiscard]] std::string quote(std::string_view cause) const;
};

/// Bad input or usage, including an output that cannot be written. The command exits with 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : InputError({}, cause) {}
  InputError(const Place& place, std::string_view cause)
      : std::runtime_error(place.quote(cause)),
        parts_(std::make_shared<const std::pair<Place, std::string>>(place, cause)) {}
  /// Has the place and the cause of `first`. Its `message` says more, or lists further errors.
  InputError(const InputError& first, const std::string& message)
      : std::runtime_error(message), parts_(first.parts_) {}

  /// The place's source is null if the error has no place.
  [[nodiscard]] const Place& place() const { return parts_->first; }
  [[nodiscard]] const std::string& cause() const { return parts_->second; }

 private:
  std::shared_ptr<const std::pair<Place, std::string>> parts_;  ///< Copying an error cannot throw.
};

/// A clause to append to "unknown X": the nearest known word if one is close, otherwise the list.
[[nodiscard]] std::string suggestion(std::string_view word,
                                     std::span<const std::string_view> known);

}  // namespace bewley
