// A short circuit, an open conductor or a lightning stroke, on a line or at a bus.
//
//   a o--/ --[ R ]--+
//   b o--/ --[ R ]--+--[ Rg ]-- ground      Rg only for a kind that ends in G
//   c o--/ --[ R ]--+
//
// An Arc may lie in series with each R. A fault between two circuits has arms from both to the one
// star point. An open conductor is a switch in the line, which opens at a current zero.
//
// A fault may evolve through further stages at the same place. Each stage closes the arms that it
// has, and opens the other arms at their current zeros. An open conductor stays open.
//
// A stroke is a current into one phase, with the channel's surge impedance from there to ground.
// The channel does not exist before the stroke.
#pragma once

#include <optional>
#include <vector>

#include "models/assembly/impulse.hpp"
#include "models/faults/arc.hpp"
#include "models/faults/faulted_conductors.hpp"

namespace bewley {

struct FaultStage : FaultedConductors {
  double after = 0;                  ///< s since the fault began.
  std::optional<double> resistance;  ///< ohm. Without these two, those of the stage before hold.
  std::optional<double> ground_resistance;
  /// It is on the side of an open conductor that faces the line's `to` end.
  bool is_beyond = false;
};

struct Fault : FaultedConductors {
  struct Stroke {
    Impulse impulse;
    std::optional<double> channel;  ///< ohm
  };

  std::optional<Reference> line;
  std::optional<Reference> bus;
  double distance = 0;          ///< m, from the line's `from` end.
  std::optional<double> share;  ///< Of the line's length, if the distance is given in per cent.
  Reference stated_distance;
  std::optional<Reference> toward;  ///< On a feeder, a bus beyond the fault; default: the farthest.
  std::optional<Reference> other_line;  ///< The second circuit, on which it has the same distance.
  double resistance = 0;                ///< ohm
  double ground_resistance = 0;         ///< ohm
  double time = 0;                      ///< s
  std::optional<double> inception_angle;  ///< rad, of the sine of the voltage across the fault.
  std::optional<double> duration;         ///< s, after which it clears at a current zero.
  std::optional<Stroke> stroke;           ///< Only for the kind `lightning`.
  std::size_t bus_phases = 3;
  std::optional<Arc> arc;
  std::vector<FaultStage> later_stages;
  bool is_recorded = false;  ///< Its place on the line then has nodes, even for the kind `none`.

  [[nodiscard]] static Fault read(const Field& field, const Context& context);
  /// Changes the number of a key that the fault was read with. A distance stays a length or a
  /// share. Returns false if the fault must be read again instead.
  bool set(std::string_view key, const Field& value);

  /// The first stage, and the later ones that begin within the `duration`.
  [[nodiscard]] std::vector<FaultStage> stages() const;
  [[nodiscard]] bool joins_circuits() const;
  /// On a feeder, the number of the bus to which the distance is measured.
  [[nodiscard]] std::size_t end_on(const FeederData& feeder) const;
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
