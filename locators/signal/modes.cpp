#include "locators/signal/modes.hpp"

#include "records/base/array_operations.hpp"

namespace bewley {

Modes clarke_modes(std::vector<std::vector<double>> phases, double least_noise) {
  Modes modes{std::move(phases), {}, least_noise};
  if (modes.aerial.size() == 1) return modes;
  modes.ground = std::move(modes.aerial[2]);
  modes.aerial.pop_back();
  clarke_in_place(modes.aerial[0].data(), modes.aerial[1].data(), modes.ground.data(),
                  modes.ground.size());
  return modes;
}

}  // namespace bewley
