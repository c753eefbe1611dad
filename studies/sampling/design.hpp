// Where a study's draws lie in the unit cube, whose edges are its distributions.
//
// Each sample is one point: at random, on a Latin hypercube, or of a Sobol sequence (Sobol, USSR
// Comput. Math. Math. Phys. 7(4), 1967), scrambled (Owen, "Randomly permuted (t,m,s)-nets and
// (t,s)-sequences", 1995). For sensitivity indices a sample is several draws, its runs:
//
//   Sobol (Saltelli's scheme)  two points A and B, then A with each factor in turn taken from B
//   Morris                     a point on a grid, then one factor after another moved by a half
//
// Every coordinate follows from the seed and its own place, so cases may be made in any order.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

class Design {
 public:
  enum class Scheme { plain, sobol, morris };

  /// The run before a factor moves, and the size of the move.
  struct Move {
    std::size_t run = 0;
    double step = 0;
  };

  /// Reads `samples`, `sampling`, `seed` and `sensitivity`, for the factors with these keys.
  Design(const Field& study, const std::vector<std::string>& factors);

  [[nodiscard]] Scheme scheme() const { return scheme_; }
  [[nodiscard]] std::size_t factors() const { return factors_; }
  [[nodiscard]] std::size_t samples() const { return samples_; }
  [[nodiscard]] std::size_t levels() const { return levels_; }
  [[nodiscard]] std::size_t runs() const;
  /// The draws are numbered sample by sample.
  [[nodiscard]] std::size_t draws() const { return samples_ * runs(); }
  /// The coordinate of a draw, strictly between 0 and 1.
  [[nodiscard]] double share(std::size_t factor, std::size_t draw) const;
  /// The draw whose noise this draw uses. Runs that are compared have the same noise, or the noise
  /// would count as an effect of every factor.
  [[nodiscard]] std::size_t noise_draw(std::size_t draw) const;
  [[nodiscard]] Move morris_move(std::size_t factor, std::size_t sample) const;

 private:
  enum class Points { random, latin_hypercube, sobol };
  using Directions = std::array<std::uint32_t, 32>;

  void read_sensitivity(const Field& field);
  void read_points(const Field& study);
  [[nodiscard]] double coordinate(std::size_t dimension, std::size_t sample) const;
  [[nodiscard]] std::size_t morris_level(std::size_t factor, std::size_t sample) const;

  std::size_t factors_;
  std::uint64_t seed_;
  Scheme scheme_ = Scheme::plain;
  Points points_ = Points::random;
  std::size_t samples_ = 1;
  std::size_t levels_ = 4;
  std::vector<std::uint64_t> seeds_;    ///< Per dimension: the factors of A, then those of B.
  std::vector<Directions> directions_;  ///< Per dimension, for the Sobol sequence.
};

}  // namespace bewley
