#include "solver/dae/residual.hpp"

#include <fmt/format.h>

#include <Eigen/KLUSupport>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numbers>

#include "records/input/units.hpp"

namespace bewley {
namespace {

// A power law has no value for a drive of the wrong sign, which an iteration may try.
double clamp_to_domain(const Curve::Segment& segment, double drive) {
  return segment.exponent == 1 ? drive : std::max(drive, segment.from / 2);
}

}  // namespace

Residual::Residual(const DaeSystem& system, WaveHistory& history,
                   const std::vector<std::optional<double>>& pulse_starts)
    : system_(&system),
      history_(&history),
      pulse_starts_(&pulse_starts),
      segments_(system.source->layout.compensation_currents.count) {
  const Layout& layout = system.source->layout;
  std::vector<std::vector<int>> columns(system.size());
  const auto note = [&columns](std::size_t row, const Form& form) {
    for (const Term& term : form) columns[term.index].push_back(static_cast<int>(row));
  };
  for (std::size_t row = 0; row < system.size(); ++row) {
    note(row, system.rates[row]);
    note(row, system.values[row]);
  }
  for (std::size_t k = 0; k < segments_.size(); ++k)
    note(layout.compensation_currents[k], system.measured[layout.drives[k]]);
  column_starts_.push_back(0);
  for (std::vector<int>& column : columns) {
    std::ranges::sort(column);
    std::unique_copy(column.begin(), column.end(), std::back_inserter(rows_));
    column_starts_.push_back(static_cast<int>(rows_.size()));
  }
  of_values_.resize(rows_.size());
  of_rates_.resize(rows_.size());
  for (std::size_t row = 0; row < system.size(); ++row) {
    for (const Term& term : system.rates[row]) of_rates_[entry(row, term.index)] += term.weight;
    for (const Term& term : system.values[row]) of_values_[entry(row, term.index)] += term.weight;
  }
}

std::size_t Residual::entry(std::size_t row, std::size_t column) const {
  return static_cast<std::size_t>(std::lower_bound(rows_.begin() + column_starts_[column],
                                                   rows_.begin() + column_starts_[column + 1],
                                                   static_cast<int>(row)) -
                                  rows_.begin());
}

const Curve::Segment& Residual::segment(std::size_t branch) const {
  return system_->source->circuit->nonlinears[branch]
      .curve.segments[static_cast<std::size_t>(std::abs(segments_[branch]))];
}

double Residual::drive(std::size_t branch, std::span<const double> values) const {
  const Companion& companion = *system_->source;
  return value_of(system_->measured[companion.layout.drives[branch]], values) +
         companion.circuit->nonlinears[branch].remanence;
}

std::array<double, 2> Residual::range(std::size_t branch) const {
  const Curve::Segment* const own = &segment(branch);
  const bool is_last = own == &system_->source->circuit->nonlinears[branch].curve.segments.back();
  const double end = is_last ? HUGE_VAL : own[1].from;
  if (segments_[branch] == 0) return {-end, end};
  return segments_[branch] > 0 ? std::array{own->from, end} : std::array{-end, -own->from};
}

void Residual::evaluate(double time, std::span<const double> values, std::span<const double> rates,
                        std::span<double> residuals) const {
  const Companion& companion = *system_->source;
  for (std::size_t row = 0; row < system_->size(); ++row)
    residuals[row] = value_of(system_->rates[row], rates) + value_of(system_->values[row], values);
  Slot slot = companion.layout.arrivals.first;
  for (const double arrival : history_->arrivals(time)) residuals[slot++] -= arrival;
  auto start = pulse_starts_->begin();
  for (std::size_t k = 0; k < companion.circuit->sources.size(); ++k) {
    const auto& waveform = companion.circuit->sources[k].waveform;
    double& residual = residuals[companion.elements[companion.first_source + k].given];
    if (const auto* const wave = std::get_if<Sinusoid>(&waveform)) {
      residual -=
          (wave->peak * std::polar(1.0, 2 * std::numbers::pi * wave->frequency * time)).real();
    } else if (const std::optional<double>& origin = *start++) {
      residual -= std::get<Pulse>(waveform).shape.at(std::max(0.0, time - *origin));
    }
  }
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    const double sign = segments_[k] < 0 ? -1 : 1;
    const double size = sign * drive(k, values);
    residuals[companion.layout.compensation_currents[k]] -=
        sign * (segment(k).current(clamp_to_domain(segment(k), size)) -
                companion.circuit->nonlinears[k].linear_slope * size);
  }
}

