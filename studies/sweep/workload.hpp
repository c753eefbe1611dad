// The cases that one process has to do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "studies/sampling/sweep.hpp"

namespace bewley {

/// One of several shares of a study. The shares take short runs of cases in turn, so that each gets
/// both slow and fast cases.
struct Share {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Cases that can share a simulation form a group. The groups depend only on the study.
class Workload {
 public:
  struct Group {
    std::size_t circuit = 0;
    std::size_t first_variant = 0;
    std::size_t end_variant = 0;
  };

  /// The share's cases, without those that are `done`. `done` must outlive the workload.
  Workload(const Sweep& sweep, Share share, const std::vector<bool>& done);

  [[nodiscard]] std::size_t cases() const { return cases_; }
  /// Includes the cases that are done.
  [[nodiscard]] std::size_t all_cases() const { return all_cases_; }
  [[nodiscard]] std::size_t groups() const { return groups_.size(); }
  [[nodiscard]] Group group(std::size_t index) const { return numbered(groups_[index]); }
  [[nodiscard]] bool is_done(std::size_t number) const { return (*done_)[number]; }

 private:
  [[nodiscard]] Group numbered(std::size_t number) const;

  const std::vector<bool>* done_;
  std::size_t variants_;
  std::size_t per_circuit_;
  std::vector<std::uint32_t> groups_;
  std::size_t cases_ = 0;
  std::size_t all_cases_ = 0;
};

}  // namespace bewley
