// Brings a table's channels to SI, by the units that the file states or that the user gives.
#pragma once

#include <vector>

#include "records/record.hpp"
#include "records/tables/options.hpp"

namespace bewley {

/// Each channel has the unit that the file states, or none. `places` locates the headings, for
/// messages. Without any unit, va, vb and vc are in volts, and ia, ib and ic in amperes.
void apply_units(std::vector<Channel>& channels, const std::vector<Place>& places,
                 const UnitList& given);

/// A voltage for "va", a current for "ia", and so on. None for any other name.
[[nodiscard]] Dimension dimension_by_name(std::string_view name);

}  // namespace bewley
