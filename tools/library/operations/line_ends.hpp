// Applies what a line file says of the recorders at its ends: stations, channels and ratios.
#pragma once

#include <array>
#include <list>
#include <string>
#include <vector>

#include "locators/observation/assignment.hpp"

namespace bewley {

/// Whether flags gave the ratios of one end's voltages and currents, in place of the line file's.
using GivenRatios = std::array<bool, 2>;

class LineEnds : public Assignment {
 public:
  /// Turns `line` so that it runs from the first record's end. The second of `ratios` is for the
  /// second record, and the first for all others.
  LineEnds(std::vector<EndRecords> given, const std::array<GivenRatios, 2>& ratios, LineData& line);
  LineEnds(const LineEnds&) = delete;
  LineEnds& operator=(const LineEnds&) = delete;

  std::vector<EndRecords> ends;

 private:
  [[nodiscard]] bool order_oscillography();
  void apply(EndRecords& end, const RecorderData& data, const GivenRatios& given);

  std::list<Record> scaled_;
};

}  // namespace bewley
