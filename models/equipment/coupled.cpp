#include "models/equipment/coupled.hpp"

namespace bewley {
namespace {

std::size_t count_conductors(const std::vector<Reference>& terminals) {
  return terminals.size() == 1 ? 3 : terminals.size();
}

std::vector<Reference> read_terminals(const Field& field) {
  std::vector<Reference> terminals;
  for (const Field& item : field.items()) terminals.push_back(item.reference());
  if (terminals.empty()) field.refuse("it must be a bus, or a list of terminals");
  return terminals;
}

Matrix read_matrix(const Field& field, Dimension dimension, std::size_t size) {
  Matrix matrix = read_symmetric(
      field, size, [dimension](const Field& item) { return item.real(dimension, Sign::any); });
  if (!is_passive(matrix)) field.refuse("it would create energy: a mutual value is too large");
  return matrix;
}

}  // namespace

Coupled Coupled::read(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "z1", "z0", "resistance", "inductance"});
  Coupled coupled;
  coupled.from = read_terminals(field["from"]);
  const std::size_t size = count_conductors(coupled.from);
  if (const auto to = field.find("to")) {
    coupled.to = read_terminals(*to);
    if (coupled.to.size() != coupled.from.size()) to->refuse("\"from\" has another length");
  } else {
    coupled.to.assign(coupled.from.size(), terminal_or_ground(field, "to"));
  }
  for (const std::string_view sequence : {"z1", "z0"}) {
    field.exclude(sequence, "resistance");
    field.exclude(sequence, "inductance");
  }
  if (const auto inductance = field.find("inductance")) {
    const auto resistance = field.find("resistance");
    coupled.modes = series_modes(resistance ? read_matrix(*resistance, Dimension::resistance, size)
                                            : Matrix(size, std::vector<double>(size)),
                                 read_matrix(*inductance, Dimension::inductance, size));
    return coupled;
  }
  if (!field.find("z1")) field.lacks(R"("z1" and "z0", or an "inductance" matrix)");
  if (size != 3) field["z1"].refuse("sequence impedances describe three conductors");
  coupled.positive = read_impedance(field["z1"], context);
  coupled.zero = read_impedance(field["z0"], context);
  return coupled;
}

void Coupled::expand(Assembly& assembly, PartIndex part) const {
  std::vector<Port> conductors;
  for (std::size_t k = 0; k < from.size(); ++k) {
    for (Port& port :
         assembly.connect_across(from[k], to[k], count_conductors(from) / from.size())) {
      conductors.push_back(std::move(port));
    }
  }
  if (modes.empty()) assembly.add_balanced_series(part, conductors, positive, zero);
  assembly.add_coupled_series(part, conductors, modes);
}

}  // namespace bewley
