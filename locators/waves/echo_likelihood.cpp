#include "locators/waves/echo_likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Wave = EchoTrain::Wave;

// The probabilities that a predicted wave is there.
constexpr double almost_always = 0.97;
constexpr double often = 0.6;
/// The size of a weak echo relative to the first wave, and of a repeat relative to its echo.
constexpr double echo_size = 0.15;
constexpr double repeat_size = 0.3;
/// The signal-to-noise ratio at which a wave is found half of the time.
constexpr double half_found = 4;
/// The probability of a wave with the wrong polarity, or of a strong one that comes too early.
constexpr double exception = 0.03;
/// The probability that the far bus is of an unusual kind: it reflects almost nothing, as with
/// exactly one other line, or it has a high impedance although the local bus has a low one.
constexpr double unusual_bus = 0.1;
constexpr std::size_t most_waves = 40;

double chance_to_find(double signal_to_noise) {
  return 1 - 1 / (1 + std::pow(signal_to_noise / half_found, 3));
}

// The wave that a hypothesis starts from. A `returned` wave came from behind the recorder first,
// and then from the fault.
enum class Origin { fault, far_bus, returned };

// A sign is 1 if that bus inverts a voltage, and 0 if it reflects almost nothing.
struct Buses {
  double local = 1;
  double far = 1;
};

// A wave that a hypothesis predicts. A `sign` between -1 and 1 is a polarity that is less certain.
struct Echo {
  double sign = 0;
  double presence = 0;  ///< The probability that it is there.
  double signal_to_noise = 0;

  [[nodiscard]] double chance() const { return presence * chance_to_find(signal_to_noise); }
};

class Scorer {
 public:
  Scorer(const EchoTrain& train, const LineData& line, const WaveSpeed& speed,
         const EchoPriors& priors);

  [[nodiscard]] EchoScores scores();

 private:
  template <class Score>
  EchoCandidate over_buses(const Score& score);
  [[nodiscard]] double noise_count(const Wave& wave) const;
  [[nodiscard]] double weight(std::size_t k, double sign) const;
  [[nodiscard]] bool is_hidden(double lag, double deviation, double signal_to_noise) const;
  const Wave* expect(double lag, double deviation, const Echo& echo);
  void start_from(std::size_t anchor, const Echo& echo);
  void expect_repeats(const Wave& echo, double sign);
  void expect_sum(const Wave* one, const Wave* other);
  void expect_ground_echoes(double lag, const Wave* near, const Wave* far, const Wave* whole);
  void expect_returns(double lag, double deviation, const Echo& echo, std::size_t first);
  const Wave* expect_round_trip(double lag, double deviation, const Echo& echo, double far);
  void penalise_other_waves(double lag, const Wave& anchor, double share = threshold::remainder);
  EchoCandidate on_line(std::size_t anchor, Origin origin, const Buses& buses);
  EchoCandidate on_next_line(std::optional<std::size_t> anchor, Origin origin, const Buses& buses);
  [[nodiscard]] EchoCandidate place(const Wave* near, const Wave* far, Origin origin) const;
  /// The probability that a wave passes the fault and is still seen.
  [[nodiscard]] double passes() const { return priors_.is_one_phase ? almost_always : often; }

  const EchoTrain* train_;
  std::vector<Wave> waves_;    ///< Those that may come from the line, the strongest first.
  std::vector<Wave> behind_;   ///< The first two strong waves from behind.
  std::vector<double> ranks_;  ///< For each wave, how many waves are at least as strong.
  double rank_sum_ = 1;
  const LineData* line_;
  WaveSpeed speed_;
  double round_trip_;
  double timing_;             ///< s: the standard deviation of a lag.
  double round_trip_timing_;  ///< The same for the round trip that the line's data give.
  EchoPriors priors_;
  double usual_;  ///< The signal-to-noise ratio of a weak echo.
  std::vector<bool> used_;
  double likelihood_ = 0;
};

