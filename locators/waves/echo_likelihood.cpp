#include "locators/waves/echo_likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Wave = EchoTrain::Wave;

// The probability that each kind of wave is seen. A fault that transmits no wave hides the far bus,
// and a bus with exactly one other line reflects nothing.
constexpr double fault_echo_chance = 0.95;
constexpr double far_echo_chance = 0.6;
constexpr double repeat_chance = 0.5;
constexpr double late_echo_chance = 0.25;
/// The probability that a wave has the opposite polarity to the predicted one.
constexpr double wrong_polarity = 0.03;
/// The probability that a strong wave from the line comes before the first predicted echo.
constexpr double early_wave_chance = 0.03;
constexpr std::size_t most_waves = 40;

// The fault's echo comes `lag` after the first wave. A sign is 1 if that bus inverts a voltage.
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
        round_trip_(2 * line.length / speed_.value) {
    std::ranges::sort(waves_, std::greater{}, &Wave::signal_to_noise);
    waves_.resize(std::min(waves_.size(), most_waves));
    for (const Wave& wave : waves_) {
      // The background has more large peaks than Gaussian noise has.
      double count = train.span / train.width * std::exp(-1.2 * wave.signal_to_noise);
      for (const Wave& other : train.waves)
        count += std::min(1.0, std::pow(other.signal_to_noise / wave.signal_to_noise, 2));
      ranks_.push_back(count);
    }
    const auto behind = std::ranges::find_if(
        waves_, [this](const Wave& wave) { return wave.is_from_behind && wave.lag < round_trip_; });
    if (behind != waves_.end()) behind_lag_ = behind->lag;
  }

  [[nodiscard]] std::vector<EchoCandidate> candidates(double low_impedance_chance) {
    std::vector<EchoCandidate> all;
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      if (waves_[k].is_from_behind) continue;
      for (const Role role : {Role::fault, Role::far_bus, Role::returned}) {
        if (role == Role::returned && !behind_lag_) continue;
        const double seen = waves_[k].lag;
        const double lag = role == Role::fault     ? seen
                           : role == Role::far_bus ? round_trip_ - seen
                                                   : seen - behind_lag_.value_or(0);
        const double margin =
            role == Role::returned ? 0 : round_trip_ * speed_.relative_uncertainty + train_->width;
        if (lag < -margin || lag > round_trip_ + margin) continue;
        all.push_back(score_buses(k, role, lag, low_impedance_chance));
      }
    }
    return all;
  }

 private:
  enum class Role { fault, far_bus, returned };

  EchoCandidate score_buses(std::size_t anchor, Role role, double lag,
                            double low_impedance_chance) {
    EchoCandidate best;
    double sum = 0;
    for (const double local : {1, -1}) {
      for (const double far : {1, -1}) {
        const double far_is_low = local > 0 ? 0.9 : 0.5;
        EchoCandidate one = score(anchor, role, {lag, local, far});
        one.likelihood *= (local > 0 ? low_impedance_chance : 1 - low_impedance_chance) *
                          (far > 0 ? far_is_low : 1 - far_is_low);
        sum += one.likelihood;
        if (one.likelihood >= best.likelihood) best = one;
      }
    }
    best.likelihood = sum;
    return best;
  }

  [[nodiscard]] double wave_weight(std::size_t k, double sign) const {
    const double polarity =
        sign == 0 ? 1 : 2 * (sign * waves_[k].size > 0 ? 1 - wrong_polarity : wrong_polarity);
    return polarity * (waves_[k].is_trailing ? 0.2 : 1) / ranks_[k];
  }

  // Multiplies the likelihood by the evidence at a predicted lag. Returns the matching wave's lag.
  std::optional<double> expect(double lag, double deviation, double sign, double chance) {
    if (lag < 4 * train_->width || lag + deviation > train_->span) return std::nullopt;
    double best = 0;
    std::size_t found = 0;
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      const double off = (waves_[k].lag - lag) / deviation;
      if (std::abs(off) > 4 || waves_[k].is_from_behind) continue;
      if (used_[k]) return std::nullopt;  // Two waves may coincide.
      const double likelihood = wave_weight(k, sign) * train_->span * std::exp(-off * off / 2) /
                                (std::sqrt(full_turn) * deviation);
      if (likelihood > best) found = k;
      best = std::max(best, likelihood);
    }
    likelihood_ *= 1 - chance + chance * best;
    if (best < 1) return std::nullopt;
    used_[found] = true;
    return waves_[found].lag;
  }

  EchoCandidate score(std::size_t anchor, Role role, const Hypothesis& hypothesis) {
    used_.assign(waves_.size(), false);
    used_[anchor] = true;
    const double timing = train_->width / 2;
    const double far_timing = std::hypot(timing, round_trip_ * speed_.relative_uncertainty * 0.7);
    std::optional<double> near;
    std::optional<double> far;
    if (role == Role::far_bus) {
      likelihood_ = far_echo_chance * wave_weight(anchor, -hypothesis.far_sign);
      far = waves_[anchor].lag;
      near = expect(hypothesis.lag, far_timing, hypothesis.local_sign, fault_echo_chance);
    } else {
      likelihood_ = role == Role::fault
                        ? fault_echo_chance * wave_weight(anchor, hypothesis.local_sign)
                        : repeat_chance * wave_weight(anchor, 0);
      near = hypothesis.lag;
      if (role == Role::returned)
        expect(hypothesis.lag, timing, hypothesis.local_sign, repeat_chance);
      far = expect(round_trip_ - hypothesis.lag, far_timing, -hypothesis.far_sign, far_echo_chance);
    }
    const double lag = near.value_or(hypothesis.lag);
    const double other_lag = far.value_or(round_trip_ - lag);
    if (near) {
      expect(2 * lag, 1.5 * timing, 1, repeat_chance);
      expect(3 * lag, 2 * timing, hypothesis.local_sign, late_echo_chance);
      if (behind_lag_ && role != Role::returned)
        expect(lag + *behind_lag_, 1.5 * timing, 0, repeat_chance);
    }
    if (far) expect(2 * other_lag, 1.5 * timing, -1, late_echo_chance);
    if (const auto ground = train_->ground_lag) {
      if (2 * *ground > (highest_speed_ratio - 1) * lag + 2 * train_->width)
        likelihood_ *= wrong_polarity;
      const double ratio = 1 + 2 * *ground / std::max(lag, train_->width);
      const auto deviation_at = [&](double of) {
        return std::hypot(2 * timing, 0.1 * (ratio - 1) * of,
                          timing * of / std::max(lag, train_->width));
      };
      if (near) expect(lag * ratio, deviation_at(lag), 0, repeat_chance);
      if (far) expect(other_lag * ratio, deviation_at(other_lag), 0, repeat_chance);
    }
    penalise_early_waves(std::min(lag, other_lag), waves_[anchor]);
    return place(near, far);
  }

  // If the waves' directions are unknown, an early wave may come from a neighbouring line.
  void penalise_early_waves(double first_lag, const Wave& anchor) {
    const bool has_one = std::ranges::any_of(waves_, [&](const Wave& wave) {
      return !wave.is_from_behind &&
             wave.lag < first_lag - 4 * train_->width - round_trip_ * speed_.relative_uncertainty &&
             wave.signal_to_noise > 10 && std::abs(wave.size) > 0.2 * std::abs(anchor.size);
    });
    if (has_one)
      likelihood_ *= train_->knows_directions ? early_wave_chance : std::sqrt(early_wave_chance);
  }

  // With both echoes, their sum measures the round trip.
  [[nodiscard]] EchoCandidate place(std::optional<double> near, std::optional<double> far) const {
    const double timing = speed_.value * train_->width / 2;
    const double path = speed_.value * (near ? *near : far.value()) / 2;
    EchoCandidate found{near ? path : length_ - path,
                        std::hypot(timing, speed_.relative_uncertainty * path), likelihood_,
                        static_cast<int>(std::ranges::count(used_, true))};
    if (near && far && speed_.relative_uncertainty * path > timing / 2) {
      const double measured = length_ * *near / (*near + *far);
      found.uncertainty = std::hypot(1.5 * timing, speed_.sag_uncertainty(path, length_),
                                     (measured - found.distance) / 3);
      found.distance = measured;
    }
    return found;
  }

  const EchoTrain* train_;
  std::vector<Wave> waves_;
  std::vector<double> ranks_;  ///< For each wave, how many waves are at least as strong.
  double length_;
  WaveSpeed speed_;
  double round_trip_;
  std::optional<double> behind_lag_;
  std::vector<bool> used_;
  double likelihood_ = 0;
};

}  // namespace

std::vector<EchoCandidate> score_candidates(const EchoTrain& train, const LineData& line,
                                            double low_impedance_chance) {
  std::vector<EchoCandidate> all = Scorer(train, line).candidates(low_impedance_chance);
  std::ranges::sort(all, std::greater{}, &EchoCandidate::likelihood);
  std::vector<EchoCandidate> places;
  const double reach = 2 * WaveSpeed::of(line).value * train.width;
  for (const EchoCandidate& candidate : all) {
    const auto same = std::ranges::find_if(places, [&](const EchoCandidate& place) {
      return std::abs(place.distance - candidate.distance) < reach + candidate.uncertainty;
    });
    if (same == places.end()) {
      places.push_back(candidate);
    } else if (candidate.likelihood > same->likelihood / 10) {  // Either lobe may be the echo.
      same->uncertainty =
          std::max(same->uncertainty, std::abs(same->distance - candidate.distance));
    }
  }
  return places;
}

}  // namespace bewley
