#include "locators/waves/echo_likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Wave = EchoTrain::Wave;

// The probabilities that a predicted wave is there. A fault that transmits no wave hides the far
// bus, and a bus with exactly one other line reflects nothing.
constexpr double almost_always = 0.97;
constexpr double often = 0.6;
/// The size of a weak echo relative to the first wave, and of a repeat relative to its echo.
constexpr double echo_size = 0.15;
constexpr double repeat_size = 0.3;
/// The signal-to-noise ratio at which a wave is found half of the time.
constexpr double half_found = 4;
/// The probability of a wave with the wrong polarity, or of a strong one that comes too early.
constexpr double exception = 0.03;
/// The probability that the far bus has a low impedance too, if the local one has.
constexpr double alike_buses = 0.9;
/// Echoes that are fewer wave widths apart hide each other.
constexpr double merging_widths = 15;
constexpr std::size_t most_waves = 40;

double chance_to_find(double signal_to_noise) {
  return 1 - 1 / (1 + std::pow(signal_to_noise / half_found, 3));
}

// What the wave is that a hypothesis starts from.
enum class Origin { fault, far_bus };

// A sign is 1 if that bus inverts a voltage.
struct Buses {
  double local = 1;
  double far = 1;
};

class Scorer {
 public:
  Scorer(const EchoTrain& train, const LineData& line, double low_impedance_chance);

  [[nodiscard]] EchoScores scores();

 private:
  template <class Score>
  EchoCandidate over_buses(const Score& score);
  [[nodiscard]] double weight(std::size_t k, double sign) const;
  const Wave* expect(double lag, double deviation, double sign, double chance);
  void start_from(std::size_t anchor, double sign, double chance);
  void expect_repeats(const Wave& echo, double sign);
  void penalise_early_waves(double first_lag, const Wave& anchor);
  EchoCandidate on_line(std::size_t anchor, Origin origin, const Buses& buses);
  EchoCandidate on_next_line(std::optional<std::size_t> anchor, const Buses& buses);
  [[nodiscard]] EchoCandidate place(const Wave* near, const Wave* far) const;

  const EchoTrain* train_;
  std::vector<Wave> waves_;
  std::vector<double> ranks_;  ///< For each wave, how many waves are at least as strong.
  const LineData* line_;
  WaveSpeed speed_;
  double round_trip_;
  double timing_;             ///< s: the standard deviation of a lag.
  double round_trip_timing_;  ///< The same for the round trip that the line's data give.
  double low_impedance_chance_;
  double found_;  ///< The probability that an echo stands out from the background.
  std::optional<double> behind_lag_;
  std::vector<bool> used_;
  double likelihood_ = 0;
};

Scorer::Scorer(const EchoTrain& train, const LineData& line, double low_impedance_chance)
    : train_(&train),
      waves_(train.waves),
      line_(&line),
      speed_(WaveSpeed::of(line)),
      round_trip_(2 * line.length / speed_.value),
      timing_(train.width / 2),
      round_trip_timing_(std::hypot(2 * timing_, round_trip_ * speed_.relative_uncertainty / 2,
                                    round_trip_ * line.tolerances.length / 2)),
      low_impedance_chance_(low_impedance_chance),
      found_(chance_to_find(echo_size / train.background)) {
  std::ranges::sort(waves_, std::greater{}, &Wave::signal_to_noise);
  waves_.resize(std::min(waves_.size(), most_waves));
  // If the first wave is clipped, its size says too little, but the other waves show what is seen.
  if (!waves_.empty()) found_ = std::max(found_, chance_to_find(waves_[0].signal_to_noise / 2));
  for (const Wave& wave : waves_) {
    // The background has more large peaks than Gaussian noise has.
    constexpr double decay = 1.2;
    double count = train.span / train.width * std::exp(-decay * wave.signal_to_noise);
    for (const Wave& other : train.waves)
      count += std::min(1.0, std::pow(other.signal_to_noise / wave.signal_to_noise, 2));
    ranks_.push_back(count);
  }
  // An echo is one of the waves, and more probably a strong one.
  double sum = 0;
  for (const double rank : ranks_) sum += 1 / rank;
  for (double& rank : ranks_) rank *= std::max(1.0, sum);
  const auto behind = std::ranges::find_if(
      waves_, [this](const Wave& wave) { return wave.is_from_behind && wave.lag < round_trip_; });
  if (behind != waves_.end()) behind_lag_ = behind->lag;
}

