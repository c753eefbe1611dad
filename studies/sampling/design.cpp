#include "studies/sampling/design.hpp"

#include <boost/random/sobol.hpp>

#include "records/base/random.hpp"
#include "simulation/readers/recorder_reader.hpp"

namespace bewley {
namespace {

constexpr std::int64_t most_samples = 1'000'000'000;

// Owen's scrambling: each bit is flipped or not by the bits before it. That keeps every stratum
// filled, and makes each point uniform.
double scrambled(std::uint32_t point, std::uint64_t seed) {
  std::uint64_t path = 1;
  std::uint64_t bits = 0;
  for (int bit = 31; bit >= 0; --bit) {
    const std::uint64_t digit = point >> bit & 1U;
    bits = bits << 1U | (digit ^ (derive_seed(seed, path) & 1U));
    path = path << 1U | digit;
  }
  return share_of(bits << 32U | derive_seed(seed, path) >> 32U);
}

}  // namespace

Design::Design(const Field& study, const std::vector<std::string>& factors)
    : factors_(factors.size()), seed_(read_seed(study)) {
  if (const auto samples = study.find("samples"))
    samples_ = static_cast<std::size_t>(samples->integer(1, most_samples));
  if (const auto sensitivity = study.find("sensitivity")) read_sensitivity(*sensitivity);
  if (scheme_ != Scheme::plain && samples_ < 2)
    study["samples"].refuse("sensitivity indices need at least 2");
  for (const std::string& key : factors) seeds_.push_back(derive_seed(seed_, key));
  for (std::size_t k = 0; k < factors_ && scheme_ == Scheme::sobol; ++k)
    seeds_.push_back(derive_seed(seed_, factors[k] + " again"));
  read_points(study);
}

void Design::read_sensitivity(const Field& field) {
  const bool has_settings = field.entry().kind == Entry::Kind::map;
  if (has_settings) field.allow({"method", "of", "missing", "levels"});
  scheme_ = (has_settings ? field["method"] : field)
                .choice<Scheme>({{"sobol", Scheme::sobol}, {"morris", Scheme::morris}});
  if (factors_ == 0) field.lacks("a swept key with a distribution, such as {uniform: [a, b]}");
  if (const auto levels = has_settings ? field.find("levels") : std::nullopt) {
    if (scheme_ != Scheme::morris) levels->refuse("only morris has levels");
    levels_ = static_cast<std::size_t>(levels->integer(2, 1000));
    if (levels_ % 2 != 0) levels->refuse("it must be even");
  }
}

void Design::read_points(const Field& study) {
  if (scheme_ == Scheme::sobol) points_ = Points::sobol;
  if (const auto sampling = study.find("sampling")) {
    points_ = sampling->choice<Points>({{"random", Points::random},
                                        {"latin-hypercube", Points::latin_hypercube},
                                        {"sobol", Points::sobol}});
    if (factors_ == 0) sampling->refuse("no swept key has a distribution to draw from");
  }
  if (points_ != Points::sobol) return;
  if (seeds_.size() > boost::random::default_sobol_table::max_dimension)
    study["sweep"].lacks("fewer distributions for a Sobol sequence");
  // Boost's engine counts in Gray code and leaves out the origin, so its points at these positions
  // are the direction numbers.
  boost::random::sobol_engine<std::uint32_t, 32> engine(seeds_.size());
  directions_.resize(seeds_.size());
  for (unsigned bit = 0; samples_ >> bit != 0; ++bit) {
    engine.seed((2U << bit) - 2);
    for (Directions& directions : directions_) directions.at(bit) = engine();
  }
}

std::size_t Design::runs() const {
  if (scheme_ == Scheme::plain) return 1;
  return factors_ + (scheme_ == Scheme::sobol ? 2 : 1);
}

double Design::coordinate(std::size_t dimension, std::size_t sample) const {
  const std::uint64_t seed = seeds_[dimension];
  if (points_ == Points::sobol) {
    std::uint32_t point = 0;
    for (unsigned bit = 0; sample >> bit != 0; ++bit)
      point ^= (sample >> bit & 1U) != 0 ? directions_[dimension].at(bit) : 0;
    return scrambled(point, seed);
  }
  const double share = share_of(derive_seed(seed, sample));
  if (points_ == Points::random) return share;
  const auto stratum = static_cast<double>(shuffled(sample, samples_, derive_seed(seed, "strata")));
  return std::min((stratum + share) / static_cast<double>(samples_), share_of(~std::uint64_t{0}));
}

std::size_t Design::morris_level(std::size_t factor, std::size_t sample) const {
  return static_cast<std::size_t>(coordinate(factor, sample) * static_cast<double>(levels_));
}

Design::Move Design::morris_move(std::size_t factor, std::size_t sample) const {
  return {shuffled(factor, factors_, derive_seed(derive_seed(seed_, "order"), sample)),
          morris_level(factor, sample) < levels_ / 2 ? 0.5 : -0.5};
}

double Design::share(std::size_t factor, std::size_t draw) const {
  const std::size_t sample = draw / runs();
  const std::size_t run = draw % runs();
  if (scheme_ != Scheme::morris)
    return coordinate(run == 1 || run == factor + 2 ? factors_ + factor : factor, sample);
  // The levels are the middles of equal strata, because a normal distribution has no ends.
  const bool has_moved = run > morris_move(factor, sample).run;
  const std::size_t level =
      (morris_level(factor, sample) + (has_moved ? levels_ / 2 : 0)) % levels_;
  return (static_cast<double>(level) + 0.5) / static_cast<double>(levels_);
}

std::size_t Design::noise_draw(std::size_t draw) const {
  const std::size_t run = draw % runs();
  return scheme_ == Scheme::sobol && run == 1 ? draw : draw - run;
}

}  // namespace bewley
