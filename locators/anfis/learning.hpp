// Hybrid learning (Jang, 1993; see anfis.hpp). Each epoch finds the rules' consequents by least
// squares, and then moves the bells one step down the gradient of the squared error.
#pragma once

#include "locators/anfis/anfis.hpp"

namespace bewley {

struct Example {
  std::vector<double> inputs;
  double target = 0;
};

struct Learning {
  std::size_t functions = 5;  ///< Bells per input. One makes a plain linear fit.
  std::size_t epochs = 100;
  /// The weight of a penalty on the rules' squared deviations from the best linear fit, added to
  /// the mean squared error. The penalty fixes the consequents that the examples leave open.
  double smoothing = 1e-7;
};

/// `model` gives the inputs' names and ranges, and the target's name. The best epoch is kept.
[[nodiscard]] Anfis learn(Anfis model, std::span<const Example> examples, const Learning& learning);

[[nodiscard]] double squared_error(const Anfis& model, std::span<const Example> examples);

/// The gradient of squared_error() for each input and bell, with the consequents held constant.
[[nodiscard]] std::vector<std::vector<Anfis::Bell>> bell_gradient(
    const Anfis& model, std::span<const Example> examples);

}  // namespace bewley
