// How much of a result each factor decides, from the result of every draw of a design.
//
// With y(A), y(B) and y(AB) the results of a sample's runs, and V the variance of the first two:
//
//   first order (Saltelli)   S = mean of (y(B) - mean) (y(AB) - y(A)) / V
//   total (Jansen)           T = mean of (y(AB) - y(A))^2 / 2 V
//
// Morris's elementary effect is the change of a result over the factor's move, measured as a share
// of its distribution. Intervals are the middle 95 % of a bootstrap over the samples.
//
// Sources: Saltelli et al., Computer Physics Communications 181(2), 2010; Jansen, same journal,
// 117, 1999; Morris, Technometrics 33(2), 1991.
#pragma once

#include <span>
#include <vector>

#include "studies/sampling/design.hpp"

namespace bewley {

struct Index {
  double value = 0;
  double lower = 0;
  double upper = 0;
};

struct Indices {
  std::size_t samples = 0;  ///< Only samples whose runs all have a result are counted.
  /// Per factor. Sobol: first order and total. Morris: the mean of the effects' sizes, their
  /// deviation and their mean. Empty if under two samples count, or the result never varies.
  std::vector<std::vector<Index>> factors;
};

/// `results` holds one per draw, or NaN.
[[nodiscard]] Indices sensitivity_indices(const Design& design, std::span<const double> results);

}  // namespace bewley
