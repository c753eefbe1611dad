// The distribution {by_length: all}, which draws one of a scenario's lines. Together with a uniform
// share of the line, it makes every kilometre of the network equally likely.
#pragma once

#include "records/input/fields.hpp"

namespace bewley {

/// The same axis as a `choice` with `weights`. `axis` has the key `by_length`, with `all` or a
/// list.
[[nodiscard]] Entry lines_by_length(const Field& axis, const Entry& scenario);

}  // namespace bewley
