// What `bewley line-constants` prints: the tables "matrices", "sequences" and "modes".
#pragma once

#include <span>

#include "models/tower/tower.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

/// Of a geometry file, a line file, or the line of that name in a scenario.
[[nodiscard]] Tower find_tower(const Entry& document, const std::optional<Field>& line);

/// At the tower's own frequency if there are no others. Values are per `unit`, which is km unless
/// given.
[[nodiscard]] std::vector<ResultTable> line_tables(const Tower& tower,
                                                   std::span<const Field> frequencies,
                                                   const std::optional<Field>& unit);

}  // namespace bewley
