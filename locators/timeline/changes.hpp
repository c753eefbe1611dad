// Finds the abrupt changes in an oscillogram, by the forecast test of G. C. Chow, "Tests of
// equality between sets of coefficients in two linear regressions", Econometrica 28(3), 1960.
//
// A sinusoid and a sloping offset are fitted to the last cycle. There is a change if the next half
// cycle fits far worse. The errors are weighed by their covariance over the three phases. So the
// ringing of a faulted phase does not hide a change in another phase.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "locators/timeline/oscillogram.hpp"

namespace bewley {

class ChangeFinder {
 public:
  /// The oscillogram must outlive this object.
  ChangeFinder(const Oscillogram& signals, double frequency);

  /// The last sample before the first change after `from`, in a state that began at `start`.
  [[nodiscard]] std::optional<double> next(double start, double from) const;
  /// Whether the signals jump or bend at that time. A swing or a decaying offset also spoils a
  /// forecast of half a cycle, but not a shorter one.
  [[nodiscard]] bool is_abrupt(double start, double time) const;

 private:
  static constexpr int terms = 4;
  static constexpr std::size_t fewest = terms + 2;  ///< Samples in a fit.
  /// The sums of the products of the fitted terms and the three phases.
  using Sums = Eigen::Matrix<double, terms + 3, terms + 3>;

  struct Set {
    std::size_t first_channel = 0;
    double peak = 0;
    std::vector<Sums> sums;  ///< Over all samples before each multiple of `stride_`.
  };

  void add(const Set& set, std::size_t sample, Sums& sums) const;
  [[nodiscard]] Sums sums_before(const Set& set, std::size_t end) const;
  [[nodiscard]] static Eigen::Matrix3d residual_of(const Sums& sums);
  [[nodiscard]] static Eigen::Matrix3d covariance_of(const Sums& sums, double floor);
  [[nodiscard]] static double floor_of(const Set& set, const Sums& sums);
  [[nodiscard]] bool fails_forecast(std::size_t first, std::size_t now, std::size_t end) const;
  [[nodiscard]] std::size_t best_split(std::size_t first, std::size_t earliest, std::size_t latest,
                                       std::size_t end) const;

  const Oscillogram* signals_;
  double frequency_;
  std::size_t stride_;
  std::vector<Set> sets_;
};

}  // namespace bewley
