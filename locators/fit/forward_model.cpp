#include "locators/fit/forward_model.hpp"

#include "locators/fit/prefault.hpp"
#include "locators/fit/sensors.hpp"

namespace bewley::fit {

ForwardModel::ForwardModel(const Problem& problem, View view)
    : problem_(&problem),
      view_(std::move(view)),
      grid_(view_.samples.rows(), view_.interval, view_.smoothing),
      frequencies_(grid_.frequencies()),
      window_(frequencies_.size()),
      samples_(Channels::Zero(view_.samples.rows(), 6)) {
  const double omega = problem.line.omega;
  for (const Complex s : frequencies_) sinusoid_.push_back(1.0 / (s * s + omega * omega));
  fault_currents_.fill(window_);
  outputs_.fill(window_);
  gains_.fill(outputs_);
  frequencies_.emplace_back(0, omega);
  if (problem.network) {
    network_ = problem.data.network->at(frequencies_);
  } else if (problem.model >= Model::loop && problem.shows_impedance(view_.end)) {
    loop_equation_.emplace(problem.line, view_, grid_);
  }
  for (std::size_t mode = 0; mode < 3; ++mode) {
    if (mode != 1 || !problem.line.is_transposed)
      circuits_.emplace_back(problem, mode, view_.end, frequencies_, network_);
  }
}

ModeCircuit& ForwardModel::circuit(std::size_t mode) {
  return mode == ground_mode ? circuits_.back()
                             : circuits_[problem_->line.is_transposed ? 0 : mode];
}

void ForwardModel::find_fault_currents(const Hypothesis& hypothesis, const Branches& branches,
                                       const Values& values) {
  std::array<TwoPort, 3> chains;
  for (std::size_t mode = 0; mode < 3; ++mode) {
    // A mode that the fault does not excite is not solved. The first mode stands in for it.
    ModeCircuit& own = circuit(branches.excite(mode) ? mode : 0);
    responses_.at(mode) = &own.solve(hypothesis.side, values);
    chains.at(mode) = own.chain(problem_->reference).back();
  }
  const Eigen::Vector3cd voltage =
      branches.modes.transpose() * voltage_at_fault(*problem_, hypothesis.side, values, chains);
  const auto drive = [&, omega = problem_->line.omega](Eigen::Index branch, std::size_t k) {
    return (voltage[branch].real() * frequencies_[k] - voltage[branch].imag() * omega) *
           sinusoid_[k];
  };
  const auto impedance_of = [&](Eigen::Index one, Eigen::Index other) {
    const Eigen::Vector3d shares = branches.modes.col(one).cwiseProduct(branches.modes.col(other));
    return [resistance = one == other ? branches.resistances[one] : 0, shares,
            modes = std::array{responses_[0]->data(), responses_[1]->data(),
                               responses_[2]->data()}](std::size_t k) {
      return resistance + shares[0] * modes[0][k].impedance + shares[1] * modes[1][k].impedance +
             shares[2] * modes[2][k].impedance;
    };
  };
  auto& [first, second] = fault_currents_;
  const auto own = impedance_of(0, 0);
  if (branches.count == 1) {
    for (std::size_t k = 0; k < first.size(); ++k) first[k] = drive(0, k);
    const double stroke = branches.resistances[0] * values.fault.charge;
    const double tail = std::exp(values.fault.tail);
    for (std::size_t k = 0; hypothesis.is_stroke && k < first.size(); ++k)
      first[k] -= stroke / (1.0 + frequencies_[k] * tail);
    for (std::size_t k = 0; k < first.size(); ++k) first[k] *= window_[k] / own(k);
    return;
  }
  const auto mutual = impedance_of(0, 1);
  const auto other = impedance_of(1, 1);
  for (std::size_t k = 0; k < first.size(); ++k) {
    const Complex scale = window_[k] / (own(k) * other(k) - mutual(k) * mutual(k));
    first[k] = (other(k) * drive(0, k) - mutual(k) * drive(1, k)) * scale;
    second[k] = (own(k) * drive(1, k) - mutual(k) * drive(0, k)) * scale;
  }
}

void ForwardModel::update_sensors(const SensorUnknowns<double>& sensors) {
  if (sensors_ == sensors) return;
  sensors_ = sensors;
  const Sensors adjusted(sensors, problem_->ends[view_.end].rate, problem_->line.omega);
  auto& [aerial, ground] = gains_;
  for (std::size_t k = 0; k < window_.size(); ++k) {
    const auto [voltage, current] = adjusted.at(frequencies_[k]);
    aerial[voltages][k] = voltage;
    aerial[currents][k] = current;
  }
  ground = aerial;
  for (std::size_t kind = 0; kind < 2 && !network_.empty(); ++kind) {
    for (std::size_t k = 0; k < window_.size(); ++k) {
      gains_[kind][voltages][k] *= network_[k][kind].voltage_gain[view_.end];
      gains_[kind][currents][k] *= network_[k][kind].current_gain[view_.end];
    }
  }
}

const Channels& ForwardModel::simulate(const Hypothesis& hypothesis, const Values& values) {
  const double delay = fault_time(*problem_, hypothesis.side, values, view_.end) - view_.start;
  if (delay_ != delay) grid_.delayed_window(delay, window_);
  delay_ = delay;
  const Branches branches(hypothesis.kind, values.fault, problem_->line);
  find_fault_currents(hypothesis, branches, values);
  update_sensors(values.sensors.at(view_.end));
  samples_.setZero();
  for (std::size_t mode = 0; mode < 3; ++mode) {
    if (!branches.excite(mode)) continue;
    const auto& [voltage_gain, current_gain] = gains_.at(mode == ground_mode ? 1 : 0);
    const std::vector<ModeCircuit::Response>& responses = *responses_.at(mode);
    const double first = branches.modes(static_cast<Eigen::Index>(mode), 0);
    const double second =
        branches.count > 1 ? branches.modes(static_cast<Eigen::Index>(mode), 1) : 0;
    const Spectrum& of_second = fault_currents_.at(static_cast<std::size_t>(branches.count - 1));
    for (std::size_t k = 0; k < window_.size(); ++k) {
      const Complex drawn = first * fault_currents_[0][k] + second * of_second[k];
      outputs_[voltages][k] = drawn * responses[k].voltage * voltage_gain[k];
      outputs_[currents][k] = drawn * responses[k].current * current_gain[k];
    }
    grid_.invert(outputs_[voltages], outputs_[currents], column(samples_, mode),
                 column(samples_, 3 + mode));
  }
  return samples_;
}

const Residual& ForwardModel::residual(const Hypothesis& hypothesis, const Values& values) {
  residual_.channels = simulate(hypothesis, values) - view_.samples;
  residual_.loops = 0;
  if (!loop_equation_ || hypothesis.side == side_behind(view_.end)) return residual_;
  const Branches branches(hypothesis.kind, values.fault, problem_->line);
  std::array<const std::vector<TwoPort>*, 3> to_fault{};
  for (std::size_t mode = 0; mode < 3; ++mode) {
    if (branches.excite(mode)) to_fault.at(mode) = &circuit(mode).to_fault(grid_.band());
  }
  loop_equation_.value().apply(branches, to_fault, gains_[0], residual_);
  return residual_;
}

}  // namespace bewley::fit
