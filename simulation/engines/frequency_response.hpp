// The response between two points of a network, at any frequency. The sources are at zero, the
// switches stand as at the start, and iron cores and arresters are below their knees.
#pragma once

#include <array>
#include <complex>

#include "models/assembly/assembly.hpp"
#include "solver/model/model_cache.hpp"

namespace bewley {

class FrequencyResponse {
 public:
  /// Drives the first point with 1 V, or with 1 A if it `injects`, and measures the second point.
  FrequencyResponse(const Assembly& assembly, const std::array<Reference, 2>& points, bool injects,
                    bool is_zero_sequence);

  [[nodiscard]] std::complex<double> at(double frequency);
  /// The frequency of the peak or dip that lies between two frequencies.
  [[nodiscard]] double extreme(double low, double high, bool is_peak);

 private:
  Circuit circuit_;
  std::size_t first_test_source_ = 0;
  ModelCache cache_;
};

}  // namespace bewley
