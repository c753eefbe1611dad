#include "locators/fit/mode_circuit.hpp"

#include <algorithm>

namespace bewley::fit {

ModeCircuit::ModeCircuit(const Problem& problem, std::size_t mode, std::size_t recorded_end,
                         const Spectrum& frequencies,
                         const std::vector<NetworkResponse::Point>& network)
    : problem_(&problem),
      mode_(mode),
      recorded_end_(recorded_end),
      frequencies_(&frequencies),
      network_(&network),
      other_line_(frequencies.size()),
      mutual_(frequencies.size()),
      transfers_(frequencies.size()),
      responses_(frequencies.size()) {
  const std::size_t kind = mode == ground_mode ? 1 : 0;
  for (std::size_t end = 0; end < 2; ++end) {
    chains_.at(end).resize(frequencies.size());
    admittances_.at(end).resize(frequencies.size());
    backgrounds_.at(end).resize(frequencies.size());
    for (std::size_t k = 0; k < network.size(); ++k) {
      const Complex source = problem.network.value().equivalents.at(end).at(kind);
      backgrounds_.at(end)[k] =
          network[k].at(kind).own.at(end) -
          1.0 / (source.real() + frequencies[k] * source.imag() / problem.line.omega);
      mutual_[k] = network[k].at(kind).mutual;
    }
  }
}

const std::vector<ModeCircuit::Response>& ModeCircuit::solve(Side side, const Values& values) {
  const std::array has_changed{update_line(side, values), update_bus(0, values.buses[0]),
                               update_bus(1, values.buses[1]), update_transfer(values.transfer)};
  if (std::ranges::count(has_changed, true) > 0) update_responses(side);
  return responses_;
}

bool ModeCircuit::update_line(Side side, const Values& values) {
  const ModeUnknowns<double>& corrections = mode_ == ground_mode ? values.ground : values.aerial;
  const std::tuple position(side, values.fault.place, values.length);
  if (corrections_ == corrections && position_ == position) return false;
  if (corrections_ != corrections)
    propagation_ = propagation_of(problem_->line, mode_, corrections, *frequencies_);
  corrections_ = corrections;
  position_ = position;
  update_chains(side, values.fault.place, std::exp(values.length));
  return true;
}

// The end sections go on beyond the line, so that a place near an end has derivatives.
void ModeCircuit::update_chains(Side side, double place, double stretch) {
  const ModalLine& line = problem_->line;
  const double share = side == Side::on_line ? place : side == Side::behind_local ? 0 : 1;
  const std::size_t count = line.sections.size();
  for (std::size_t end = 0; end < 2; ++end) {
    double left = line.length * (end == 0 ? share : 1 - share);
    for (std::size_t k = 0; k < count && (k == 0 || left > 0); ++k) {
      const std::size_t section = end == 0 ? k : count - 1 - k;
      const double part = k + 1 == count ? left : std::min(left, line.sections[section].length);
      add_stretch(propagation_[section], part * stretch, k == 0, chains_.at(end));
      left -= part;
    }
  }
  if (side == Side::on_line) return;
  add_stretch(side == Side::behind_local ? propagation_.front() : propagation_.back(),
              place * line.length, true, other_line_);
}

bool ModeCircuit::update_bus(std::size_t end, const BusUnknowns<double>& bus) {
  const bool is_ground = mode_ == ground_mode;
  const double reactance = std::exp(bus.aerial.reactance + (is_ground ? bus.ground.reactance : 0));
  const std::array values{reactance * std::exp((is_ground ? bus.ground : bus.aerial).damping),
                          reactance / problem_->line.omega,
                          conductance_unit * std::sinh(bus.aerial.conductance) *
                              std::exp(is_ground ? bus.ground.conductance : 0),
                          std::exp(bus.corner), capacitance_unit * std::sinh(bus.capacitance)};
  if (bus_values_.at(end) == values) return false;
  bus_values_.at(end) = values;
  const auto [resistance, inductance, conductance, corner, capacitance] = values;
  Spectrum& admittance = admittances_.at(end);
  const Spectrum& background = backgrounds_.at(end);
  for (std::size_t k = 0; k < admittance.size(); ++k) {
    const Complex s = (*frequencies_)[k];
    const Complex source = resistance + s * inductance;
    admittance[k] = background[k] + s * capacitance +
                    (s + corner + conductance * s * source) / (source * (s + corner));
  }
  return true;
}

bool ModeCircuit::update_transfer(double transfer) {
  if (transfer_ == transfer) return false;
  transfer_ = transfer;
  const ModalLine::Mode line = problem_->line.total(mode_);
  const double share = transfer_unit * std::sinh(transfer);
  for (std::size_t k = 0; k < transfers_.size(); ++k)
    transfers_[k] = share / (line.resistance + (*frequencies_)[k] * line.inductance);
  return true;
}

// Both parts of the line must give the same voltage at the fault. Cramer's rule gives the buses'
// voltages, apart from a common factor. Dividing by the fault's current removes that factor.
void ModeCircuit::update_responses(Side side) {
  to_fault_.clear();
  const bool is_at_recorder = side == side_behind(recorded_end_);
  const std::size_t near = recorded_end_;
  const std::size_t far = 1 - near;
  for (std::size_t k = 0; k < responses_.size(); ++k) {
    const TwoPort& own = chains_.at(near)[k];
    const TwoPort& other = chains_.at(far)[k];
    const Complex own_admittance = admittances_.at(near)[k] + transfers_[k];
    const Complex other_admittance = admittances_.at(far)[k] + transfers_[k];
    const Complex mutual = mutual_[k] - transfers_[k];
    const Complex own_term = own.a + own.b * own_admittance;
    const Complex other_term = other.a + other.b * other_admittance;
    const Complex own_voltage = other_term - own.b * mutual;
    const Complex other_voltage = own_term - other.b * mutual;
    Complex own_current = -(own_admittance * own_voltage + mutual * other_voltage);
    const Complex other_current = -(other_admittance * other_voltage + mutual * own_voltage);
    Complex voltage = own.a * own_voltage - own.b * own_current;
    Complex current = own.d * own_current - own.c * own_voltage + other.d * other_current -
                      other.c * other_voltage;
    if (side != Side::on_line) {
      if (is_at_recorder) own_current -= current;
      const TwoPort& beyond = other_line_[k];
      std::tie(voltage, current) = std::pair(beyond.a * voltage - beyond.b * current,
                                             beyond.d * current - beyond.c * voltage);
    }
    const Complex scale = 1.0 / current;
    responses_[k] = {-voltage * scale, own_voltage * scale, own_current * scale};
  }
}

const std::vector<TwoPort>& ModeCircuit::to_fault(std::size_t count) {
  const std::size_t far = 1 - recorded_end_;
  const bool is_on_line = std::get<Side>(position_.value()) == Side::on_line;
  for (std::size_t k = to_fault_.size(); k < count; ++k) {
    const TwoPort& other = chains_.at(far)[k];
    const Complex bus = admittances_.at(far)[k];
    const Complex far_side = (other.c + other.d * bus) / (other.a + other.b * bus);
    const TwoPort to_place = chains_.at(recorded_end_)[k].then({1, 0, far_side, 1});
    to_fault_.push_back(is_on_line ? to_place : to_place.then(other_line_[k]));
  }
  return to_fault_;
}

}  // namespace bewley::fit
