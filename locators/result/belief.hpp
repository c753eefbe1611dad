// Where the fault may be, as probabilities, and how independent beliefs are multiplied.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace bewley {

/// What one kind of evidence says. The probability that is left over is that of the method being
/// misled, so that the fault may be anywhere.
struct Belief {
  struct Place {
    double distance = 0;     ///< m. It may lie beyond an end of the line.
    double uncertainty = 0;  ///< m: half of a 95 % interval.
    double probability = 0;
  };

  std::vector<Place> places;
  double external = 0;  ///< The probability of a fault on another line.
  bool is_two_ended = false;

  /// Leaves `failure` more of the probability to the method being misled.
  void weaken(double failure);
};

/// The probabilities that the fault is on the line, behind its local end or beyond its remote end.
/// The defaults hold before any evidence is seen: most records are examined because the line
/// tripped.
struct Side {
  double on_line = 0.7;
  double behind = 0.18;  ///< This includes a parallel circuit, which is behind both ends.
  double beyond = 0.12;
  std::string reason;  ///< The evidence for an external fault.

  [[nodiscard]] bool is_external() const;
  [[nodiscard]] bool is_internal() const;
};

/// The product of the side's probabilities and of independent beliefs, by Bayes's rule.
class Posterior {
 public:
  Posterior(std::span<const Belief> beliefs, const Side& side, double length);

  /// The probability of a fault on the line at this place, with a margin for its interval's tails.
  [[nodiscard]] double near(const Belief::Place& place) const;
  /// The same, but each stretch of the line is counted only for the first place that takes it.
  double take(const Belief::Place& place);
  [[nodiscard]] double behind() const { return behind_; }
  [[nodiscard]] double beyond() const { return beyond_; }

 private:
  struct Cell {
    double middle = 0;
    double probability = 0;
  };

  std::vector<Cell> cells_;
  double behind_ = 0;
  double beyond_ = 0;
};

}  // namespace bewley
