// Finds the missing samples of a COMTRADE channel. The standard marks them with a number that can
// also be a real sample: the end of the converter's range, or -1 in a binary file of 1991.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "records/comtrade/config.hpp"

namespace bewley::comtrade {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// The counts for a warning about a mark that lies within a channel's range.
struct MarkReport {
  double mark = 0;
  std::size_t missing = 0;    ///< Samples taken as missing, as they do not fit their neighbours.
  std::size_t undecided = 0;  ///< Samples that may be either, and are kept as values.
};

/// Replaces by NaN the rows in which all channels jump together to a mark at the end of the range,
/// and return together. Real signals are never clipped in that way.
void blank_missing_rows(std::span<Channel> channels, DataFormat format, int revision);

/// Replaces the marks among the stored numbers by NaN. A mark outside the stated range is always a
/// missing sample. A mark inside it is a real value if the neighbouring samples approach it.
[[nodiscard]] std::vector<MarkReport> blank_missing_samples(std::vector<double>& stored,
                                                            const Scaling& scaling,
                                                            DataFormat format, int revision);

}  // namespace bewley::comtrade
