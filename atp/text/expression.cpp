#include "atp/text/expression.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "atp/text/card.hpp"
#include "records/base/constants.hpp"

namespace bewley::deck {
namespace {

using Function = double (*)(double);

const std::map<std::string_view, Function>& functions() {
  static const std::map<std::string_view, Function> all{{"ABS", [](double x) { return std::abs(x); }},
                                                        {"ACOS", [](double x) { return std::acos(x); }},
                                                        {"ASIN", [](double x) { return std::asin(x); }},
                                                        {"ATAN", [](double x) { return std::atan(x); }},
                                                        {"COS", [](double x) { return std::cos(x); }},
                                                        {"COSH", [](double x) { return std::cosh(x); }},
                                                        {"DEG", [](double x) { return x / degree; }},
                                                        {"EXP", [](double x) { return std::exp(x); }},
                                                        {"LOG", [](double x) { return std::log(x); }},
                                                        {"LOG10", [](double x) { return std::log10(x); }},
                                                        {"RAD", [](double x) { return x * degree; }},
                                                        {"SIN", [](double x) { return std::sin(x); }},
                                                        {"SINH", [](double x) { return std::sinh(x); }},
                                                        {"SQRT", [](double x) { return std::sqrt(x); }},
                                                        {"TAN", [](double x) { return std::tan(x); }},
                                                        {"TANH", [](double x) { return std::tanh(x); }},
                                                        {"TRUNC", [](double x) { return std::trunc(x); }}};
  return all;
}

class Parser {
 public:
  Parser(std::string_view text, const Lookup& lookup) : text_(text), lookup_(&lookup) {}

  double whole() {
    const double value = sum();
    skip(" \t");
    if (at_ < text_.size()) throw ExpressionError("an operator is missing here", at_);
    if (!std::isfinite(value)) throw ExpressionError("it has no finite value", 0);
    return value;
  }

 private:
  bool take(std::string_view token) {
    skip(" \t");
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  void skip(std::string_view letters) {
    at_ = std::min(text_.size(), text_.find_first_not_of(letters, at_));
  }

  double sum() {
    for (double value = product();;) {
      if (take("+")) {
        value += product();
      } else if (take("-")) {
        value -= product();
      } else {
        return value;
      }
    }
  }

  double product() {
    for (double value = power();;) {
      if (take("*")) {
        value *= power();
      } else if (take("/")) {
        value /= power();
      } else {
        return value;
      }
    }
  }

  double power() {
    constexpr int most_depth = 100;
    if (++depth_ > most_depth) throw ExpressionError("it is nested too deeply", at_);
    double value = 0;
    if (take("-")) {
      value = -power();
    } else if (take("+")) {
      value = power();
    } else if (value = operand(); take("**")) {
      value = std::pow(value, power());
    }
    --depth_;
    return value;
  }

  double bracketed() {
    const double value = sum();
    if (!take(")")) throw ExpressionError("a closing bracket is missing", at_);
    return value;
  }

  double operand() {
    if (take("(")) return bracketed();
    const std::size_t begin = at_;
    if (skip("0123456789."); at_ > begin) {
      if (at_ < text_.size() && (text_[at_] == 'E' || text_[at_] == 'D')) {
        ++at_;
        if (!take("+")) take("-");
        skip("0123456789");
      }
      if (const auto value = fortran_number(text_.substr(begin, at_ - begin))) return *value;
      throw ExpressionError("this is no number", begin);
    }
    skip("ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
    if (at_ == begin) throw ExpressionError("a number or a name is missing here", at_);
    const std::string name(text_.substr(begin, at_ - begin));
    if (!take("(")) return (*lookup_)(name, begin);
    const auto function = functions().find(name);
    if (function == functions().end()) throw ExpressionError("no function is named " + name, begin);
    return function->second(bracketed());
  }

  std::string_view text_;
  const Lookup* lookup_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

double evaluate(std::string_view text, const Lookup& lookup) {
  return Parser(text, lookup).whole();
}

}  // namespace bewley::deck
