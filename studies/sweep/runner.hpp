// Runs a study's cases on all cores, and on each core in vector lanes.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "studies/results/case_result.hpp"
#include "studies/sweep/workload.hpp"

namespace bewley {

/// Neither the threads nor the lanes change a result.
struct Resources {
  std::optional<std::size_t> threads;  ///< The default is one per core.
  std::optional<std::size_t> lanes;    ///< The default is all that the processor has.
  bool allows_strides = true;          ///< Only the benchmark switches them off.
};

/// The number of cores that this process may run on.
[[nodiscard]] std::size_t usable_cores();

/// Calls `work` with each number below `count`. The default is one thread for each core.
void for_each_on_threads(std::size_t count, std::optional<std::size_t> threads,
                         const std::function<void(std::size_t)>& work);

struct StudyOutcome {
  std::size_t simulations = 0;
  std::vector<std::string> notes;  ///< The first few, each once.
  /// The time before each case's first step, and for compiling, summed over the threads.
  std::chrono::duration<double> set_up_time{};
};

/// Hands each case to `take` when it is finished: one at a time, and in no fixed order.
StudyOutcome run_cases(const Study& study, const Workload& workload, const Resources& resources,
                       const std::function<void(CaseResult&)>& take);

}  // namespace bewley
