#include "locators/observation/route.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/meeting_point.hpp"
#include "locators/phasors/one_ended_equation.hpp"
#include "locators/waves/arrivals.hpp"
#include "locators/waves/sections.hpp"

namespace bewley {
namespace {

class RouteChoice {
 public:
  RouteChoice(const LineData& whole, std::span<const FaultAnalysis> analyses,
              const EndPhasors& phasors)
      : routes_(routes_of(whole)),
        is_open_(routes_.size(), true),
        analyses_(analyses),
        phasors_(&phasors),
        local_(&analyses[whole.recorders[0].record.value()]) {}

  // Afterwards, a route is still open only if it has no waves and the fault may be at its tee.
  void time_waves(std::deque<End>& ends) {
    std::optional<Estimate> place;
    for (std::size_t k = 0; k < routes_.size(); ++k) {
      const auto& [near, far] = routes_[k].recorders;
      if (!far.record) continue;
      const TimedWave wave =
          time_wave(ends[near.record.value()].waves(), ends[*far.record].waves(), routes_[k], {});
      if (!wave.refusal.empty()) continue;
      is_open_[k] = false;
      const Estimate own = place_on_sections(
          {.distance = wave.distance, .uncertainty = wave.uncertainty}, routes_[k]);
      if (place && own.distance <= std::max(place->distance.value(), parting(k))) continue;
      place = own;
      best_ = k;
    }
    if (!place) return;
    is_timed_ = true;
    constexpr double margin = 1.5;
    for (std::size_t k = 0; k < routes_.size(); ++k)
      is_open_[k] = is_open_[k] && std::abs(place->distance.value() - parting(k)) <
                                       margin * place->uncertainty.value();
  }

  void compare_phasors() {
    std::optional<MeetingPoint> least;
    for (std::size_t k = 0; k < routes_.size(); ++k) {
      const std::optional<LinePhasors> line = is_open_[k] ? phasors_on(k) : std::nullopt;
      if (!line || !line->has_remote) continue;
      is_open_[k] = false;
      is_compared_ = true;
      const std::optional<PhasorInputs> plain = as_plain_line(*line);
      // With an unrecorded end, the directions alone show where the current leaves.
      if (!plain && looks_backward(routes_[k].recorders[1])) {
        best_ = k;
        return;
      }
      if (plain && passes_through(*plain, 1)) {
        if (looks_backward(routes_[k].recorders[1])) best_ = k;
        continue;
      }
      const std::vector<MeetingPoint> points = meeting_points({&*line, 1}).points;
      if (points.empty() || (least && points[0].misfit >= least->misfit)) continue;
      if (k != best_ && Stretches(*line).start(points[0].stretch) < parting(k)) continue;
      least = points[0];
      best_ = k;
    }
  }

  Route result() {
    const auto leaves_line = [this](const LineData& route) {
      return std::ranges::any_of(route.recorders,
                                 [this](const RecorderData& end) { return looks_backward(end); });
    };
    for (std::size_t k = 0; k < routes_.size() && std::ranges::none_of(routes_, leaves_line); ++k) {
      if (!is_open_[k] || k == best_ || !(is_timed_ || lies_on_unrecorded(k))) continue;
      const double tee = parting(k);
      return {
          routes_[k],
          fmt::format(
              R"(the recorded ends put the fault at the tee at {:.1f} km, or on the branch "{}" from there)",
              tee / kilometre, leg_at(routes_[k], tee + 1).leg->name),
          true};
    }
    return {std::move(routes_[best_]), {}, is_timed_ || is_compared_};
  }

 private:
  [[nodiscard]] double parting(std::size_t route) const {
    return parting_of(routes_[route], routes_[best_]);
  }

  [[nodiscard]] bool looks_backward(const RecorderData& end) const {
    return end.record && analyses_[*end.record].looks_forward() == false;
  }

  [[nodiscard]] std::optional<LinePhasors> phasors_on(std::size_t route) const {
    return local_->was_dead ? std::nullopt
                            : LinePhasors::of(routes_[route], local_->frequency, *phasors_);
  }

  // The voltages from both sides agree at the tee, as far as the line's data allow. Also, the
  // impedance from the tee into the branch is more than their disagreement would explain.
  [[nodiscard]] bool lies_on_unrecorded(std::size_t route) const {
    const std::optional<LinePhasors> trunk = phasors_on(best_);
    const std::optional<LinePhasors> branch = phasors_on(route);
    if (!trunk || !branch || !trunk->has_remote) return false;
    const std::size_t tee = parting_joint(routes_[best_], routes_[route]);
    const std::optional<Stretch> before = Stretches(*trunk).from_both_ends(tee);
    const std::optional<Stretch> beyond = Stretches(*branch).from_local_end(tee + 1);
    if (!before || !beyond) return false;
    const auto& [line, local, remote] = before->inputs;
    const PointState near = line.propagate(local.change(), line.length);
    const double disagreement =
        size_of((near.voltage - remote.change().voltage).aerial()) /
        size_of(trunk->path.line.aerial.series * (near.current + remote.change().current).aerial());
    const std::optional<double> distance =
        OneEndedEquation{OneEnded::takagi, kind_of(beyond->inputs.local.change())}.root_near(
            beyond->inputs, 0);
    return disagreement < line.series_uncertainty * trunk->path.line.length &&
           disagreement < distance.value_or(HUGE_VAL);
  }

  std::vector<LineData> routes_;
  std::vector<bool> is_open_;
  std::span<const FaultAnalysis> analyses_;
  const EndPhasors* phasors_;
  const FaultAnalysis* local_;
  std::size_t best_ = 0;
  bool is_timed_ = false;
  bool is_compared_ = false;
};

}  // namespace

bool has_all_currents(const LineData& line) {
  return !layout_of(line).has(Joint::Kind::infeed) &&
         (!layout_of(line).has(Joint::Kind::branch) ||
          std::ranges::all_of(routes_of(line), [](const LineData& route) {
            return route.recorders[1].record || route.recorders[1].is_dead_end;
          }));
}

Route choose_route(const LineData& whole, std::deque<End>& ends,
                   std::span<const FaultAnalysis> analyses, const EndPhasors& phasors) {
  RouteChoice choice(whole, analyses, phasors);
  choice.time_waves(ends);
  choice.compare_phasors();
  return choice.result();
}

}  // namespace bewley