EchoScores Scorer::scores() {
  EchoScores found;
  std::vector<EchoCandidate> all;
  for (std::size_t k = 0; k < waves_.size(); ++k) {
    if (waves_[k].is_from_behind) continue;
    found.next_line +=
        over_buses([&](const Buses& buses) { return on_next_line(k, buses); }).likelihood;
    if (waves_[k].lag > round_trip_ + 2 * round_trip_timing_) continue;
    for (const Origin origin : {Origin::fault, Origin::far_bus})
      all.push_back(over_buses([&](const Buses& buses) { return on_line(k, origin, buses); }));
  }
  found.next_line +=
      over_buses([&](const Buses& buses) { return on_next_line({}, buses); }).likelihood;
  // Both echoes of a fault may be hidden, or lie beyond the record's end.
  constexpr int places = 100;
  for (int k = 0; k < places; ++k) {
    const double lag = round_trip_ * (k + 0.5) / places;
    found.no_echo += (train_->shows(lag) ? 1 - almost_always * found_ : 1) *
                     (train_->shows(round_trip_ - lag) ? 1 - often * found_ : 1) / places;
  }
  found.set_candidates(std::move(all), 2 * speed_.value * train_->width);
  // Near an end, the echoes run together and merge into the first wave's background.
  const double zone =
      std::min(merging_widths * train_->width * speed_.value / 2, line_->length / 4);
  const double unseen =
      zone / line_->length * (1 - often * chance_to_find(echo_size / train_->early_background));
  found.candidates.push_back({zone / 2, zone, unseen * (1 - often * found_)});
  found.candidates.push_back({line_->length - zone / 2, zone, unseen * (1 - often * found_)});
  return found;
}

template <class Score>
EchoCandidate Scorer::over_buses(const Score& score) {
  EchoCandidate best;
  double sum = 0;
  for (const double local : {1, -1}) {
    for (const double far : {1, -1}) {
      const double far_is_low = local > 0 ? alike_buses : 0.5;
      used_.assign(waves_.size(), false);
      likelihood_ = (local > 0 ? low_impedance_chance_ : 1 - low_impedance_chance_) *
                    (far > 0 ? far_is_low : 1 - far_is_low);
      const EchoCandidate one = score(Buses{local, far});
      sum += one.likelihood;
      if (one.likelihood >= best.likelihood) best = one;
    }
  }
  best.likelihood = sum;
  return best;
}

// In seconds: the mean time between chance waves that are as strong, and have this polarity. A
// `sign` between -1 and 1 is a polarity that is less certain.
double Scorer::weight(std::size_t k, double sign) const {
  const double polarity = 1 + (1 - 2 * exception) * std::copysign(sign, sign * waves_[k].size);
  return polarity * train_->span / ranks_[k];
}

// Multiplies the likelihood by the evidence at a predicted lag. Returns the matching wave.
const Wave* Scorer::expect(double lag, double deviation, double sign, double chance) {
  double best = 0;
  std::size_t found = 0;
  bool is_hidden = !train_->shows(lag - deviation) || !train_->shows(lag + deviation);
  for (std::size_t k = 0; k < waves_.size(); ++k) {
    const double off = (waves_[k].lag - lag) / deviation;
    if (used_[k] || waves_[k].is_from_behind) {  // Two waves may coincide.
      is_hidden =
          is_hidden || std::abs(waves_[k].lag - lag) < std::max(2 * train_->width, deviation);
    } else if (std::abs(off) < 4) {
      const double likelihood =
          weight(k, sign) * std::exp(-off * off / 2) / (std::sqrt(full_turn) * deviation);
      if (likelihood > best) found = k;
      best = std::max(best, likelihood);
    }
  }
  likelihood_ *= 1 - chance * (is_hidden ? threshold::remainder : 1) + chance * best;
  if (best < 1) return nullptr;
  used_[found] = true;
  return &waves_[found];
}

// The fault is anywhere, so the lag of its echo is anywhere within a round trip.
void Scorer::start_from(std::size_t anchor, double sign, double chance) {
  used_[anchor] = true;
  likelihood_ *= chance * weight(anchor, sign) / round_trip_;
}

// A wave that bounces between a bus and the fault returns again and again.
// The bus turns the lobes of each repeat further, so its polarity is less certain.
void Scorer::expect_repeats(const Wave& echo, double sign) {
  const double second = repeat_size * echo.signal_to_noise;
  if (expect(2 * echo.lag, 2 * timing_, sign * often, often * chance_to_find(second)) != nullptr)
    expect(3 * echo.lag, 3 * timing_, 0, often * chance_to_find(repeat_size * second));
}

// If the waves' directions are unknown, an early wave may come from a neighbouring line.
void Scorer::penalise_early_waves(double first_lag, const Wave& anchor) {
  const bool has_one = std::ranges::any_of(waves_, [&](const Wave& wave) {
    return !wave.is_from_behind && wave.lag < first_lag - 4 * round_trip_timing_ &&
           wave.signal_to_noise > anchor.signal_to_noise * threshold::remainder &&
           std::abs(wave.size) > threshold::remainder * std::abs(anchor.size);
  });
  if (has_one) likelihood_ *= train_->knows_directions ? exception : std::sqrt(exception);
}

