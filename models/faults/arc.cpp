#include "models/faults/arc.hpp"

namespace bewley {
namespace {

template <class Kind>
Arc read_as(const Field& field) {
  return Kind::read(field);
}

}  // namespace

SquareArc SquareArc::read(const Field& field) {
  field.allow({"model", "voltage", "length", "gradient"});
  field.exclude("voltage", "length");
  field.exclude("voltage", "gradient");
  if (const auto voltage = field.find("voltage"))
    return {voltage->real(Dimension::voltage, Sign::positive)};
  if (!field.find("length")) field.lacks(R"(a "length" or a "voltage")");
  constexpr double usual_gradient = 1400;  // V/m, nearly the same from 1 kA to 50 kA.
  const auto gradient = field.find("gradient");
  return {field["length"].real(Dimension::length, Sign::positive) *
          (gradient ? gradient->per_length(Dimension::voltage) : usual_gradient)};
}

void SquareArc::add(Assembly& assembly, const ArcPlace& place) const {
  add_arc_voltage(assembly.circuit, place.part, between(place.root, place.end), voltage);
}

Arc read_arc(const Field& field) {
  const auto model = field.find("model");
  if (!model) return SquareArc::read(field);
  return model->choice<Arc (*)(const Field&)>({{"square", read_as<SquareArc>},
                                               {"dynamic", read_as<DynamicArc>},
                                               {"high-impedance", read_as<HighImpedanceArc>}})(
      field);
}

}  // namespace bewley
