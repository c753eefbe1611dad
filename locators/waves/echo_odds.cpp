#include "locators/waves/echo_odds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Wave = EchoTrain::Wave;

// The chance that each kind of wave is seen. A fault that lets nothing through hides the far bus,
// and a bus with one other line reflects nothing.
constexpr double sees_fault = 0.95;
constexpr double sees_far_bus = 0.6;
constexpr double sees_repeat = 0.5;
constexpr double sees_late = 0.25;
/// That a wave has the other polarity than it should.
constexpr double wrong_polarity = 0.03;
/// That a clear wave from the line comes before any that a fault there can send.
constexpr double too_early = 0.03;
constexpr std::size_t most_waves = 40;

// A fault's echo `lag` after the first wave, between buses that invert a voltage (1) or do not
// (-1).
struct Hypothesis {
  double lag = 0;
  double local_sign = 1;
  double far_sign = 1;
};

class Scorer {
 public:
  Scorer(const EchoTrain& train, const LineData& line)
      : train_(&train),
        waves_(train.waves),
        length_(line.length),
        speed_(WaveSpeed::of(line)),
        trip_(2 * line.length / speed_.value) {
    std::ranges::sort(waves_, std::greater{}, &Wave::clearness);
    waves_.resize(std::min(waves_.size(), most_waves));
    for (const Wave& wave : waves_) {
      // Clutter has longer tails than noise has.
      double count = train.span / train.width * std::exp(-1.2 * wave.clearness);
      for (const Wave& other : train.waves)
        count += std::min(1.0, std::pow(other.clearness / wave.clearness, 2));
      as_clear_.push_back(count);
    }
    const auto behind = std::ranges::find_if(
        waves_, [this](const Wave& wave) { return wave.is_from_behind && wave.lag < trip_; });
    if (behind != waves_.end()) behind_lag_ = behind->lag;
  }

