// A subsystem over a stride of K steps, as one matrix:
//
//   x(K) = A^K x(0) + sum of A^(K-1-j) B u(j)
//   y(k) = C A^k x(0) + sum of C A^(k-1-j) B u(j) + D u(k)
//
// The second sum is over j < k. No row waits for another, and the states are multiplied by each
// other once in K steps.
#pragma once

#include "solver/strides/stride_kernel.hpp"
#include "solver/strides/subsystems.hpp"

namespace bewley {

/// Writes to `matrix`, which must hold zeros, in the order that SubsystemShape gives. The stride is
/// a power of two.
void write_stride_matrix(const Subsystem& subsystem, const Coefficients& coefficients,
                         const SubsystemShape& shape, std::size_t stride, double* matrix,
                         std::vector<double>& workspace);

}  // namespace bewley
