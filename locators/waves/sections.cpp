#include "locators/waves/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <tuple>
#include <utility>

#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

using Wave = EchoTrain::Wave;

bool is_cable(const LineData& section) {
  return WaveSpeed::of(section).value < threshold::fastest_cable * speed_of_light;
}

// Times are one way, from the local end.
class Route {
 public:
  struct Section {
    double start = 0;
    double end = 0;
    double start_distance = 0;
    WaveSpeed speed;
    double surge_impedance = 0;
  };

  explicit Route(const LineData& line) {
    double distance = 0;
    for (const LineData& section : line.sections) {
      const WaveSpeed speed = WaveSpeed::of(section);
      const double start = sections.empty() ? 0 : sections.back().end;
      // Without an inductance, use a typical surge impedance of a cable or an overhead line.
      const double usual = is_cable(section) ? usual_surge_impedance / 10 : usual_surge_impedance;
      sections.push_back(
          {start, start + section.length / speed.value, distance, speed,
           section.positive.inductance ? *section.positive.inductance * speed.value : usual});
      distance += section.length;
    }
  }

  [[nodiscard]] const Section& section_at(double time) const {
    return *std::find_if(sections.begin(), sections.end() - 1,
                         [time](const Section& part) { return time <= part.end; });
  }
  [[nodiscard]] double distance_at(double time) const {
    const Section& part = section_at(time);
    return part.start_distance + (time - part.start) * part.speed.value;
  }
  /// Converts an uncertainty in time to an uncertainty in distance.
  [[nodiscard]] double spread(double time, double uncertainty) const {
    return std::max(distance_at(time + uncertainty) - distance_at(time),
                    distance_at(time) - distance_at(time - uncertainty));
  }
  /// The uncertainty of t(local end to here) + far_weight t(here to far end). The sections' speeds
  /// have independent errors.
  [[nodiscard]] double time_uncertainty(double time, double far_weight) const {
    double uncertainty = 0;
    for (const Section& part : sections) {
      const double here = std::clamp(time, part.start, part.end);
      uncertainty =
          std::hypot(uncertainty, part.speed.relative_uncertainty *
                                      (here - part.start + far_weight * (part.end - here)));
    }
    return uncertainty;
  }

  std::vector<Section> sections;
};

// Waves are normalised to power, so a joint has the same transmission coefficient both ways.
struct Discontinuity {
  double time = 0;
  std::array<double, 2> reflection;  ///< Towards the local end, and towards the far end.
  double transmission = 0;
};

struct Reflections {
  double local = 0;
  double fault = 0;
  double far = 0;
};

std::vector<Discontinuity> discontinuities_of(const Route& route, double fault_time,
                                              const Reflections& of) {
  std::vector<Discontinuity> all{{0, {of.local, 0}, 0},
                                 {route.sections.back().end, {0, of.far}, 0}};
  for (std::size_t k = 1; k < route.sections.size(); ++k) {
    const double before = route.sections[k - 1].surge_impedance;
    const double reflection =
        (route.sections[k].surge_impedance - before) / (route.sections[k].surge_impedance + before);
    all.push_back({route.sections[k].start,
                   {-reflection, reflection},
                   std::sqrt(1 - reflection * reflection)});
  }
  all.push_back({fault_time, {of.fault, of.fault}, 1 + of.fault});
  std::ranges::stable_sort(all, {}, &Discontinuity::time);
  return all;
}

// The lattice diagram: the waves that reach the local end after the first, relative to the first.
std::vector<Wave> trace(const std::vector<Discontinuity>& points, double fault_time,
                        const EchoTrain& train) {
  constexpr double gain_per_section = 0.93;
  constexpr double least_size = 0.02;
  constexpr int most_waves = 1500;
  const double time_resolution = train.width / 4;
  // The key is the arrival time, the discontinuity, and whether the wave goes towards the far end.
  std::map<std::tuple<long, std::size_t, bool>, Wave> travelling;
  const auto send = [&](double time, std::size_t from, bool outward, double size) {
    if (std::abs(size) < least_size) return;
    const std::size_t to = outward ? from + 1 : from - 1;
    time += std::abs(points[to].time - points[from].time);
    Wave& wave = travelling[{std::lround(time / time_resolution), to, outward}];
    wave = {time, wave.size + size * gain_per_section};
  };
  const auto fault = static_cast<std::size_t>(
      std::ranges::find(points, fault_time, &Discontinuity::time) - points.begin());
  for (const bool outward : {false, true}) send(0, fault, outward, 1);
  std::vector<Wave> arrivals;
  for (int k = 0; k < most_waves && !travelling.empty(); ++k) {
    const auto next = travelling.extract(travelling.begin());
    const auto [when, at, outward] = next.key();
    const Wave& wave = next.mapped();
    if (wave.lag > fault_time + train.span) break;
    if (at == 0) arrivals.push_back({wave.lag - fault_time, wave.size});
    send(wave.lag, at, !outward, wave.size * points[at].reflection.at(outward ? 1 : 0));
    send(wave.lag, at, outward, wave.size * points[at].transmission);
  }
  std::erase_if(arrivals, [&train](const Wave& wave) { return wave.lag < 4 * train.width; });
  return arrivals;
}

class LatticeMatcher {
 public:
  LatticeMatcher(const EchoTrain& train, const LineData& line)
      : train_(&train),
        route_(line),
        speed_uncertainty_(WaveSpeed::of(line).relative_uncertainty),
        seen_(train.waves) {
    std::erase_if(seen_, [](const Wave& wave) { return wave.is_from_behind; });
    std::ranges::sort(seen_, std::greater{}, [](const Wave& wave) { return std::abs(wave.size); });
    constexpr std::size_t most_seen = 30;
    seen_.resize(std::min(seen_.size(), most_seen));
    energy_ = overlap(seen_, seen_);
  }