  [[nodiscard]] std::vector<EchoCandidate> candidates(double low_bus) {
    std::vector<EchoCandidate> all;
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      if (waves_[k].is_from_behind) continue;
      for (const Role role : {Role::fault, Role::far_bus, Role::returned}) {
        if (role == Role::returned && !behind_lag_) continue;
        const double seen = waves_[k].lag;
        const double lag = role == Role::fault     ? seen
                           : role == Role::far_bus ? trip_ - seen
                                                   : seen - behind_lag_.value_or(0);
        const double slack = role == Role::returned ? 0 : trip_ * speed_.doubt + train_->width;
        if (lag < -slack || lag > trip_ + slack) continue;
        all.push_back(weigh_buses(k, role, lag, low_bus));
      }
    }
    return all;
  }

 private:
  enum class Role { fault, far_bus, returned };

  EchoCandidate weigh_buses(std::size_t anchor, Role role, double lag, double low_bus) {
    EchoCandidate best;
    double sum = 0;
    for (const double local : {1, -1}) {
      for (const double far : {1, -1}) {
        const double far_is_low = local > 0 ? 0.9 : 0.5;
        EchoCandidate one = weigh(anchor, role, {lag, local, far});
        one.odds *= (local > 0 ? low_bus : 1 - low_bus) * (far > 0 ? far_is_low : 1 - far_is_low);
        sum += one.odds;
        if (one.odds >= best.odds) best = one;
      }
    }
    best.odds = sum;
    return best;
  }

  [[nodiscard]] double fitness(std::size_t k, double sign) const {
    const double polarity =
        sign == 0 ? 1 : 2 * (sign * waves_[k].size > 0 ? 1 - wrong_polarity : wrong_polarity);
    return polarity * (waves_[k].is_trailing ? 0.2 : 1) / as_clear_[k];
  }

  // Multiplies the odds by what is found at a predicted lag, and returns the lag of the wave that
  // fits.
  std::optional<double> expect(double lag, double deviation, double sign, double chance) {
    if (lag < 4 * train_->width || lag + deviation > train_->span) return std::nullopt;
    double best = 0;
    std::size_t found = 0;
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      const double off = (waves_[k].lag - lag) / deviation;
      if (std::abs(off) > 4 || waves_[k].is_from_behind) continue;
      if (used_[k]) return std::nullopt;  // Two waves may come as one.
      const double odds = fitness(k, sign) * train_->span * std::exp(-off * off / 2) /
                          (std::sqrt(2 * std::numbers::pi) * deviation);
      if (odds > best) found = k;
      best = std::max(best, odds);
    }
    odds_ *= 1 - chance + chance * best;
    if (best < 1) return std::nullopt;
    used_[found] = true;
    return waves_[found].lag;
  }

  EchoCandidate weigh(std::size_t anchor, Role role, const Hypothesis& hypothesis) {
    used_.assign(waves_.size(), false);
    used_[anchor] = true;
    const double timing = train_->width / 2;
    const double of_trip = std::hypot(timing, trip_ * speed_.doubt * 0.7);
    std::optional<double> near;
    std::optional<double> far;
    if (role == Role::far_bus) {
      odds_ = sees_far_bus * fitness(anchor, -hypothesis.far_sign);
      far = waves_[anchor].lag;
      near = expect(hypothesis.lag, of_trip, hypothesis.local_sign, sees_fault);
    } else {
      odds_ = role == Role::fault ? sees_fault * fitness(anchor, hypothesis.local_sign)
                                  : sees_repeat * fitness(anchor, 0);
      near = hypothesis.lag;
      if (role == Role::returned)
        expect(hypothesis.lag, timing, hypothesis.local_sign, sees_repeat);
      far = expect(trip_ - hypothesis.lag, of_trip, -hypothesis.far_sign, sees_far_bus);
    }
    const double lag = near.value_or(hypothesis.lag);
    const double other_lag = far.value_or(trip_ - lag);
    if (near) {
      expect(2 * lag, 1.5 * timing, 1, sees_repeat);
      expect(3 * lag, 2 * timing, hypothesis.local_sign, sees_late);
      if (behind_lag_ && role != Role::returned)
        expect(lag + *behind_lag_, 1.5 * timing, 0, sees_repeat);
    }
    if (far) expect(2 * other_lag, 1.5 * timing, -1, sees_late);
    if (const auto ground = train_->ground_lag) {
      if (2 * *ground > (highest_speed_ratio - 1) * lag + 2 * train_->width)
        odds_ *= wrong_polarity;
      const double ratio = 1 + 2 * *ground / std::max(lag, train_->width);
      const auto blur = [&](double of) {
        return std::hypot(2 * timing, 0.1 * (ratio - 1) * of,
                          timing * of / std::max(lag, train_->width));
      };
      if (near) expect(lag * ratio, blur(lag), 0, sees_repeat);
      if (far) expect(other_lag * ratio, blur(other_lag), 0, sees_repeat);
    }
    penalise_early_waves(std::min(lag, other_lag), waves_[anchor]);
    return place(near, far);
  }

  // Without directions, an early wave may be a neighbouring line's.
  void penalise_early_waves(double first_lag, const Wave& anchor) {
    const bool has_one = std::ranges::any_of(waves_, [&](const Wave& wave) {
      return !wave.is_from_behind &&
             wave.lag < first_lag - 4 * train_->width - trip_ * speed_.doubt &&
             wave.clearness > 10 && std::abs(wave.size) > 0.2 * std::abs(anchor.size);
    });
    if (has_one) odds_ *= train_->knows_directions ? too_early : std::sqrt(too_early);
  }

  // With both echoes, their sum measures the round trip.
  [[nodiscard]] EchoCandidate place(std::optional<double> near, std::optional<double> far) const {
    const double timing = speed_.value * train_->width / 2;
    const double way = speed_.value * (near ? *near : far.value()) / 2;
    EchoCandidate found{near ? way : length_ - way, std::hypot(timing, speed_.doubt * way), odds_,
                        static_cast<int>(std::ranges::count(used_, true))};
    if (near && far && speed_.doubt * way > timing / 2) {
      const double measured = length_ * *near / (*near + *far);
      found.uncertainty = std::hypot(1.5 * timing, speed_.unevenness(way, length_),
                                     (measured - found.distance) / 3);
      found.distance = measured;
    }
    return found;
  }

  const EchoTrain* train_;
  std::vector<Wave> waves_;
  std::vector<double> as_clear_;  ///< How many waves are as clear as each.
  double length_;
  WaveSpeed speed_;
  double trip_;
  std::optional<double> behind_lag_;
  std::vector<bool> used_;
  double odds_ = 0;
};

}  // namespace

std::vector<EchoCandidate> weigh_candidates(const EchoTrain& train, const LineData& line,
                                            double low_bus) {
  std::vector<EchoCandidate> all = Scorer(train, line).candidates(low_bus);
  std::ranges::sort(all, std::greater{}, &EchoCandidate::odds);
  std::vector<EchoCandidate> places;
  const double reach = 2 * WaveSpeed::of(line).value * train.width;
  for (const EchoCandidate& candidate : all) {
    const auto same = std::ranges::find_if(places, [&](const EchoCandidate& place) {
      return std::abs(place.distance - candidate.distance) < reach + candidate.uncertainty;
    });
    if (same == places.end()) {
      places.push_back(candidate);
    } else if (candidate.odds > same->odds / 10) {  // It is not known which lobe is the echo.
      same->uncertainty =
          std::max(same->uncertainty, std::abs(same->distance - candidate.distance));
    }
  }
  return places;
}

}  // namespace bewley
