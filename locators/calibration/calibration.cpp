#include "locators/calibration/calibration.hpp"

#include <fmt/format.h>

#include <Eigen/Dense>
#include <algorithm>

#include "locators/calibration/line_fit.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

using enum Calibration::Quantity;

/// A share. If the events leave more than this of the data sheet's tolerance, they say little.
constexpr double least_gain = 0.8;
/// A share. A constant that seems further than this from the data sheet is not that of the line.
constexpr double most_change = 0.25;

// The two unknowns are the travel time and the lead of the remote clock.
void fit_travel_time(std::span<const PastEvent> events, Calibration& found) {
  const LineData& line = found.before;
  const WaveSpeed speed = WaveSpeed::of(line);
  const double stated = line.length / speed.value;
  const double tolerance = std::hypot(speed.relative_uncertainty, line.tolerances.length, 1e-6);
  // The stated time gets little weight, so that it does not pull on a measured one.
  const Eigen::Vector2d prior(1 / std::pow(2 * tolerance * stated, 2),
                              4 / std::pow(std::max(line.tolerances.clocks, 1e-9), 2));
  Eigen::Matrix2d normal = prior.asDiagonal();
  Eigen::Vector2d right = Eigen::Vector2d::Zero();
  std::vector<std::pair<Eigen::Vector2d, double>> rows;
  for (const PastEvent& event : events) {
    for (const PastEvent::Timing& timing : event.timings) {
      const auto& [row, value] =
          rows.emplace_back(Eigen::Vector2d(timing.share, timing.skews) / timing.deviation,
                            (timing.seconds - timing.share * stated) / timing.deviation);
      normal += row * row.transpose();
      right += row * value;
    }
  }
  const Eigen::Matrix2d covariance = normal.inverse();
  const Eigen::Vector2d solution = covariance * right;
  double misfit = 0;
  for (const auto& [row, value] : rows) misfit += std::pow(value - row.dot(solution), 2);
  const double scale =
      std::sqrt(std::max(1.0, misfit / std::max(1.0, static_cast<double>(rows.size()) - 1)));
  const double uncertainty = 2 * scale * std::sqrt(covariance(0, 0)) / stated;
  const bool is_measured = uncertainty < least_gain * tolerance;
  found.values[travel_time] = {is_measured ? 1 + solution[0] / stated : 1,
                               std::min(uncertainty, tolerance), is_measured};
  found.clock_uncertainty = std::abs(solution[1]) + 2 * std::sqrt(covariance(1, 1));
}

// Equipment that the line file leaves out changes the apparent constants.
void check_plausibility(Calibration& found) {
  const auto is_far = [&found](Calibration::Quantity of) {
    return std::abs(found.values.at(of).factor - 1) > most_change;
  };
  const auto reject = [&found](std::initializer_list<Calibration::Quantity> all) {
    for (const Calibration::Quantity each : all) found.values.at(each).is_measured = false;
  };
  if (is_far(x1)) {
    found.notes.push_back(fmt::format(
        "X1 seems to be {:.0f} % of the stated value, as with a series capacitor or a wrong ratio; "
        "the constants and the ratios are kept",
        100 * found.values[x1].factor));
    reject({r1, x1, b1, r0, x0, b0, vt_ratio, ct_ratio});
  } else if (is_far(b1)) {
    found.notes.push_back(
        fmt::format("B1 seems to be {:.0f} % of the stated value, as with a shunt reactor on the "
                    "line; it is kept, "
                    "so describe any reactor under shunt_reactors",
                    100 * found.values[b1].factor));
    reject({b1, b0, ct_ratio});
  }
  if (found.values[ct_ratio].is_measured && is_far(ct_ratio)) {
    found.notes.emplace_back(
        "the two ends' currents differ too much for a ratio error; check the channels, and for a "
        "tap");
    reject({ct_ratio});
  }
  if (found.values[x0].is_measured && is_far(x0))
    found.notes.emplace_back(
        "X0 is far from the stated value; a parallel circuit that the line file leaves out has "
        "that effect too");
}

}  // namespace

bool Calibration::has_measured(std::initializer_list<Quantity> any) const {
  return std::ranges::any_of(any, [this](Quantity each) { return values.at(each).is_measured; });
}

double Calibration::impedance_uncertainty(bool of_zero_sequence) const {
  const SequenceData& own = of_zero_sequence ? after.zero : after.positive;
  const double resistance = own.resistance.value();
  const double reactance = full_turn * after.frequency.value() * own.inductance.value();
  return std::hypot(resistance * values.at(of_zero_sequence ? r0 : r1).uncertainty,
                    reactance * values.at(of_zero_sequence ? x0 : x1).uncertainty) /
         std::hypot(resistance, reactance);
}

Calibration calibrate(const LineData& line, std::span<const PastEvent> events) {
  Calibration found{with_typical_values(line)};
  const LineFit fit = fit_line(line, events);
  for (std::size_t k = 0; k < Calibration::travel_time; ++k)
    found.values.at(k) = {fit.factors.at(k), fit.uncertainties.at(k),
                          fit.uncertainties.at(k) < least_gain * fit.tolerances.at(k)};
  check_plausibility(found);
  LineFit::Factors factors;
  for (std::size_t k = 0; k < Calibration::travel_time; ++k) {
    if (!found.values.at(k).is_measured) found.values.at(k) = {1, fit.tolerances.at(k)};
    factors.at(k) = found.values.at(k).factor;
  }
  found.after = scaled_line(found.before, factors);
  fit_travel_time(events, found);
  if (fit.has_common_clock)
    found.notes.emplace_back(
        "the two ends' clocks are in step, so the angle between the ends is used too");
  if (!found.has_measured({x1}) && found.has_measured({vt_ratio}))
    found.notes.emplace_back(
        "these records cannot tell Z1 from the transformers' errors; add some with other loads, or "
        "with an external fault");
  if (layout_of(line).parallel)
    found.notes.emplace_back(
        "the line has a parallel circuit, so its zero sequence is not measured");
  if (!found.values[travel_time].is_measured) return found;
  const auto set_speed = [&found](LineData& after, const LineData& before) {
    after.stated_wave_speed = WaveSpeed::of(before).value / found.values[travel_time].factor;
  };
  set_speed(found.after, line);
  for (std::size_t k = 0; k < line.sections.size(); ++k)
    set_speed(found.after.sections[k], line.sections[k]);
  return found;
}

}  // namespace bewley
