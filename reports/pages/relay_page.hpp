// The page of `bewley relay`: each relay's R-X plane and time-distance chart, and the tables.
#pragma once

#include <span>
#include <string>

#include "reports/protection/relay_tables.hpp"

namespace bewley {

/// `tables` are what relay_tables() gave for the same networks and relays.
[[nodiscard]] std::string relay_page(std::span<const NamedNetwork> networks,
                                     std::span<const Reference> chosen,
                                     std::span<const ResultTable> tables);

}  // namespace bewley
