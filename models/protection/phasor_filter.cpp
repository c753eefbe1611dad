#include "models/protection/phasor_filter.hpp"

namespace bewley::protection {
namespace {

constexpr double angle_per_sample = full_turn / samples_per_cycle;

Complex mimic_gain(double decay) { return 1.0 - std::polar(decay, -angle_per_sample); }

// A sample is the mean of the steps in its interval, and each step stands for the time before it.
Complex averaging_gain(double steps_per_sample) {
  constexpr double half = angle_per_sample / 2;
  return std::polar(std::sin(half) / half, half / steps_per_sample - half);
}

}  // namespace

PhasorFilter::PhasorFilter(CircuitWriter& writer, const control::ThreePhaseMeter& voltages,
                           const control::ThreePhaseMeter& currents, double frequency,
                           double x_over_r)
    : writer_(&writer),
      steps_per_sample_(1 / (frequency * samples_per_cycle * writer.step())),
      number_(writer.variable(1)) {
  for (const auto* const meter : {&voltages, &currents}) {
    for (std::size_t phase = 0; phase < 3; ++phase) {
      channels_.push_back({meter->present.at(phase), meter->steady.at(phase),
                           meter == &currents ? std::exp(-angle_per_sample / x_over_r) : 0,
                           writer.variable(), writer.variable(),
                           control::SignalMemory(writer, samples_per_cycle),
                           complex_variable(writer)});
    }
  }
}

void PhasorFilter::start() const {
  for (const Channel& channel : channels_) {
    const ComplexValue averaged =
        channel.steady * ComplexValue::of(averaging_gain(steps_per_sample_));
    writer_->set(channel.last, averaged.real);
    set(*writer_, channel.transform, averaged * ComplexValue::of(mimic_gain(channel.decay)));
    for (std::size_t k = 1; k <= samples_per_cycle; ++k)
      channel.window.push(
          channel.transform.dot(ComplexValue::turn(-angle_per_sample * static_cast<double>(k))));
  }
}

void PhasorFilter::advance(const std::function<void(const MeasuredPhasors&)>& on_sample) const {
  for (const Channel& channel : channels_) writer_->set(channel.sum, channel.sum + channel.present);
  const Value beyond =
      writer_->step_number() - number_ * steps_per_sample_;  // The share of this step.
  writer_->when(beyond >= 0, [&] {
    const ComplexValue weight =
        ComplexValue::turn(number_ * -angle_per_sample) * (2.0 / samples_per_cycle);
    MeasuredPhasors phasors;
    for (std::size_t k = 0; k < channels_.size(); ++k) {
      const Channel& channel = channels_[k];
      const Value rest = channel.present * beyond;
      const Value sample = (channel.sum - rest) * (1 / steps_per_sample_);
      const Value filtered = writer_->snapshot(sample - channel.last * channel.decay);
      writer_->set(channel.sum, rest);
      writer_->set(channel.last, sample);
      set(*writer_, channel.transform,
          channel.transform + weight * (filtered - channel.window.at(channel.window.size())));
      channel.window.push(filtered);
      (k < 3 ? phasors.voltages : phasors.currents).at(k % 3) =
          channel.transform *
          ComplexValue::of(1.0 / (averaging_gain(steps_per_sample_) * mimic_gain(channel.decay)));
    }
    writer_->set(number_, number_ + 1);
    on_sample(phasors);
  });
}

}  // namespace bewley::protection
