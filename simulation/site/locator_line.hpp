// Line data as a utility knows them, which differ from the true data.
//
//   locator_line:
//     x0: 1.6 ohm/km               # in place of the true value
//     error: {length: 2 %, c1: -1 %}   # relative errors
#pragma once

#include "records/input/fields.hpp"
#include "records/line_data.hpp"

namespace bewley {

[[nodiscard]] LineData apply_locator_line(LineData line, const Field& stated);

}  // namespace bewley