EchoCandidate Scorer::on_line(std::size_t anchor, Origin origin, const Buses& buses) {
  const Wave* near = &waves_[anchor];
  const Wave* far = near;
  const double rest = round_trip_ - near->lag;
  if (origin == Origin::fault) {
    start_from(anchor, buses.local, almost_always * found_);
    far = expect(rest, round_trip_timing_, -buses.far, often * found_);
  } else {
    start_from(anchor, -buses.far, often * found_);
    near = expect(rest, round_trip_timing_, buses.local, almost_always * found_);
  }
  const double lag = near != nullptr ? near->lag : rest;
  const double far_lag = far != nullptr ? far->lag : rest;
  const double second = often * chance_to_find(repeat_size * waves_[anchor].signal_to_noise);
  if (near != nullptr) expect_repeats(*near, 1);
  if (near != nullptr && behind_lag_) expect(lag + *behind_lag_, 2 * timing_, 0, second);
  if (far != nullptr) expect_repeats(*far, -1);
  // A wave that passes the fault twice is weaker than the far bus's echo, which passes it once.
  expect(lag + far_lag, near != nullptr && far != nullptr ? 2 * timing_ : round_trip_timing_, 0,
         far != nullptr || !train_->shows(far_lag) ? second : exception);
  // The ground mode cannot lag by more than its lowest speed allows.
  if (2 * train_->ground_lag.value_or(0) > (highest_speed_ratio - 1) * lag + 2 * train_->width)
    likelihood_ *= exception;
  penalise_early_waves(std::min(lag, far_lag), waves_[anchor]);
  return place(near, far);
}

// The wave bounces between a bus and a fault on the next line. This line is then healthy, so the
// first wave returns after a whole round trip, and no wave comes from the far bus sooner.
EchoCandidate Scorer::on_next_line(std::optional<std::size_t> anchor, const Buses& buses) {
  const double sign = buses.local * buses.far;
  if (!anchor) {
    likelihood_ *= 1 - often;
    expect(round_trip_, round_trip_timing_, sign, almost_always * found_);
    return {0, 0, likelihood_};
  }
  const Wave& wave = waves_[*anchor];
  start_from(*anchor, buses.far, almost_always * found_);
  const Wave* const whole = expect(round_trip_, round_trip_timing_, sign,
                                   almost_always * chance_to_find(often * wave.signal_to_noise));
  expect_repeats(wave, 1);
  const double second = often * chance_to_find(repeat_size * wave.signal_to_noise);
  if (whole != nullptr) expect(whole->lag + wave.lag, 2 * timing_, 0, second);
  if (whole != nullptr && behind_lag_) expect(whole->lag + *behind_lag_, 2 * timing_, 0, second);
  penalise_early_waves(std::min(wave.lag, round_trip_), wave);
  return {0, 0, likelihood_};
}

// With both echoes, their sum and the line's length give a second value of the speed.
EchoCandidate Scorer::place(const Wave* near, const Wave* far) const {
  const double length = line_->length;
  const Wave& echo = near != nullptr ? *near : *far;
  // An echo that is much weaker than other waves may be what is left of two that overlap.
  const bool is_weak = std::ranges::any_of(waves_, [&echo](const Wave& other) {
    return std::abs(echo.size) < threshold::remainder * std::abs(other.size);
  });
  const double timing = speed_.value * timing_ * (is_weak || train_->rings ? 2 : 1);
  const double of_speed = speed_.relative_uncertainty;
  const double path = speed_.value * echo.lag / 2;
  EchoCandidate found{
      near != nullptr ? path : length - path,
      std::hypot(timing, of_speed * path, near != nullptr ? 0 : line_->tolerances.length * length),
      likelihood_, static_cast<int>(std::ranges::count(used_, true))};
  if (near == nullptr || far == nullptr) return found;
  const double of_length = std::hypot(line_->tolerances.length, 2 * timing / length);
  const double measured = length * near->lag / (near->lag + far->lag);
  const double share = std::pow(of_speed / std::hypot(of_speed, of_length), 2);
  found.distance = std::lerp(path, measured, share);
  found.uncertainty = std::hypot(std::hypot(timing, std::sqrt(share) * of_length * path),
                                 speed_.sag_uncertainty(path, length), (measured - path) / 3);
  return found;
}

}  // namespace

void EchoScores::set_candidates(std::vector<EchoCandidate> found, double resolution) {
  std::ranges::sort(found, std::greater{}, &EchoCandidate::likelihood);
  for (const EchoCandidate& candidate : found) {
    const auto is_same = [&](const EchoCandidate& place) {
      return std::abs(place.distance - candidate.distance) <
             resolution + candidate.uncertainty + place.uncertainty;
    };
    const auto same = std::ranges::find_if(candidates, is_same);
    if (same == candidates.end()) {
      candidates.push_back(candidate);
    } else if (candidate.likelihood > (1 - threshold::confidence) * same->likelihood) {
      // Either of two waves that are close together may be the echo.
      same->uncertainty =
          std::max(same->uncertainty, std::abs(same->distance - candidate.distance));
    }
  }
}

Belief EchoScores::belief() const {
  Belief found{{}, next_line};
  double total = next_line + no_echo;
  for (const EchoCandidate& candidate : candidates) {
    total += candidate.likelihood;
    if (candidate.likelihood > threshold::rare_failure * total)
      found.places.push_back({candidate.distance, candidate.uncertainty, candidate.likelihood});
  }
  found.weaken(1 - 1 / total);
  return found;
}

EchoScores score_echoes(const EchoTrain& train, const LineData& line, double low_impedance_chance) {
  return Scorer(train, line, low_impedance_chance).scores();
}

}  // namespace bewley
