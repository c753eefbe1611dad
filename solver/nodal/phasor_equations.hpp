// The nodal equations of the stepped or continuous circuit at one frequency. KLU solves them (Davis
// and Palamadai Natarajan, "Algorithm 907: KLU", ACM Trans. Math. Softw. 37(3), 2010).
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <vector>

#include "solver/nodal/topology.hpp"

namespace bewley {

/// An element's current is `own` times its voltage, plus `mutual` times the voltage of its partner.
/// The partners are the two ends of a line, and the two aerial modes of a machine.
struct Admittance {
  std::complex<double> own;
  std::complex<double> mutual;
};

/// A further admittance, by which the voltage of `other` drives a current in `element`.
struct Coupling {
  std::size_t element = 0;
  std::size_t other = 0;
};

/// For a line that multiplies its waves by `propagation` from one end to the other.
[[nodiscard]] Admittance line_admittance(std::complex<double> characteristic_admittance,
                                         std::complex<double> propagation);

/// One admittance per element. `derivative` stands for d/dt; `of_line` takes a line's number.
[[nodiscard]] std::vector<Admittance> admittances_of(
    const Companion& companion, std::complex<double> derivative,
    const std::function<Admittance(std::size_t)>& of_line);

/// Per element, the number of its partner; `no_slot` if it has none.
[[nodiscard]] std::vector<std::size_t> find_partners(const Companion& companion);

/// The equations for one position of the switches. All circuits of one structure can share them,
/// on one thread.
class PhasorEquations {
 public:
  PhasorEquations(const Companion& companion, const std::vector<bool>& closed, bool records,
                  std::vector<Coupling> couplings = {});
  PhasorEquations(const PhasorEquations&) = delete;
  PhasorEquations& operator=(const PhasorEquations&) = delete;
  ~PhasorEquations();

  [[nodiscard]] Formulas& formulas() { return formulas_; }
  [[nodiscard]] const Formulas& formulas() const { return formulas_; }
  [[nodiscard]] const Rows& measurement() const { return measurement_; }
  /// Every slot of the state, driven by the sources of this frequency. Refuses a lossless
  /// resonance. `is_factorised` says that the call before had the same admittances. Those of the
  /// couplings follow those of the elements, each as an `own`.
  [[nodiscard]] std::vector<std::complex<double>> solve(const Companion& companion,
                                                        const Coefficients& coefficients,
                                                        double frequency,
                                                        const std::vector<Admittance>& admittances,
                                                        bool is_factorised = false) const;

 private:
  struct Matrix;

  bool solve_unknowns(const Companion& companion, const std::vector<Admittance>& admittances,
                      bool is_factorised, std::vector<std::complex<double>>& phasors) const;

  Topology topology_;
  Formulas formulas_;
  Rows dependent_;
  Rows measurement_;
  std::vector<std::size_t> partners_;
  std::vector<Coupling> couplings_;
  std::unique_ptr<Matrix> matrix_;
};

/// The equations with the coefficients of one case.
struct PhasorModel {
  std::shared_ptr<const PhasorEquations> equations;
  Coefficients coefficients;
};

}  // namespace bewley
