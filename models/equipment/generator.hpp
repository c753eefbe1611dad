// A synchronous generator with a field winding, up to three damper windings and one mass, and with
// no saturation. It starts from the load flow. models/machines/subtransient_emf.hpp has its
// equations.
//
//   ground --( e )--[ R, X'' ]--o bus
//
//   exciter     T dEf/dt = Ef(0) + gain (V(0) - V) - Ef
//   governor    T dP/dt  = P(0) - (speed - 1) / droop - P
//
// Both stay within their limits. P. Kundur, Power System Stability and Control, 1994, chapters 3, 8
// and 11.
#pragma once

#include "models/equipment/source.hpp"
#include "models/machines/subtransient_emf.hpp"

namespace bewley {

struct Generator {
  /// A proportional controller with one lag. A limit is widened to include the starting value.
  struct Regulator {
    double gain = 0;
    double time_constant = 0;  ///< s
    std::array<double, 2> limits{};
  };

  Reference bus;
  Dispatch dispatch;
  Rating rating;
  machine::UnsaturatedMachine machine;
  double frequency = 0;  ///< Hz
  SeriesImpedance zero;  ///< With three times that of the neutral.
  std::optional<Regulator> exciter;
  std::optional<Regulator> governor;

  [[nodiscard]] static Generator read(const Field& field, const Context& context);
  /// The generator in the first cycle of a fault, as the phasor engine takes it.
  [[nodiscard]] PowerSource subtransient_source() const;
  void expand(Assembly& assembly, PartIndex part) const;

 private:
  void add_controls(Assembly& assembly, PartIndex part, const Nodes& returns,
                    Complex steady_emf) const;
};

}  // namespace bewley
