// One mode of a frequency-dependent line as rational functions:
//
//   Y = sqrt(y / z),     H = exp(-length sqrt(z y)) = fitted(s) exp(-s delay)
//
// Y does not depend on the length. All lengths within one octave (a factor of 2) share the poles of
// H, so a new length needs only new residues. "Slowness" is travel time per metre, 1 / speed.
//
// Line model: J. R. Marti, "Accurate modelling of frequency-dependent transmission lines in
// electromagnetic transient simulations", IEEE Trans. PAS-101(1), 1982.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "models/fitting/vector_fit.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley {

/// The message gives the cause. The caller adds the name of the line.
class FitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The angular frequencies at which a mode is fitted, the power frequency among them.
[[nodiscard]] std::vector<double> fitted_frequencies(double power_frequency);

struct ModeSpectrum {
  Spectrum series;         ///< ohm/m, at the fitted frequencies.
  double capacitance = 0;  ///< F/m
  double slowness = 0;     ///< s/m at infinite frequency. Nothing arrives sooner.
};

struct FittedStretch {
  std::shared_ptr<const Dispersion> dispersion;
  double delay = 0;
  double leak = 0;   ///< S, added at each end to make the stretch passive.
  double error = 0;  ///< The larger of the relative errors of Y and H.
  std::size_t poles = 0;
  double added_capacitance = 0;  ///< Relative. A side effect of the loss added for passivity.
};

class ModeFit {
 public:
  ModeFit(ModeSpectrum spectrum, double power_frequency);

  /// Thread-safe. The result does not depend on the order of the calls.
  [[nodiscard]] FittedStretch stretch(double length) const;
  /// s/m
  [[nodiscard]] double front_slowness() const { return spectrum_.slowness; }
  /// s/m at 100 kHz, which is the part of a front that a 1 MHz recorder sees.
  [[nodiscard]] double recorded_slowness() const;

 private:
  struct AdmittanceFit {
    Response response;
    ResidueFit residues;
    PoleTable fitted;
    PoleTable checked;
  };
  /// Y and H as fitted for one amount of added loss.
  struct Trial {
    Rational admittance;
    Rational propagation;
    double added_capacitance = 0;  ///< Relative, at power frequency.
    double admittance_error = 0;
    double propagation_error = 0;
  };
  struct Octave {
    double slowness = 0;
    ResidueFit residues;
    PoleTable fitted;
    PoleTable checked;
  };

  [[nodiscard]] const AdmittanceFit& admittance_fit() const;
  [[nodiscard]] const Octave& octave(int number) const;
  [[nodiscard]] Octave fit_octave(int number) const;
  [[nodiscard]] Response propagation(double length, double slowness) const;
  [[nodiscard]] double minimum_phase_slowness(double length) const;
  /// Fits with the shunt admittance times 1 + sum of loss / (1 + s / relaxation frequency).
  [[nodiscard]] Trial fit_with(const std::vector<double>& losses, const Response& propagation,
                               double length) const;
  /// Returns the conductance at each end that would make the stretch passive, or infinity if its
  /// waves grow. Also raises `losses`, one per relaxation frequency, so that less is needed.
  double conductance_for_passivity(const Trial& trial, double length,
                                   std::vector<double>& losses) const;

  ModeSpectrum spectrum_;
  double power_frequency_;  ///< rad/s
  std::vector<double> frequencies_;
  Spectrum propagation_constants_;  ///< sqrt(z y)
  mutable std::mutex mutex_;
  mutable std::optional<AdmittanceFit> admittance_fit_;
  mutable std::map<int, Octave> octaves_;
};

}  // namespace bewley
