// A numeric key whose value is stored unchanged in one member. The reader uses a table of these
// keys, and a sweep uses the same table to set the member without reading the document.
#pragma once

#include <span>
#include <variant>

#include "records/input/fields.hpp"

namespace bewley {

template <class Owner>
struct Parameter {
  std::string_view key;
  std::variant<double Owner::*, std::optional<double> Owner::*> member;
  Dimension dimension = Dimension::none;
  Sign sign = Sign::any;

  void store(Owner& owner, double value) const {
    std::visit([&](auto place) { owner.*place = value; }, member);
  }
};

/// Stores the value of each key in the table that the field has.
template <class Owner>
void read_parameters(const Field& field, std::span<const Parameter<Owner>> table, Owner& owner) {
  for (const Parameter<Owner>& parameter : table) {
    if (const auto value = field.find_real(parameter.key, parameter.dimension, parameter.sign))
      parameter.store(owner, *value);
  }
}

/// Returns false, and changes nothing, if the key is not in the table or the reader would refuse
/// the value.
template <class Owner>
bool set_parameter(std::span<const Parameter<Owner>> table, std::string_view key,
                   const Quantity& quantity, Owner& owner) {
  for (const Parameter<Owner>& parameter : table) {
    if (parameter.key != key || !is_real_value(quantity, parameter.dimension, parameter.sign))
      continue;
    parameter.store(owner, quantity.value.real());
    return true;
  }
  return false;
}

}  // namespace bewley
