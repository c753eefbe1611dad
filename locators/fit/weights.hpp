// How much each sample counts, judged from what a fit leaves unexplained.
//
// The residual of a channel is noise, and the errors of the model. Those errors are not white, so a
// prediction filter whitens the residual first (L. Ljung, System Identification, 1999, on
// prediction-error methods). They are not random either: more samples do not average them out. So
// whatever exceeds the noise counts as only a few independent errors, however long the record is.
#pragma once

#include "locators/fit/view.hpp"

namespace bewley::fit {

class Weights {
 public:
  Weights(const View& view, const Residual& residual, Eigen::Index filter_order);

  /// With few samples, a fit takes up part of the noise, and its residual is too small. After this,
  /// no channel counts as more precise than the noise before the fault allows.
  void allow_for_noise();
  /// The number of values that apply() writes.
  [[nodiscard]] Eigen::Index size() const;
  /// Writes the whitened residual, in standard deviations.
  void apply(const Residual& residual, Eigen::Ref<Eigen::VectorXd> weighted) const;
  /// Minus the logarithm of the likelihood of the residual that the weights were made from. Only
  /// differences for one view have a meaning.
  [[nodiscard]] double cost() const { return cost_; }

 private:
  struct Filter {
    Eigen::Index channel = 0;
    Eigen::VectorXd taps;
    double noise_factor = 1;
  };

  std::vector<Filter> filters_;
  Eigen::Index rows_;
  double cost_ = 0;
};

/// The autocorrelation of the noise in one channel of a residual, for lags up to `order`.
[[nodiscard]] Eigen::VectorXd noise_of(const View& view, const Residual& residual,
                                       Eigen::Index channel, Eigen::Index order);

}  // namespace bewley::fit
