// A numeric key whose value is stored unchanged in one member. The reader uses a table of these
// keys, and a sweep uses the same table to set the member without reading the document.
#pragma once

#include <span>
#include <variant>

#include <algorithm>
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

/// Stores a new value of one key. Returns false if the key is not in the table.
template <class Owner>
bool set_parameter(std::span<const Parameter<Owner>> table, std::string_view key,
                   const Field& value, Owner& owner) {
  const auto found = std::ranges::find(table, key, &Parameter<Owner>::key);
  if (found != table.end()) found->store(owner, value.real(found->dimension, found->sign));
  return found != table.end();
}

}  // namespace bewley
