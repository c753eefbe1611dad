// The procedure of T. U. Septiyeni's master's thesis (Universitas Andalas, 2023), as published. It
// is a baseline for comparison: wavelet_method.hpp times the same two waves far more finely.
//
// The voltages' Clarke alpha mode goes through one level of the db4 wavelet transform. The first
// two peaks of the decimated detail are at the whole samples ta and tb. With tau = tb - ta,
//
//   x = v tau / 2         if the second peak came back from the fault,
//   x = L - v tau / 2     if it came from the far bus, through the fault.
//
// The thesis reads its peaks from a plot, and chooses the formula from the fault's known time. Here
// rules that need only the record and the line data do both.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_by_wavelet_peaks(Observation& observation);

}  // namespace bewley
