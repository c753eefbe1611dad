// Fortran arithmetic, as in a $PARAMETER block: + - * / **, brackets and the usual functions.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bewley::deck {

class ExpressionError : public std::runtime_error {
 public:
  ExpressionError(const std::string& cause, std::size_t at) : runtime_error(cause), offset(at) {}
  std::size_t offset;
};

/// Gives a name's value, or throws. The offset is that of the name.
using Lookup = std::function<double(const std::string& name, std::size_t offset)>;

/// For a text in capitals. Throws an ExpressionError.
[[nodiscard]] double evaluate(std::string_view text, const Lookup& lookup);

}  // namespace bewley::deck
