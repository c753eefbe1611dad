// Applies what a line file says of the recorders at its ends: stations, channels and ratios.
#pragma once

#include <array>
#include <list>
#include <string>
#include <vector>

#include "locators/observation/end.hpp"

namespace bewley {

/// Whether flags gave the ratios of one end's voltages and currents, in place of the line file's.
using GivenRatios = std::array<bool, 2>;

class LineEnds {
 public:
  /// Reverses `line` if the stations' names show that the first record is from its remote end.
  LineEnds(const std::array<EndRecords, 2>& given, const std::array<GivenRatios, 2>& ratios,
           LineData& line);
  LineEnds(const LineEnds&) = delete;
  LineEnds& operator=(const LineEnds&) = delete;

  std::array<EndRecords, 2> ends;
  std::vector<std::string> findings;
  bool knows_direction = false;  ///< A station's name shows which end the first record is from.

 private:
  void order_oscillography();
  void orient(LineData& line);
  void apply(EndRecords& end, const RecorderData& data, const GivenRatios& given);

  std::list<Record> scaled_;
};

}  // namespace bewley
