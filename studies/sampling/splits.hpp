// Which cases are for training, for validation and for testing.
//
// Cases that are versions of one event form a group, and a group is never divided, or a model would
// be tested on what it has seen. Versions differ in the recorder, its noise, the instrument
// transformers, the line's model, the engine or its step, or a key that `splits.versions` names.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "studies/sampling/sweep.hpp"

namespace bewley {

class Splits {
 public:
  Splits(const Field& study, const Entry& scenario, const Sweep& sweep);

  /// Whether the study asks for splits. A dataset always has them.
  [[nodiscard]] bool are_stated() const { return are_stated_; }
  [[nodiscard]] std::size_t group(const Sweep& sweep, std::size_t number) const;
  /// "train", "validation" or "test". More samples leave the earlier groups where they were.
  [[nodiscard]] std::string_view name(std::size_t group) const;

 private:
  void read_shares(const Field& field);

  bool are_stated_ = false;
  std::array<double, 3> shares_{0.7, 0.15, 0.15};
  std::uint64_t seed_;
  std::vector<std::size_t> lists_;  ///< The lists and choices that tell events apart.
  bool draws_events_ = false;       ///< A continuous distribution also tells events apart.
};

}  // namespace bewley