double share_of_rank(const Wave& other, const Wave& wave) {
  return std::min(1.0, std::pow(other.signal_to_noise / wave.signal_to_noise, 2));
}

Scorer::Scorer(const EchoTrain& train, const LineData& line, const WaveSpeed& speed,
               const EchoPriors& priors)
    : train_(&train),
      waves_(train.waves),
      line_(&line),
      speed_(speed),
      round_trip_(2 * line.length / speed_.value),
      timing_(train.width / 2),
      round_trip_timing_(std::hypot(2 * timing_, round_trip_ * speed_.relative_uncertainty / 2,
                                    round_trip_ * line.tolerances.length / 2)),
      priors_(priors),
      usual_(echo_size / train.background) {
  std::ranges::sort(waves_, std::greater{}, &Wave::signal_to_noise);
  // If the first wave is clipped, its size says too little, but the other waves show what is seen.
  if (!waves_.empty()) usual_ = std::max(usual_, waves_[0].signal_to_noise / 2);
  // The later waves from behind are mostly repeats of the earlier ones.
  const auto strongest = std::ranges::find_if(waves_, &Wave::is_from_behind);
  for (const Wave& wave : train.waves) {
    if (wave.is_from_behind && behind_.size() < 2 &&
        2 * wave.signal_to_noise > strongest->signal_to_noise)
      behind_.push_back(wave);
  }
  std::erase_if(waves_, [](const Wave& wave) { return wave.is_from_behind; });
  waves_.resize(std::min(waves_.size(), most_waves));
  double sum = 0;
  for (const Wave& wave : waves_) {
    double count = noise_count(wave);
    for (const Wave& other : waves_) count += share_of_rank(other, wave);
    ranks_.push_back(count);
    sum += 1 / count;
  }
  rank_sum_ = std::max(1.0, sum);
}

// How many peaks of the background are as strong. It has more large ones than Gaussian noise has.
double Scorer::noise_count(const Wave& wave) const {
  constexpr double decay = 1.2;
  return train_->span / train_->width * std::exp(-decay * wave.signal_to_noise);
}

EchoScores Scorer::scores() {
  EchoScores found;
  std::vector<EchoCandidate> all;
  for (const Origin origin : {Origin::fault, Origin::far_bus, Origin::returned}) {
    if (origin == Origin::returned && behind_.empty()) continue;
    const double offset = origin == Origin::returned ? behind_[0].lag : 0;
    double next_line =
        over_buses([&](const Buses& buses) { return on_next_line({}, origin, buses); }).likelihood;
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      if (origin != Origin::returned)
        next_line += over_buses([&](const Buses& buses) {
                       return on_next_line(k, origin, buses);
                     }).likelihood;
      const double lag = waves_[k].lag - offset;
      if (lag < 0 || lag > round_trip_ + 2 * round_trip_timing_) continue;
      all.push_back(over_buses([&](const Buses& buses) { return on_line(k, origin, buses); }));
    }
    if (line_->is_alone) continue;
    found.next_line = std::max(found.next_line, next_line);
    // The next bus's echoes also reach a fault that is too near the far bus to be told from it.
    const double near_bus = 2 * round_trip_timing_ / round_trip_;
    if (origin == Origin::far_bus)
      all.push_back(
          {line_->length * (1 - near_bus / 2), line_->length * near_bus, near_bus * next_line});
  }
  // Both echoes of a fault may be hidden, or lie beyond the record's end.
  const double seen = chance_to_find(usual_);
  // Without other lines, a wave that is no echo can only be noise.
  const double by_chance =
      line_->is_alone && !waves_.empty() ? std::clamp(noise_count(waves_[0]), exception, 1.0) : 1;
  constexpr int places = 100;
  for (int k = 0; k < places; ++k) {
    const double lag = round_trip_ * (k + 0.5) / places;
    found.no_echo += (train_->shows(lag) ? 1 - almost_always * seen : 1) *
                     (train_->shows(round_trip_ - lag) ? 1 - often * seen : 1) * by_chance / places;
  }
  found.set_candidates(std::move(all), 2 * speed_.value * train_->width);
  // Near an end, the echoes run together and merge into the first wave's background.
  const double zone = std::min(train_->merging_lag() * speed_.value / 2, line_->length / 4);
  const double unseen = by_chance * zone / line_->length * (1 - often * seen) *
                        (1 - often * chance_to_find(echo_size / train_->early_background));
  found.blind_zone = zone;
  found.candidates.push_back({zone / 2, zone, unseen});
  found.candidates.push_back({line_->length - zone / 2, zone, unseen});
  return found;
}

