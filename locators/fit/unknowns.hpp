// What the fit adjusts. With T = double, a struct holds the values of the unknowns. With T = Prior,
// it holds their priors.
//
// A quantity that spans decades is held as its logarithm. One that may also be zero is held as u in
// `unit` sinh(u), which is linear near zero and logarithmic far from it. The members' comments say
// "ln" or "sinh" for these two forms.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>

namespace bewley::fit {

inline constexpr double resistance_unit = 2;      ///< ohm
inline constexpr double conductance_unit = 1e-3;  ///< S
inline constexpr double capacitance_unit = 1e-8;  ///< F
inline constexpr double transfer_unit = 0.1;
inline constexpr double ccvt_unit = 0.01;

/// The resistance that an unknown stands for.
[[nodiscard]] inline double ohms(double unknown) { return resistance_unit * std::sinh(unknown); }

/// The quality factor of a CCVT that an unknown stands for.
[[nodiscard]] inline double ccvt_quality(double unknown) { return ccvt_unit * std::sinh(unknown); }

template <class T>
struct FaultUnknowns {
  T place{};       ///< A share of the line. An external fault is on a similar line from the bus.
  T resistance{};  ///< sinh. In each phase.
  T ground_resistance{};  ///< sinh
  T voltage_size{};       ///< ln of a factor on the voltage at the fault, just before it.
  T voltage_angle{};      ///< rad, added to the angle of that voltage.
  T charge{};             ///< C, of a stroke.
  T tail{};               ///< ln of the time constant of a stroke, in s.
};

/// Corrections to the line's data for one mode. All but `dispersion` are logarithms of factors.
template <class T>
struct ModeUnknowns {
  T inductance{};
  T speed{};  ///< In standard deviations for the aerial modes. The capacitance follows from it.
  T resistance{};
  T dispersion{};  ///< The share of the inductance that is lost at high frequencies.
  T corner{};      ///< Moves the frequency at which that loss sets in.

  friend bool operator==(const ModeUnknowns&, const ModeUnknowns&) = default;
};

/// What lies behind one end, in one mode: a source, and the other lines at the bus.
template <class T>
struct SourceUnknowns {
  T reactance{};    ///< ln of ohms. For the ground mode, ln of X0 / X1.
  T damping{};      ///< ln of R / X.
  T conductance{};  ///< sinh. For the ground mode, ln of its ratio to the aerial one.
};

template <class T>
struct BusUnknowns {
  SourceUnknowns<T> aerial;
  SourceUnknowns<T> ground;
  T corner{};       ///< ln of rad/s. Below it, the other lines act as a capacitance.
  T capacitance{};  ///< sinh
};

template <class T>
struct SensorUnknowns {
  T filter{};          ///< The sampling rate over the cut-off of the anti-alias filter.
  T filter_damping{};  ///< ln of its ratio to a Butterworth filter's.
  T voltage_gain{};    ///< ln
  T ccvt{};            ///< sinh. The quality factor of a CCVT's tuned circuit; 0 for a VT.
  T current_gain{};    ///< ln
  T current_angle{};   ///< rad, at power frequency.

  friend bool operator==(const SensorUnknowns&, const SensorUnknowns&) = default;
};

/// Arrays of two are the local end and the remote end. The members stand in the order in which the
/// forward model uses them, so that the derivatives of the later ones repeat little work.
template <class T>
struct Unknowns {
  ModeUnknowns<T> aerial;
  ModeUnknowns<T> ground;
  T length{};  ///< ln of a factor.
  FaultUnknowns<T> fault;
  std::array<BusUnknowns<T>, 2> buses;
  T transfer{};  ///< sinh. The admittance of other paths between the buses, over the line's own.
  std::array<SensorUnknowns<T>, 2> sensors;
  std::array<T, 2> arrivals{};  ///< s after the end's onset: when the first wave reaches it.
};

/// A normal distribution, which may be cut off. An unknown without a deviation is not adjusted.
struct Prior {
  double centre = 0;
  double deviation = 0;
  double least = -HUGE_VAL;
  double most = HUGE_VAL;
  /// 1 if the first, rough search adjusts it too. It is a double so that a Prior has no padding.
  double is_essential = 0;
};

using Values = Unknowns<double>;
using Priors = Unknowns<Prior>;
inline constexpr std::size_t unknown_count = sizeof(Values) / sizeof(double);

template <class T>
[[nodiscard]] std::array<T, unknown_count> listed(const Unknowns<T>& unknowns) {
  return std::bit_cast<std::array<T, unknown_count>>(unknowns);
}
[[nodiscard]] inline Values named(const std::array<double, unknown_count>& values) {
  return std::bit_cast<Values>(values);
}

}  // namespace bewley::fit
