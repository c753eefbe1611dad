#include "models/assembly/series_place.hpp"

#include <utility>

namespace bewley {

SeriesPlace SeriesPlace::read(const Field& field, const Context& context) {
  for (const std::string_view key : {"from", "to"}) {
    field.exclude("bus", key);
    field.exclude("line", key);
  }
  if (!field.find("from") && !field.find("bus"))
    field.lacks(R"(a "bus" and a "line", or "from" and "to")");
  const bool is_on_line = field.find("bus").has_value();
  return {field[is_on_line ? "bus" : "from"].reference(),
          field[is_on_line ? "line" : "to"].reference(), is_on_line,
          context.phases_of(field, {"bus", "from", "to"})};
}

std::array<Nodes, 2> SeriesPlace::connect(Assembly& assembly, PartIndex part) const {
  Nodes near = assembly.connect(from, phases);
  if (!is_on_line) {
    Nodes far = assembly.connect(to, phases);
    if (near == far) from.refuse("so is its other end");
    return {std::move(near), std::move(far)};
  }
  LineRoute& route = assembly.route(to);
  if (route.line == nullptr)
    to.refuse(R"(that is a feeder; use "from" and "to", with a bus between)");
  if (near != route.buses[0] && near != route.buses[1])
    from.refuse("line \"" + to.name + "\" does not end there");
  route.parts.push_back(part);
  Nodes& end = (near == route.buses[0] ? route.points.front() : route.points.back()).nodes;
  Nodes before = std::exchange(end, assembly.inner_nodes(part, "line", phases));
  return {std::move(before), end};
}

}  // namespace bewley
