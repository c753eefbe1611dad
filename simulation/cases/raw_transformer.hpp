// The transformers of a PSS/E RAW file.
//
//   bus I --( t1 : 1 )--[ Z ]--( 1 : t2 )-- bus J
//
// CW, CZ and CM say in which units the ratios, the impedances and the magnetising admittance are.
// Three windings become three such transformers to a star point.
#pragma once

#include "simulation/cases/data_row.hpp"
#include "simulation/cases/power_case.hpp"

namespace bewley {

/// `rows` are the heading, the impedances, and one row for each winding.
void add_raw_transformer(std::span<const DataRow> rows, int revision, PowerCase& data);

}  // namespace bewley
