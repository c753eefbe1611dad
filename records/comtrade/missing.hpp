// Finds the missing samples of a COMTRADE channel. The standard marks them with a number, which a
// real sample can also be: the end of the converter's range, or -1 in a binary file of 1991.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "records/comtrade/config.hpp"

namespace bewley::comtrade {

/// What the user must be told of one mark that lies within a channel's range.
struct MarkReport {
  double mark = 0;
  std::size_t missing = 0;    ///< Samples taken as missing, because their neighbours are far away.
  std::size_t undecided = 0;  ///< Samples that may be either, and are kept as values.
};

/// Replaces by NaN the rows in which all channels jump to a limit's mark together, and from which
/// they return together. No signals are clipped in that way.
void blank_missing_rows(std::span<Channel> channels, DataFormat format, int revision);

/// Replaces the marks among the stored numbers by NaN. A mark outside the stated range is always a
/// missing sample. One inside it is a value if the samples next to it lead there.
[[nodiscard]] std::vector<MarkReport> blank_missing_samples(std::vector<double>& stored,
                                                            const Scaling& scaling,
                                                            DataFormat format, int revision);

}  // namespace bewley::comtrade
