#include "solver/transient/driver.hpp"

#include <algorithm>
#include <array>

#include "solver/lanes/kernel.hpp"
#include "solver/transient/batch.hpp"
#include "solver/transient/strides.hpp"

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

namespace bewley {
namespace {

// A transient that dies away ends in subnormal numbers, on which some processors are a hundred
// times slower.
class SubnormalsAsZero {
#ifdef __SSE2__
 public:
  SubnormalsAsZero() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON); }
  SubnormalsAsZero(const SubnormalsAsZero&) = delete;
  SubnormalsAsZero& operator=(const SubnormalsAsZero&) = delete;
  ~SubnormalsAsZero() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace

void run_until_tape(Run& run) {
  [[maybe_unused]] const SubnormalsAsZero scope;
  for (run.take_irregular_steps(); !run.finished() && run.model().structure->strides;
       run.take_irregular_steps())
    step_in_strides(run);
}

bool have_same_tape(Run& first, Run& second) {
  const TapeShape& shape = first.model().structure->tape.shape;
  const TapeShape& other = second.model().structure->tape.shape;
  return &shape == &other || shape == other;
}

void run_alone(Run& run) {
  if (const std::exception_ptr refusal = run_together(std::array{&run}, 1)[0])
    std::rethrow_exception(refusal);
}

std::vector<std::exception_ptr> run_together(std::span<Run* const> runs, std::size_t lanes) {
  [[maybe_unused]] const SubnormalsAsZero scope;
  lanes = std::clamp<std::size_t>(lanes, 1, widest_lanes());
  std::vector<std::exception_ptr> failures(runs.size());
  while (true) {
    std::vector<Run*> ready;
    for (std::size_t k = 0; k < runs.size(); ++k) {
      if (failures[k]) continue;
      try {
        run_until_tape(*runs[k]);
        if (!runs[k]->finished()) ready.push_back(runs[k]);
      } catch (const InputError&) {
        failures[k] = std::current_exception();
      }
    }
    if (ready.empty()) return failures;
    for (auto first = ready.begin(); first != ready.end();) {
      const auto alike = std::stable_partition(first, ready.end(), [leader = *first](Run* run) {
        return have_same_tape(*run, *leader);
      });
      const std::size_t count = std::min(lanes, static_cast<std::size_t>(alike - first));
      step_in_batch({first, count});
      first += static_cast<std::ptrdiff_t>(count);
    }
  }
}

}  // namespace bewley