template <class Score>
EchoCandidate Scorer::over_buses(const Score& score) {
  // Only a local bus that shows a high impedance makes such a far bus probable.
  const double far_is_low = std::lerp(0.5, 1 - unusual_bus, priors_.low_impedance);
  EchoCandidate best;
  double sum = 0;
  for (const double local : {1, -1}) {
    for (const double far : {1, 0, -1}) {
      used_.assign(waves_.size(), false);
      likelihood_ =
          (local > 0 ? priors_.low_impedance : 1 - priors_.low_impedance) *
          (far == 0 ? unusual_bus : (1 - unusual_bus) * (far > 0 ? far_is_low : 1 - far_is_low));
      const EchoCandidate one = score(Buses{local, far});
      sum += one.likelihood;
      if (one.likelihood >= best.likelihood) best = one;
    }
  }
  best.likelihood = sum;
  return best;
}

// In seconds: the mean time between chance waves that are as strong, and have this polarity. An
// echo is one of the waves that are not yet explained, and more probably a strong one.
double Scorer::weight(std::size_t k, double sign) const {
  const double polarity = 1 + (1 - 2 * exception) * std::copysign(sign, sign * waves_[k].size);
  double rank = ranks_[k];
  for (std::size_t other = 0; other < waves_.size(); ++other)
    rank -= used_[other] && other != k ? share_of_rank(waves_[other], waves_[k]) : 0;
  return polarity * train_->span / (rank * rank_sum_);
}

bool Scorer::is_hidden(double lag, double deviation, double signal_to_noise) const {
  return !train_->shows(lag - deviation) || !train_->shows(lag + deviation) ||
         std::ranges::any_of(train_->waves, [&](const Wave& wave) {
           return wave.signal_to_noise > signal_to_noise / 2 &&
                  lag > wave.lag - std::max(2 * train_->width, deviation) &&
                  lag < wave.lag + train_->shadow + deviation;
         });
}

// Multiplies the likelihood by the evidence at a predicted lag. Returns the matching wave.
const Wave* Scorer::expect(double lag, double deviation, const Echo& echo) {
  double best = 0;
  std::size_t found = 0;
  for (std::size_t k = 0; k < waves_.size(); ++k) {
    const double off = (waves_[k].lag - lag) / deviation;
    if (used_[k] || std::abs(off) > 4) continue;
    const double likelihood =
        weight(k, echo.sign) * std::exp(-off * off / 2) / (std::sqrt(full_turn) * deviation);
    if (likelihood > best) found = k;
    best = std::max(best, likelihood);
  }
  const bool may_be_missed = is_hidden(lag, deviation, echo.signal_to_noise);
  likelihood_ *=
      1 - echo.chance() * (may_be_missed ? threshold::remainder : 1) + echo.chance() * best;
  if (echo.presence * best < 1 - echo.presence) return nullptr;
  used_[found] = true;
  return &waves_[found];
}

// The fault is anywhere, so the lag of its echo is anywhere within a round trip.
void Scorer::start_from(std::size_t anchor, const Echo& echo) {
  likelihood_ *= echo.chance() * weight(anchor, echo.sign) / round_trip_;
  used_[anchor] = true;
}

