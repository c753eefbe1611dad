// Complex arithmetic in a control program, for phasors and space vectors.
#pragma once

#include "records/base/constants.hpp"
#include "solver/control/writer.hpp"

namespace bewley::control {

struct ComplexValue {
  Value real;
  Value imaginary;

  [[nodiscard]] static ComplexValue of(Complex constant) {
    return {constant.real(), constant.imag()};
  }
  /// exp(j angle)
  [[nodiscard]] static ComplexValue turn(const Value& angle) {
    return {apply(Opcode::cos, angle), apply(Opcode::sin, angle)};
  }
  [[nodiscard]] ComplexValue conjugate() const { return {real, -imaginary}; }
  [[nodiscard]] ComplexValue times_j() const { return {-imaginary, real}; }
  [[nodiscard]] Value angle() const { return apply(Opcode::atan2, imaginary, real); }
  [[nodiscard]] Value norm() const { return real * real + imaginary * imaginary; }
  [[nodiscard]] Value modulus() const { return apply(Opcode::sqrt, norm()); }
  /// Re(this conj(other)), which is positive if the two are within 90 degrees.
  [[nodiscard]] Value dot(const ComplexValue& other) const {
    return real * other.real + imaginary * other.imaginary;
  }

  friend ComplexValue operator+(const ComplexValue& a, const ComplexValue& b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend ComplexValue operator-(const ComplexValue& a, const ComplexValue& b) {
    return {a.real - b.real, a.imaginary - b.imaginary};
  }
  friend ComplexValue operator*(const ComplexValue& a, const ComplexValue& b) {
    return {a.real * b.real - a.imaginary * b.imaginary,
            a.real * b.imaginary + a.imaginary * b.real};
  }
  friend ComplexValue operator*(const ComplexValue& a, const Value& factor) {
    return {a.real * factor, a.imaginary * factor};
  }
};

[[nodiscard]] inline ComplexValue complex_variable(Writer& writer) {
  return {writer.variable(), writer.variable()};
}

inline void set(Writer& writer, const ComplexValue& variable, const ComplexValue& value) {
  writer.set(variable.real, value.real);
  writer.set(variable.imaginary, value.imaginary);
}

}  // namespace bewley::control
