// Adjusts one candidate to one view of each end, by Levenberg and Marquardt's method as Eigen has
// it from MINPACK. The weights are made again from the residual between rounds of a few steps.
#pragma once

#include <list>

#include "locators/fit/forward_model.hpp"
#include "locators/fit/unexplained.hpp"
#include "locators/fit/weights.hpp"

namespace bewley::fit {

struct Candidate {
  Hypothesis hypothesis;
  Values values;
  double cost = HUGE_VAL;  ///< Minus the logarithm of its probability, in the latest stage.
};

struct Effort {
  int rounds = 1;
  int steps = 1;            ///< In each round.
  bool adjusts_all = true;  ///< Otherwise only the essential unknowns are adjusted.
  bool holds_place = false;
};

class Stage {
 public:
  /// The problem must outlive the stage.
  Stage(const Problem& problem, const Resolution& resolution);

  /// Sets the candidate's cost.
  void judge(Candidate& candidate);
  /// Lowers the candidate's cost, and sets it.
  void adjust(Candidate& candidate, const Effort& effort);
  /// Gives the unknowns in which the signals are linear their best values: a stroke's charge, and
  /// the voltage at the fault if no end records voltages.
  void scale_sources(Candidate& candidate);
  /// The standard deviation of the distance, as a share of the line, from the covariance.
  [[nodiscard]] double deviation(const Candidate& candidate);
  /// The largest over the ends.
  [[nodiscard]] Unexplained unexplained(const Candidate& candidate);
  [[nodiscard]] std::list<ForwardModel>& models() { return models_; }

 private:
  class Misfit;

  [[nodiscard]] std::vector<Weights> weights_of(const Candidate& candidate);

  const Problem* problem_;
  std::list<ForwardModel> models_;
};

}  // namespace bewley::fit