// A wave that bounces between a bus and the fault returns again and again. The bus turns the lobes
// of each repeat further, so its polarity is less certain.
void Scorer::expect_repeats(const Wave& echo, double sign) {
  // The sizes are relative to the first wave, so they say nothing if it is clipped.
  const double ratio =
      std::clamp(train_->hidden.empty() ? std::abs(echo.size) : 0, repeat_size, 1.0);
  const double second = ratio * echo.signal_to_noise;
  if (expect(2 * echo.lag, 2 * timing_, {sign * often, often, second}) != nullptr)
    expect(3 * echo.lag, 3 * timing_, {0, often, ratio * second});
}

// A wave may take the paths of two echoes, one after the other.
void Scorer::expect_sum(const Wave* one, const Wave* other) {
  if (one == nullptr || other == nullptr) return;
  expect(one->lag + other->lag, 2 * timing_, {0, often, repeat_size * other->signal_to_noise});
}

// A fault to ground turns the slower ground mode into an aerial one, so each echo has a later twin.
void Scorer::expect_ground_echoes(double lag, const Wave* near, const Wave* far,
                                  const Wave* whole) {
  if (!train_->ground_lag) return;
  const double later = 2 * *train_->ground_lag;
  // The ground mode cannot lag by more than its lowest speed allows.
  if (later > (highest_speed_ratio - 1) * lag + 2 * train_->width) likelihood_ *= exception;
  for (const Wave* const echo : {near, far}) {
    if (echo == nullptr) continue;
    const double scale = echo->lag / std::max(lag, train_->width);
    const Wave* const twin = expect(echo->lag + scale * later, 2 * timing_ * std::hypot(1, scale),
                                    {0, threshold::remainder, usual_});
    for (const Wave* const other : {echo, twin, whole}) expect_sum(twin, other);
  }
}

// Each wave from behind enters the line, and returns from the first place that reflects it.
void Scorer::expect_returns(double lag, double deviation, const Echo& echo, std::size_t first) {
  for (const Wave& wave : std::span(behind_).subspan(first)) {
    expect(lag + wave.lag, deviation,
           {wave.size > 0 ? echo.sign : -echo.sign, echo.presence, wave.signal_to_noise / 2});
  }
}

// No wave of at least this share of `anchor` is expected before the lag, unless it is explained. If
// the waves' directions are unknown, it may still come from a neighbouring line.
void Scorer::penalise_other_waves(double lag, const Wave& anchor, double share) {
  for (std::size_t k = 0; k < waves_.size(); ++k) {
    const Wave& wave = waves_[k];
    if (used_[k] || wave.lag > lag - 4 * round_trip_timing_ ||
        wave.signal_to_noise < threshold::remainder * anchor.signal_to_noise ||
        std::abs(wave.size) < share * std::abs(anchor.size))
      continue;
    likelihood_ *= train_->knows_directions ? exception : std::sqrt(exception);
    return;
  }
}

// The first wave returns from the far bus after a round trip, and so does each wave from behind.
const Wave* Scorer::expect_round_trip(double lag, double deviation, const Echo& echo, double far) {
  const Wave* const whole = expect(lag, deviation, echo);
  if (echo.presence > exception) {
    expect_returns(whole != nullptr ? whole->lag : lag, whole != nullptr ? 2 * timing_ : deviation,
                   {far, echo.presence}, 0);
  }
  return whole;
}

