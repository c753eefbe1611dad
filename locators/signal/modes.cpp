#include "locators/signal/modes.hpp"

#include "records/base/array_operations.hpp"

namespace bewley {

Modes clarke_modes(std::span<const std::vector<double>> phases, double least_noise) {
  if (phases.size() == 1) return {{phases[0]}, {}, least_noise};
  Modes modes{{phases.begin(), phases.begin() + 2}, phases[2], least_noise};
  clarke_in_place(modes.aerial[0].data(), modes.aerial[1].data(), modes.ground.data(),
                  modes.ground.size());
  return modes;
}

}  // namespace bewley
