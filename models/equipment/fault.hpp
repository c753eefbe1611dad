// A short circuit or a lightning stroke, on a line or at a bus.
//
//   a o--/ --[ R ]--+
//   b o--/ --[ R ]--+--[ Rg ]-- ground      Rg only for a kind that ends in G
//   c o--/ --[ R ]--+
//
// An arc lies in series with each R. Its voltage is a square wave in phase with its current, which
// is typical of a high-current arc in air.
//
// A stroke is a current into one phase, with the channel's surge impedance from there to ground.
// The channel does not exist before the stroke.
#pragma once

#include <optional>
#include <vector>

#include "models/assembly/impulse.hpp"

namespace bewley {

struct Fault {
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
  Reference kind;
  std::vector<std::size_t> phases;  ///< None for the kind `none`.
  bool grounded = false;
  double resistance = 0;                  ///< ohm
  double ground_resistance = 0;           ///< ohm
  double time = 0;                        ///< s
  std::optional<double> inception_angle;  ///< rad, of the sine of the voltage across the fault.
  std::optional<double> duration;         ///< s, after which it clears at a current zero.
  std::optional<Stroke> stroke;           ///< Only for the kind `lightning`.
  std::size_t bus_phases = 3;
  std::optional<double> arc_voltage;  ///< V
  bool is_recorded = false;  ///< Its place on the line then has nodes, even for the kind `none`.

  [[nodiscard]] static Fault read(const Field& field, const Context& context);
  /// Changes the number of a key that the fault was read with. A distance stays a length or a
  /// share. Returns false if the fault must be read again instead.
  bool set(std::string_view key, const Field& value);
  /// Sets `kind`, `phases` and `grounded`.
  void read_kind(const Field& field);
  /// On a feeder, the number of the bus to which the distance is measured.
  [[nodiscard]] std::size_t end_on(const FeederData& feeder) const;
  void expand(Assembly& assembly, PartIndex part) const;

 private:
  [[nodiscard]] Nodes join(Assembly& assembly, PartIndex part) const;
  [[nodiscard]] Nodes join_feeder(Assembly& assembly, FeederRoutes& feeder, PartIndex part) const;
  void refuse_beyond(double length, const std::string& what) const;
};

}  // namespace bewley