EchoCandidate Scorer::on_line(std::size_t anchor, Origin origin, const Buses& buses) {
  const Echo from_fault{buses.local, almost_always, usual_};
  const Echo from_far_bus{-buses.far, buses.far == 0 ? exception : passes(), usual_};
  Wave start = waves_[anchor];
  const Wave* near = &start;
  const Wave* far = &start;
  if (origin == Origin::fault) {
    start_from(anchor, from_fault);
  } else if (origin == Origin::far_bus) {
    start_from(anchor, from_far_bus);
    near = expect(round_trip_ - start.lag, round_trip_timing_, from_fault);
  } else {
    start_from(anchor, {std::copysign(1, behind_[0].size), 1 - unusual_bus, usual_});
    start.lag -= behind_[0].lag;
    expect(start.lag, 2 * timing_, {buses.local, 1 - unusual_bus, usual_});
  }
  const double rest = round_trip_ - start.lag;
  if (origin != Origin::far_bus) far = expect(rest, round_trip_timing_, from_far_bus);
  const double lag = near != nullptr ? near->lag : rest;
  const double far_lag = far != nullptr ? far->lag : rest;
  expect_returns(lag, near != nullptr ? 2 * timing_ : round_trip_timing_, {1, 1 - unusual_bus},
                 origin == Origin::returned ? 1 : 0);
  if (near != nullptr) expect_repeats(*near, 1);
  if (far != nullptr) expect_repeats(*far, -1);
  // A wave that passes the fault twice is weaker than the far bus's echo, which passes it once.
  const bool may_pass = far != nullptr || is_hidden(far_lag, round_trip_timing_, usual_);
  const Wave* const whole = expect_round_trip(
      lag + far_lag, near != nullptr && far != nullptr ? 2 * timing_ : round_trip_timing_,
      {0, may_pass ? often : exception, repeat_size * start.signal_to_noise}, buses.far);
  expect_ground_echoes(lag, near, far, whole);
  // No echo is larger than the first wave.
  if (train_->knows_directions &&
      std::ranges::any_of(waves_, [](const Wave& wave) { return std::abs(wave.size) > 1; }))
    likelihood_ *= threshold::rare_failure;
  penalise_other_waves(std::min(lag, far_lag), start);
  // The waves from the lines beyond come after the far bus's echo, and only if the fault lets them
  // pass.
  if (train_->knows_directions)
    penalise_other_waves(may_pass || priors_.is_one_phase ? far_lag : train_->span, start,
                         1 - threshold::remainder);
  return place(near, far, origin);
}

// The wave bounces between a fault on the next line and either bus of that line. This line is then
// healthy, so the first wave returns after a whole round trip, and the far bus sends no wave
// sooner.
EchoCandidate Scorer::on_next_line(std::optional<std::size_t> anchor, Origin origin,
                                   const Buses& buses) {
  const bool reflects = buses.far != 0;
  const double returns = priors_.is_reflected ? almost_always : 1 - unusual_bus;
  const Echo own = origin == Origin::fault
                       ? Echo{buses.far, reflects ? almost_always : unusual_bus, usual_}
                       : Echo{0, passes() * (1 - unusual_bus), usual_};
  if (anchor) {
    start_from(*anchor, own);
    expect_repeats(waves_[*anchor], origin == Origin::fault ? 1 : -1);
    penalise_other_waves(std::min(waves_[*anchor].lag, round_trip_), waves_[*anchor]);
  } else {
    likelihood_ *= 1 - often;
    if (!waves_.empty()) penalise_other_waves(round_trip_, waves_[0]);
  }
  const Wave* const whole = expect_round_trip(
      round_trip_, round_trip_timing_,
      {buses.local * buses.far, reflects ? returns : exception, usual_}, buses.far);
  if (anchor) expect_sum(whole, &waves_[*anchor]);
  return {0, 0, likelihood_};
}

// With both echoes, their sum and the line's length give a second value of the speed.
EchoCandidate Scorer::place(const Wave* near, const Wave* far, Origin origin) const {
  const double length = line_->length;
  const Wave& echo = near != nullptr ? *near : *far;
  // An echo that is much weaker than other waves may be what is left of two that overlap.
  const bool is_weak = std::ranges::any_of(train_->waves, [&echo](const Wave& other) {
    return std::abs(echo.size) < threshold::remainder * std::abs(other.size);
  });
  // The lag of a returned wave is the difference of two lags.
  const bool is_coarse =
      is_weak || train_->rings || priors_.is_capacitive || origin == Origin::returned;
  const double timing = speed_.value * timing_ * (is_coarse ? 2 : 1);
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

EchoScores score_echoes(const EchoTrain& train, const LineData& line, const WaveSpeed& speed,
                        const EchoPriors& priors) {
  return Scorer(train, line, speed, priors).scores();
}

}  // namespace bewley
