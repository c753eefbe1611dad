#include "locators/phasors/long_line.hpp"

#include <algorithm>
#include <utility>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The ABCD parameters: V' = cosh V - series I and I' = cosh I - shunt V.
struct TwoPort {
  Complex cosh;
  Complex series;
  Complex shunt;

  TwoPort(const LongLine::Mode& mode, double length) {
    const Complex angle = std::sqrt(mode.series * mode.shunt) * length;
    const Complex effective = angle == 0.0 ? length : length * std::sinh(angle) / angle;
    cosh = std::cosh(angle);
    series = mode.series * effective;
    shunt = mode.shunt * effective;
  }
};

// Calls `visit` with the two modes, the asymmetry and the length of each piece between one end and
// `distance`.
template <class Visit>
void for_each_section(const LongLine& line, bool from_remote, double distance, Visit visit) {
  double left = from_remote ? line.length - distance : distance;
  if (line.sections.empty()) visit(line.aerial, line.ground, line.asymmetry.get(), left);
  const auto scaled = [](const LongLine::Mode& mean, const LongLine::Mode& share) {
    return LongLine::Mode{mean.series * share.series, mean.shunt * share.shunt};
  };
  for (std::size_t k = 0; k < line.sections.size() && (k == 0 || left > 0); ++k) {
    const LongLine::Section& section =
        line.sections[from_remote ? line.sections.size() - 1 - k : k];
    const double piece = k + 1 == line.sections.size() ? left : std::min(left, section.length);
    visit(scaled(line.aerial, section.aerial), scaled(line.ground, section.ground),
          section.asymmetry.get(), piece);
    left -= piece;
  }
}

PointState propagated(const TwoPort& aerial, const TwoPort& ground, const PointState& state) {
  const ThreePhase voltage = state.voltage.aerial();
  const ThreePhase current = state.current.aerial();
  const Complex v0 = ground.cosh * state.voltage.zero() - ground.series * state.current.zero();
  const Complex i0 = ground.cosh * state.current.zero() - ground.shunt * state.voltage.zero();
  return {aerial.cosh * voltage - aerial.series * current + ThreePhase{{v0, v0, v0}},
          aerial.cosh * current - aerial.shunt * voltage + ThreePhase{{i0, i0, i0}}};
}

PointState propagate_from(const LongLine& line, bool from_remote, PointState state,
                          double distance) {
  for_each_section(
      line, from_remote, distance,
      [&state](const auto& aerial, const auto& ground, const auto* asymmetry, double length) {
        const double part = asymmetry == nullptr ? length : length / 2;
        const TwoPort of_aerial(aerial, part);
        const TwoPort of_ground(ground, part);
        state = propagated(of_aerial, of_ground, state);
        if (asymmetry == nullptr) return;
        const PointState middle = state;
        for (std::size_t row = 0; row < 3; ++row) {
          for (std::size_t k = 0; k < 3; ++k) {
            state.voltage.of[row] -= length * (*asymmetry)[row][k].series * middle.current.of[k];
            state.current.of[row] -= length * (*asymmetry)[row][k].shunt * middle.voltage.of[k];
          }
        }
        state = propagated(of_aerial, of_ground, state);
      });
  return state;
}

LongLine::Asymmetry asymmetry_of(const PhaseData& data, const LongLine& line, double omega) {
  LongLine::Asymmetry asymmetry;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t k = 0; k < 3; ++k) {
      const double of_aerial = row == k ? 2 : -1;
      asymmetry[row][k] = {Complex(data.resistance[row][k], omega * data.inductance[row][k]) -
                               (line.ground.series + of_aerial * line.aerial.series) / 3.0,
                           Complex(0, omega * data.capacitance[row][k]) -
                               (line.ground.shunt + of_aerial * line.aerial.shunt) / 3.0};
    }
  }
  return asymmetry;
}

LongLine cascade_of(const std::vector<LongLine>& parts, double length) {
  LongLine line{length, {}, {}, true};
  line.tolerances = parts[0].tolerances;
  for (const LongLine& part : parts) {
    for (const auto mode : {&LongLine::aerial, &LongLine::ground}) {
      (line.*mode).series += (part.*mode).series * (part.length / length);
      (line.*mode).shunt += (part.*mode).shunt * (part.length / length);
    }
    line.has_ground = line.has_ground && part.has_ground;
    line.series_uncertainty = std::max(line.series_uncertainty, part.series_uncertainty);
    line.shunt_uncertainty = std::max(line.shunt_uncertainty, part.shunt_uncertainty);
  }
  const auto share = [](const LongLine::Mode& own, const LongLine::Mode& mean) {
    return LongLine::Mode{own.series / mean.series, mean.shunt == 0.0 ? 0 : own.shunt / mean.shunt};
  };
  for (const LongLine& part : parts)
    line.sections.push_back({part.length, share(part.aerial, line.aerial),
                             share(part.ground, line.ground), part.asymmetry});
  return line;
}

}  // namespace

