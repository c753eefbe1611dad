// v(primary) = ratio v(secondary) and i(secondary) = -ratio i(primary), in each phase. A winding
// runs from its bus to its return, which is ground unless it is given.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct IdealTransformer {
  Reference primary;
  Reference primary_return;
  Reference secondary;
  Reference secondary_return;
  std::size_t phases = 3;
  double ratio = 1;

  [[nodiscard]] static IdealTransformer read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
