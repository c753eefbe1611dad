#include "solver/transient/batch.hpp"

#include <algorithm>
#include <bit>

#include "solver/lanes/kernel.hpp"

namespace bewley {
namespace {

// The runs' states and weights, interleaved. Spare lanes compute zeros.
class Batch {
 public:
  explicit Batch(std::span<Run* const> runs)
      : runs_(runs),
        tape_(&runs[0]->model().structure->tape.shape),
        lanes_(std::bit_ceil(runs.size())),
        signal_stride_((chunk_steps + 1) * lanes_),  // The extra step avoids cache conflicts.
        weights_(runs[0]->model().tape_weights.size() * lanes_),
        state_(tape_->state_size * lanes_),
        inputs_(tape_->inputs.count * signal_stride_ + lanes_),
        outputs_(tape_->outputs.count * signal_stride_ + lanes_) {
    for (std::size_t lane = 0; lane < runs.size(); ++lane) {
      interleave(runs[lane]->model().tape_weights, lane, weights_);
      interleave(runs[lane]->state().slots, lane, state_);
    }
  }

  void step() {
    std::size_t left = runs_[0]->regular_steps();
    std::size_t chunk = chunk_steps;
    for (Run* const run : runs_) {
      left = std::min(left, run->regular_steps());
      chunk = std::min(chunk, run->state().known_steps);
    }
    const bool has_bounds = std::ranges::any_of(runs_, &Run::has_bounds);
    while (left > 0) {
      const std::size_t wanted = std::min(left, chunk);
      for (std::size_t lane = 0; lane < runs_.size(); ++lane) {
        runs_[lane]->state().write_inputs({&inputs_[lane], signal_stride_, lanes_, wanted});
      }
      const std::size_t taken = has_bounds ? play_until_crossing(wanted) : play(wanted);
      for (std::size_t lane = 0; lane < runs_.size() && taken > 0; ++lane) {
        runs_[lane]->accept_outputs(outputs_of(lane, taken));
      }
      left = taken < wanted ? 0 : left - taken;
    }
    for (std::size_t lane = 0; lane < runs_.size(); ++lane) {
      std::vector<double>& state = runs_[lane]->state().slots;
      for (Slot slot = 0; slot < state.size(); ++slot) state[slot] = state_[slot * lanes_ + lane];
    }
  }

 private:
  void interleave(const std::vector<double>& values, std::size_t lane, LaneArray& all) const {
    for (std::size_t k = 0; k < values.size(); ++k) all[k * lanes_ + lane] = values[k];
  }

  [[nodiscard]] Samples outputs_of(std::size_t lane, std::size_t steps) const {
    return {&outputs_[lane], signal_stride_, lanes_, steps};
  }

  std::size_t play(std::size_t steps) {
    play_steps({tape_, lanes_, weights_.data(), state_.data(), inputs_.data(), outputs_.data(),
                signal_stride_},
               steps);
    return steps;
  }

  // Plays the chunk; if a watched quantity leaves its bounds, plays it again up to that step.
  std::size_t play_until_crossing(std::size_t steps) {
    saved_state_ = state_;
    play(steps);
    const auto regular_in = [&](std::size_t lane) {
      return runs_[lane]->steps_within_bounds(
          outputs_of(lane, steps).from(runs_[lane]->state().buffers.size()));
    };
    std::size_t first = 0;
    for (std::size_t lane = 1; lane < runs_.size(); ++lane) {
      if (regular_in(lane) < regular_in(first)) first = lane;
    }
    const std::size_t regular = regular_in(first);
    if (regular == steps) return steps;
    runs_[first]->expect_crossing();
    state_ = saved_state_;
    return play(regular);
  }

  std::span<Run* const> runs_;
  const TapeShape* tape_;
  std::size_t lanes_;
  std::size_t signal_stride_;
  LaneArray weights_;
  LaneArray state_;
  LaneArray saved_state_;
  LaneArray inputs_;
  LaneArray outputs_;
};

}  // namespace

void step_in_batch(std::span<Run* const> runs) { Batch(runs).step(); }

}  // namespace bewley
