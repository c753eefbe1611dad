// The saturable TRANSFORMER: one limb with any number of windings.
//
//   winding 1  o--[ R1, L1 ]--+-------+------ ideal --[ Rk, Lk ]--o  winding k
//                           coil    Rmag     V1 : Vk
//              o--------------+-------+------       --------------o
#pragma once

#include "atp/cards/curves.hpp"

namespace bewley::deck {

class TransformerReader {
 public:
  explicit TransformerReader(Builder& builder) : builder_(&builder) {}

  /// Also reads TRANSFORMER THREE PHASE, with its three limbs, and IDEAL TRANSFORMER.
  void read(const Card& card);

 private:
  struct Winding {
    SeriesImpedance leakage;
    double voltage = 0;
  };
  struct Limb {
    SaturableCoil coil;
    double core_resistance = 0;
    std::vector<Winding> windings;
  };
  struct Core {
    Port port;
    double voltage = 0;  ///< The rated voltage of the first winding.
  };

  Core read_limb(const Card& card);
  [[nodiscard]] Winding read_winding(const Card& card);
  void read_three_limbs(const Card& card);
  void read_ideal(const Card& card);

  Builder* builder_;
  std::map<std::string, Limb> limbs_;  ///< By their inner nodes.
};

}  // namespace bewley::deck
