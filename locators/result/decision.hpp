// Turns the beliefs of independent methods into a status and a place.
#pragma once

#include <span>

#include "locators/result/estimate.hpp"

namespace bewley {

struct Decision {
  Status status = Status::unusable;
  std::size_t lead = 0;  ///< The belief that has the first place, or that shows an external fault.
  /// The place if it is located; the candidates, best first, if it is ambiguous. Their
  /// probabilities are those from all beliefs together.
  std::vector<Belief::Place> places;
  double behind = 0;  ///< The probabilities of an external fault.
  double beyond = 0;

  /// Sets the status, the distances and the uncertainty.
  void apply_to(Estimate& estimate, double length) const;
  /// Words on an external fault that is not excluded, to follow a reason. Empty if there is none.
  [[nodiscard]] std::string caution(double length) const;
};

/// The place is the narrowest interval of any belief that is probable enough by all of them. The
/// status is `unusable` if the fault is more probably somewhere else than at all candidates.
/// Only the first `offering` beliefs offer their places.
[[nodiscard]] Decision decide(std::span<const Belief> beliefs, const Side& side, double length,
                              std::size_t offering = std::dynamic_extent);

/// The estimate's own belief, or else the one that its status and its role imply.
[[nodiscard]] Belief belief_of(const Estimate& estimate);

}  // namespace bewley