void Residual::differentiate(std::span<const double> values, double rate_factor,
                             std::span<double> entries) const {
  const Companion& companion = *system_->source;
  for (std::size_t k = 0; k < rows_.size(); ++k)
    entries[k] = of_values_[k] + rate_factor * of_rates_[k];
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    const double size = (segments_[k] < 0 ? -1 : 1) * drive(k, values);
    const double slope = segment(k).slope(clamp_to_domain(segment(k), size)) -
                         companion.circuit->nonlinears[k].linear_slope;
    for (const Term& term : system_->measured[companion.layout.drives[k]])
      entries[entry(companion.layout.compensation_currents[k], term.index)] -= slope * term.weight;
  }
}

std::optional<std::size_t> Residual::update_segments(std::span<const double> values,
                                                     std::vector<double>& drives) {
  std::optional<std::size_t> unsettled;
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    const Curve& curve = system_->source->circuit->nonlinears[k].curve;
    const double now = drive(k, values);
    const int reached = (now < 0 ? -1 : 1) * static_cast<int>(curve.segment_at(now));
    constexpr double tolerance = 1e-9;
    if (reached != segments_[k] ||
        (segment(k).exponent != 1 && !(std::abs(now - drives[k]) <= tolerance * std::abs(now))))
      unsettled = k;
    segments_[k] = reached;
    drives[k] = now;
  }
  return unsettled;
}

void Residual::step_by_euler(Moment& moment, double step) {
  const Circuit& circuit = *system_->source->circuit;
  const auto size = static_cast<Eigen::Index>(system_->size());
  std::vector<double> entries(rows_.size());
  std::vector<double> drives(segments_.size());
  Eigen::VectorXd residuals(size);
  moment.time += step;
  std::ranges::fill(moment.rates, 0);
  std::optional<std::size_t> unsettled = update_segments(moment.values, drives);
  // Even linear equations get a second iteration, which removes the rounding error of the first.
  constexpr int most_rounds = 400;
  for (int round = 0; round < 2 || (unsettled && round < most_rounds); ++round) {
    evaluate(moment.time, moment.values, moment.rates, {residuals.data(), system_->size()});
    differentiate(moment.values, 1 / step, entries);
    const Eigen::SparseMatrix<double> jacobian = Eigen::Map<const Eigen::SparseMatrix<double>>(
        size, size, std::ssize(rows_), column_starts_.data(), rows_.data(), entries.data());
    const Eigen::KLU<Eigen::SparseMatrix<double>> factors(jacobian);
    if (factors.info() != Eigen::Success) {
      throw InputError(Place{circuit.parts[0].place.source},
                       fmt::format("at {} the circuit's equations have no single solution",
                                   format_quantity(moment.time, Dimension::time)));
    }
    const Eigen::VectorXd changes = factors.solve(residuals);
    Eigen::VectorXd::Map(moment.values.data(), size) -= changes;
    Eigen::VectorXd::Map(moment.rates.data(), size) -= changes / step;
    unsettled = update_segments(moment.values, drives);
  }
  if (!unsettled) return;
  circuit.refuse(circuit.nonlinears[*unsettled].part,
                 fmt::format("has no operating point at {}: Newton's iteration does not converge",
                             format_quantity(moment.time, Dimension::time)));
}

}  // namespace bewley
