#include "solver/transient/strides.hpp"

#include <algorithm>

namespace bewley {
namespace {

// The extra vector avoids cache conflicts between the signals.
constexpr std::size_t signal_stride = chunk_steps + most_lanes;

class Strides {
 public:
  explicit Strides(Run& run)
      : run_(&run),
        state_(&run.state()),
        model_(&run.model()),
        plan_(&model_->structure->strides.value()),
        stride_(plan_->program.stride),
        chunk_(state_->known_steps / stride_ * stride_),
        frames_(chunk_ / stride_ + 2),
        of_lines_(StridePlan::operands_per_end * state_->buffers.size()),
        scratch_((plan_->operands - of_lines_) * signal_stride + 1),
        signals_(plan_->operands) {
    for (std::size_t k = of_lines_; k < signals_.size(); ++k)
      signals_[k] = &scratch_[(k - of_lines_) * signal_stride];
    std::size_t blocks = 0;
    for (const SubsystemShape& shape : plan_->program.subsystems)
      blocks += (shape.states + stride_ - 1) / stride_;
    memories_.resize(blocks * frames_ * stride_);
    Slots slots = state_->slots;
    update_histories(slots);
    for_each_state(1, [&slots](Slot slot, double& value) { value = slots[slot]; });
  }

  void step() {
    const bool has_bounds = run_->has_bounds();
    const Samples probes{scratch_.data() + state_->pulse_starts.size() * signal_stride,
                         signal_stride};
    const std::size_t ahead = run_->regular_steps();
    std::size_t left = ahead;
    Samples taken = probes;
    for (std::size_t strides = 0; left > 0; left -= taken.steps) {
      const std::size_t wanted = taken.steps = std::min(left, chunk_);
      strides = play(wanted, strides);
      if (has_bounds) taken.steps = run_->steps_within_bounds(taken);
      if (taken.steps > 0) run_->accept_launched(taken);
      if (taken.steps == wanted) continue;
      run_->expect_crossing();
      left -= taken.steps;
      break;
    }
    if (left < ahead && !run_->finished()) restore(taken.steps);
  }

 private:
  // Plays whole strides even if fewer steps are wanted, so that no result depends on where the run
  // ends. Returns their number.
  std::size_t play(std::size_t steps, std::size_t strides_before) {
    const std::size_t strides = (steps + stride_ - 1) / stride_;
    double** signal = signals_.data();
    for_each_buffer(state_->buffers, strides * stride_, [&](DelayBuffer& buffer) {
      double* const arriving = buffer.arriving(strides * stride_);
      *signal++ = arriving;
      *signal++ = arriving + 1;
      *signal++ = buffer.leaving();
    });
    state_->write_pulses({scratch_.data(), signal_stride, 1, strides * stride_});
    play_strides({&plan_->program, &model_->stride_values, signals_.data(), memories_.data(),
                  frames_, strides_before},
                 strides);
    return strides;
  }

  template <class Visit>
  void for_each_state(std::size_t frame, Visit visit) {
    std::size_t block = 0;
    for (const Subsystem& subsystem : plan_->subsystems) {
      const std::vector<Slot>& states = subsystem.states;
      for (std::size_t first = 0; first < states.size(); first += stride_, ++block) {
        double* value = &memories_[(block * frames_ + frame) * stride_];
        for (std::size_t k = first; k < std::min(first + stride_, states.size()); ++k)
          visit(states[k], *value++);
      }
    }
  }

  void update_histories(Slots& solved) const {
    model_->apply(&Equations::trapezoidal_history, solved);
    model_->apply(&Equations::memory, solved);
  }

  // An event needs every slot of the last step, so the last stride is taken again step by step.
  void restore(std::size_t steps_of_chunk) {
    const std::size_t frame = (steps_of_chunk + stride_ - 1) / stride_;
    Slots& slots = state_->slots;
    for_each_state(frame, [&slots](Slot slot, double value) { slots[slot] = value; });
    for (std::size_t age = steps_of_chunk + stride_ - frame * stride_; age-- > 0;) {
      state_->recall_inputs(age);
      for (const auto stage :
           {&Equations::excitation, &Equations::solution, &Equations::measurement})
        model_->apply(stage, slots);
      if (age > 0) update_histories(slots);
    }
  }

  Run* run_;
  State* state_;
  const CompiledModel* model_;
  const StridePlan* plan_;
  std::size_t stride_;
  std::size_t chunk_;
  std::size_t frames_;
  std::size_t of_lines_;  ///< The number of operands that lie in the delay buffers.
  LaneArray scratch_;
  std::vector<double*> signals_;
  LaneArray memories_;
};

}  // namespace

void step_in_strides(Run& run) { Strides(run).step(); }

}  // namespace bewley