std::optional<LongLine> LongLine::of(const LineData& data, double frequency) {
  if (!data.positive.inductance) return std::nullopt;
  std::vector<LongLine> parts;
  parts.reserve(data.sections.size());
  for (LineData section : data.sections) {
    section.tolerances = data.tolerances;
    parts.push_back(of(section, frequency).value());
  }
  if (!parts.empty()) return cascade_of(parts, data.length);
  const double omega = full_turn * frequency;
  // Typical of overhead lines: the speed of the waves, and a C0 of two thirds of C1.
  const double least = 1 / (speed_of_light * speed_of_light * *data.positive.inductance);
  const double usual = least / std::pow(threshold::usual_overhead_speed, 2);
  const double capacitance = data.positive.capacitance.value_or(usual);
  const auto mode = [omega](const SequenceData& own, double shunt) {
    return Mode{{own.resistance.value_or(0), omega * own.inductance.value_or(0)},
                {0, omega * shunt}};
  };
  LongLine line{data.length, mode(data.positive, capacitance), mode(data.positive, capacitance)};
  line.has_ground = data.zero.inductance.has_value();
  if (line.has_ground)
    line.ground = mode(data.zero, data.zero.capacitance.value_or(capacitance * 2 / 3));
  if (data.untransposed && data.untransposed->capacitance.size() == 3)
    line.asymmetry =
        std::make_shared<const Asymmetry>(asymmetry_of(*data.untransposed, line, omega));
  // Waves faster than light mean that L or C is too small by at least this fraction.
  const double shortfall = capacitance > 0 ? std::max(0.0, least / capacitance - 1) : 0;
  line.series_uncertainty =
      (data.positive.resistance ? data.tolerances.positive : threshold::mismatch) + shortfall;
  line.tolerances = data.tolerances;
  line.shunt_uncertainty = (data.positive.capacitance ? data.tolerances.shunt : 0.3) + shortfall;
  return line;
}

LongLine LongLine::part(double from, double to) const {
  LongLine own = *this;
  own.length = to - from;
  own.sections.clear();
  double start = 0;
  for (Section section : sections) {
    const double end = start + section.length;
    section.length = std::min(to, end) - std::max(from, std::exchange(start, end));
    if (section.length > 0) own.sections.push_back(std::move(section));
  }
  if (own.sections.size() != 1) return own;
  const Section only = std::move(own.sections[0]);
  own.sections.clear();
  own.aerial = {aerial.series * only.aerial.series, aerial.shunt * only.aerial.shunt};
  own.ground = {ground.series * only.ground.series, ground.shunt * only.ground.shunt};
  own.asymmetry = only.asymmetry;
  return own;
}

void LongLine::add_coupling(std::size_t first, std::size_t second, double share) {
  const auto add = [=](std::shared_ptr<const Asymmetry>& own, Complex series) {
    Asymmetry changed = own ? *own : Asymmetry{};
    changed.at(first).at(second).series += share * series;
    changed.at(second).at(first).series += share * series;
    own = std::make_shared<const Asymmetry>(changed);
  };
  if (sections.empty()) add(asymmetry, aerial.series);
  for (Section& section : sections) add(section.asymmetry, aerial.series * section.aerial.series);
}

PointState LongLine::propagate(const PointState& start, double distance) const {
  return propagate_from(*this, false, start, distance);
}

PointState LongLine::propagate_back(const PointState& start, double distance) const {
  return propagate_from(*this, true, start, distance);
}

Complex LongLine::input_impedance(bool of_ground, bool toward_remote, Complex load,
                                  double distance) const {
  for_each_section(
      *this, toward_remote, distance,
      [&](const Mode& aerial_mode, const Mode& ground_mode, const Asymmetry*, double piece) {
        const TwoPort two_port(of_ground ? ground_mode : aerial_mode, piece);
        load = (two_port.cosh * load + two_port.series) / (two_port.shunt * load + two_port.cosh);
      });
  return load;
}

Complex LongLine::series_at(double distance) const {
  Complex last;
  for_each_section(
      *this, false, distance,
      [&last](const Mode& mode, const Mode&, const Asymmetry*, double) { last = mode.series; });
  return last;
}

double LongLine::equivalent_distance(double metres) const {
  double start = 0;
  for (const Section& section : sections) {
    const double share = std::abs(section.aerial.series);
    if (metres <= share * section.length || &section == &sections.back())
      return start + metres / share;
    start += section.length;
    metres -= share * section.length;
  }
  return metres;
}

}  // namespace bewley
