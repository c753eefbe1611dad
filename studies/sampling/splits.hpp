// Which cases are for training, for validation and for testing.
//
// Cases that are versions of one event form a group, and a group is never divided, or a model would
// be tested on what it has seen. Versions differ in the recorder, its noise, the instrument
// transformers, the line's model, the engine or its step, or a key that `splits.versions` names.
#pragma once

#include <array>
#include <bitset>
#include <string>
#include <string_view>
#include <vector>

#include "studies/sampling/sweep.hpp"

namespace bewley {

inline constexpr std::array<std::string_view, 3> split_names{"train", "validation", "test"};
/// The word by which a report groups or selects the cases by their split.
inline constexpr std::string_view split_key = "split";

class Splits {
 public:
  Splits(const Field& study, const Entry& scenario, const Sweep& sweep);

  /// Whether the study asks for splits. A dataset always has them.
  [[nodiscard]] bool are_stated() const { return are_stated_; }
  [[nodiscard]] std::size_t group(const Sweep& sweep, std::size_t number) const;
  /// The case's place in `split_names`. More samples leave the earlier cases where they were.
  [[nodiscard]] std::size_t of(const Sweep& sweep, std::size_t number) const;
  [[nodiscard]] std::string_view name_of(const Sweep& sweep, std::size_t number) const {
    return split_names.at(of(sweep, number));
  }
  /// Whether the locators run on the case. `splits.only` may exclude it.
  [[nodiscard]] bool is_located(const Sweep& sweep, std::size_t number) const {
    return located_.all() || located_[of(sweep, number)];
  }
  /// Whether the case is located, and `report.where.split` does not exclude it.
  [[nodiscard]] bool is_reported(const Sweep& sweep, std::size_t number) const {
    return reported_.all() || reported_[of(sweep, number)];
  }
  /// "test" or "validation and test"; empty if every case is reported.
  [[nodiscard]] std::string reported_names() const;

 private:
  using Choice = std::bitset<split_names.size()>;

  void read_shares(const Field& field);
  /// Limits the report to these splits. Refuses a choice that leaves no case.
  void choose(const Field& names, const Sweep& sweep);

  Choice located_ = Choice().set();
  Choice reported_ = Choice().set();
  bool are_stated_ = false;
  std::array<double, 3> shares_{0.7, 0.15, 0.15};
  std::uint64_t seed_;
  std::vector<std::size_t> lists_;  ///< The lists and choices that tell events apart.
  bool draws_events_ = false;       ///< A continuous distribution also tells events apart.
};

}  // namespace bewley
