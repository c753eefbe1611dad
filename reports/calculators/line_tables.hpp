// What `bewley line-constants` prints: the tables "matrices", "sequences" and "modes".
#pragma once

#include <span>

#include "models/tower/tower.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

/// Reads the tower of a geometry file, of a line file, or of the named line in a scenario.
[[nodiscard]] Tower find_tower(const Entry& document, const std::optional<Field>& line);

/// Uses the tower's own frequency if none is given. Values are per `unit`, by default per km.
[[nodiscard]] std::vector<ResultTable> line_tables(const Tower& tower,
                                                   std::span<const Field> frequencies,
                                                   const std::optional<Field>& unit);

}  // namespace bewley
