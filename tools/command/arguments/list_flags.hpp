// Flags that stand for values of an input file. They are read and checked in the same way.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "studies/protection/fault_choice.hpp"
#include "tools/command/arguments/commands.hpp"

namespace bewley {

/// Keeps the entries that its fields refer to.
class FlagFields {
 public:
  [[nodiscard]] std::vector<Field> list(const std::string& flag,
                                        const std::vector<std::string>& values);
  [[nodiscard]] FaultChoice faults(const FaultFlags& flags);

 private:
  std::deque<Entry> entries_;
};

}  // namespace bewley
