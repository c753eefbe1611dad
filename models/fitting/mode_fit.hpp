// One mode of a frequency-dependent line as rational functions:
//
//   Y = sqrt(y / z),     H = exp(-length sqrt(z y)) = fitted(s) exp(-s delay)
//
// Y does not depend on the length. The poles of H serve all lengths within an octave, so a length
// of its own costs only their residues.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "models/fitting/vector_fit.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley {

/// The message gives the cause; the caller knows the line.
class FitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The angular frequencies at which a mode is fitted, the power frequency among them.
[[nodiscard]] std::vector<double> fitted_frequencies(double power_frequency);

struct ModeSpectrum {
  Spectrum series;         ///< ohm/m, at the fitted frequencies.
  double capacitance = 0;  ///< F/m
  double slowness = 0;     ///< s/m of the very front, before which nothing arrives.
};

struct FittedStretch {
  std::shared_ptr<const Dispersion> dispersion;
  double delay = 0;
  double leak = 0;   ///< S at each end: what it still needs to be passive.
  double error = 0;  ///< The largest of Y's and H's, as a share.
  std::size_t poles = 0;
  double added_capacitance = 0;  ///< As a share: what the loss that makes it passive brings along.
};

class ModeFit {
 public:
  ModeFit(ModeSpectrum spectrum, double power_frequency);

  /// Any thread may ask, and gets what it would have got had it been the first.
  [[nodiscard]] FittedStretch stretch(double length) const;
  /// s/m
  [[nodiscard]] double front_slowness() const { return spectrum_.slowness; }
  /// The same for the part of a front that a recorder of a megahertz sees.
  [[nodiscard]] double recorded_slowness() const;

 private:
  struct Characteristic {
    Response response;
    ResidueFit residues;
    PoleTable fitted;
    PoleTable checked;
  };
  /// Y and H as fitted for one amount of added loss.
  struct Trial {
    Rational admittance;
    Rational propagation;
    double added_capacitance = 0;  ///< As a share, at power frequency.
    double admittance_error = 0;
    double propagation_error = 0;
  };
  struct Octave {
    double slowness = 0;
    ResidueFit residues;
    PoleTable fitted;
    PoleTable checked;
  };

  [[nodiscard]] const Characteristic& characteristic() const;
  [[nodiscard]] const Octave& octave(int number) const;
  [[nodiscard]] Octave fit_octave(int number) const;
  [[nodiscard]] Response propagation(double length, double slowness) const;
  [[nodiscard]] double latest_slowness(double length) const;
  /// With the shunt admittance times 1 + sum of loss / (1 + s / relaxation frequency).
  [[nodiscard]] Trial fit_with(const std::vector<double>& losses, const Response& propagation,
                               double length) const;
  /// The conductance at each end that would make the stretch passive; infinite if its waves grow.
  /// Raises `losses`, one for each relaxation frequency, towards what would do the same.
  double find_leak(const Trial& trial, double length, std::vector<double>& losses) const;

  ModeSpectrum spectrum_;
  double power_frequency_;  ///< rad/s
  std::vector<double> frequencies_;
  Spectrum exponents_;  ///< sqrt(z y)
  mutable std::mutex mutex_;
  mutable std::optional<Characteristic> characteristic_;
  mutable std::map<int, Octave> octaves_;
};

}  // namespace bewley
