// ANFIS: J.-S. R. Jang, "ANFIS: adaptive-network-based fuzzy inference system", IEEE Trans.
// Systems, Man, and Cybernetics 23(3), 1993. The model is a first-order Sugeno system. Each input
// is scaled to its training range and has a few generalised bell functions. There is a rule for
// every choice of one bell per input:
//
//   bell(x) = 1 / (1 + |(x - centre) / width|^(2 slope))
//   output  = sum(strength (p . x + r)) / sum(strength),     strength = product of the rule's bells
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

struct Anfis {
  struct Bell {
    double width = 0;
    double slope = 0;
    double centre = 0;

    [[nodiscard]] double at(double x) const;
  };

  struct Input {
    std::string name;
    double least = 0;
    double most = 0;
    std::vector<Bell> bells;

    [[nodiscard]] double scaled(double value) const { return (value - least) / (most - least); }
  };

  std::vector<Input> inputs;
  std::string target;
  /// Per rule, p for each input and then r. The last input's bell changes fastest.
  std::vector<std::vector<double>> rules;
  double held_out_95 = 0;  ///< The 95th percentile of the held-out errors.

  /// The firing strength of each rule, normalised to a sum of 1.
  [[nodiscard]] std::vector<double> strengths(std::span<const double> values) const;
  [[nodiscard]] double consequent(std::size_t rule, std::span<const double> values) const;
  [[nodiscard]] double predict(std::span<const double> values) const;

  [[nodiscard]] static Anfis read(const Field& model);
  /// YAML that `read` gives back to the last bit.
  [[nodiscard]] std::string text() const;
};

}  // namespace bewley