  // Any of the strongest waves may have bounced between the fault and an end or a joint.
  [[nodiscard]] std::vector<EchoCandidate> candidates() const {
    std::vector<double> boundaries{0};
    for (const Route::Section& part : route_.sections) boundaries.push_back(part.end);
    constexpr std::size_t most_anchors = 8;
    std::vector<EchoCandidate> all;
    for (const Wave& wave : std::span(seen_).first(std::min(seen_.size(), most_anchors))) {
      for (const double boundary : boundaries) {
        for (const double time : {boundary - wave.lag / 2, boundary + wave.lag / 2}) {
          if (time > 0 && time < boundaries.back() && std::ranges::count(boundaries, time) == 0)
            all.push_back(score(time));
        }
      }
    }
    return all;
  }

 private:
  [[nodiscard]] double overlap(const std::vector<Wave>& first,
                               const std::vector<Wave>& second) const {
    double sum = 0;
    for (const Wave& one : first) {
      for (const Wave& other : second) {
        const double squared = std::pow(one.lag - other.lag, 2) /
                               (std::pow(train_->width, 2) +
                                std::pow(speed_uncertainty_ * (one.lag + other.lag) / 4, 2));
        if (squared < 20) sum += one.size * other.size * std::exp(-squared / 2);
      }
    }
    return sum;
  }

  [[nodiscard]] EchoCandidate score(double time) const {
    double explained = 0;
    int echoes = 0;
    // A bus is almost open or has other lines. A fault is bolted, to ground, or resistive.
    for (const double local : {0.95, -0.6}) {
      for (const double fault : {-1.0, -0.65, -0.3}) {
        for (const double far : {0.95, -0.6}) {
          const std::vector<Wave> predicted =
              trace(discontinuities_of(route_, time, {local, fault, far}), time, *train_);
          const double common = overlap(predicted, seen_);
          const double share =
              common > 0 ? common * common / (overlap(predicted, predicted) * energy_) : 0;
          if (share <= explained) continue;
          explained = share;
          echoes = static_cast<int>(std::ranges::count_if(seen_, [&](const Wave& wave) {
            return overlap(predicted, {wave}) > wave.size * wave.size / 4;
          }));
        }
      }
    }
    // No lattice explains all of a real train, and one that explains less than half is no evidence.
    // If one place leaves half as much unexplained as another, it is almost certainly the fault.
    constexpr double never_explained = 0.05;
    constexpr double sharpness = 5;
    const double left = std::max(0.0, 1 - explained) + never_explained;
    // The echoes of a fault near a joint merge with the joint's own.
    const bool is_at_joint = std::ranges::any_of(route_.sections, [&](const Route::Section& part) {
      return std::abs(part.end - time) < train_->width;
    });
    const double timing = is_at_joint ? train_->merging_lag() / 2 : train_->width;
    return {route_.distance_at(time),
            route_.spread(time, std::hypot(timing, route_.time_uncertainty(time, 0))),
            std::pow(0.6 / left, sharpness), echoes};
  }

  const EchoTrain* train_;
  Route route_;
  double speed_uncertainty_;
  std::vector<Wave> seen_;
  double energy_ = 0;
};

}  // namespace

Estimate place_on_sections(Estimate estimate, const LineData& line) {
  if (line.sections.empty() || !estimate.uncertainty) return estimate;
  const Route route(line);
  const double speed = WaveSpeed::of(line).value;
  const double timing = std::exchange(estimate.uncertainty, 0.0).value() / speed;
  const auto move = [&](double& distance) {
    const double time = distance / speed;
    distance = std::clamp(route.distance_at(time), 0.0, line.length);
    estimate.uncertainty =
        std::max(estimate.uncertainty.value_or(0),
                 route.spread(time, std::hypot(timing, route.time_uncertainty(time, -1) / 2)));
  };
  if (estimate.distance) move(*estimate.distance);
  std::ranges::for_each(estimate.candidates, move);
  return estimate;
}

bool touches_cable(const LineData& line, double distance, double uncertainty) {
  double start = 0;
  for (const LineData& section : line.sections) {
    if (is_cable(section) &&
        std::abs(distance - start - section.length / 2) <= section.length / 2 + uncertainty)
      return true;
    start += section.length;
  }
  return line.sections.empty() && is_cable(line);
}

std::string describe_section(const LineData& line, double distance, double uncertainty) {
  std::string text;
  std::optional<double> past_cable;  // It is negative before the cable, and zero within it.
  double start = 0;
  for (std::size_t k = 0; k < line.sections.size(); ++k) {
    const double end = start + line.sections[k].length;
    if (text.empty() && (distance <= end || k + 1 == line.sections.size()))
      text = fmt::format("{} of {}, {}", k + 1, line.sections.size(),
                         is_cable(line.sections[k]) ? "a cable" : "overhead");
    const double past = distance - std::clamp(distance, start, end);
    if (is_cable(line.sections[k]) && std::abs(past) < std::abs(past_cable.value_or(HUGE_VAL)))
      past_cable = past;
    start = end;
  }
  if (!past_cable || *past_cable == 0) return text;
  return fmt::format(
      "{}, {:.1f} km {} the cable{}", text, std::abs(*past_cable) / kilometre,
      *past_cable > 0 ? "past" : "before",
      std::abs(*past_cable) < uncertainty ? "; the interval reaches into the cable" : "");
}

EchoScores score_by_lattice(const EchoTrain& train, const LineData& line) {
  EchoScores scores{.no_echo = 1,
                    .blind_zone = train.merging_lag() * WaveSpeed::of(line).value / 2};
  scores.set_candidates(LatticeMatcher(train, line).candidates(), 0);
  return scores;
}

}  // namespace bewley
