#include "models/assembly/impulse.hpp"

#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <tuple>

#include "records/base/root.hpp"

namespace bewley {
namespace {

// To about twelve digits.
template <class Function>
double root(const Function& function, double low, double high) {
  return root_between(function, low, high, function(low), function(high), {.relative = 0x1p-39});
}

// `low` is the lower front point as a fraction of the peak, or zero for the rule `peak`.
ImpulseParameters measure(const Surge& surge, double low) {
  constexpr double high = 0.9;
  const double crest = time_of_peak(surge);
  const double peak = surge.at(crest);
  const auto crossing = [&](double share, double from, double to) {
    return root([&](double time) { return surge.at(time) - share * peak; }, from, to);
  };
  const double half = crossing(0.5, crest, crest + 2 * surge.rise + 20 * surge.decay);
  if (low == 0) return {peak, crest, half};
  const double first = crossing(low, 0, crest);
  const double front = (crossing(high, first, crest) - first) / (high - low);
  return {peak, front, half - (first - low * front)};
}

// The ratio of tail to front depends only on decay / rise, and grows with it.
Surge fit(Surge surge, const ImpulseParameters& wanted, double low) {
  surge.amplitude = 1;
  surge.rise = 1;
  const auto ratio_at = [&](double log_decay) {
    surge.decay = std::exp(log_decay);
    const ImpulseParameters found = measure(surge, low);
    return found.tail / found.front;
  };
  const bool heidler = surge.shape == Surge::Shape::heidler;
  const double least = heidler ? -std::log(surge.steepness) : 1e-3;
  constexpr double most = 20;
  const double ratio = wanted.tail / wanted.front;
  if (ratio <= ratio_at(least) || ratio >= ratio_at(most)) {
    throw QuantityError(fmt::format(
        "this shape needs a tail from {:.3g} to {:.1e} times as long as the front{}",
        ratio_at(least), ratio_at(most), heidler ? "" : "; heidler allows a shorter one"));
  }
  surge.decay = std::exp(
      root([&](double log_decay) { return std::log(ratio_at(log_decay) / ratio); }, least, most));
  const ImpulseParameters found = measure(surge, low);
  surge.amplitude = wanted.peak / found.peak;
  surge.rise = wanted.front / found.front;
  surge.decay *= surge.rise;
  return surge;
}

}  // namespace

double time_of_peak(const Surge& surge) {
  if (surge.shape == Surge::Shape::double_exponential) {
    return std::log(surge.decay / surge.rise) / (1 / surge.rise - 1 / surge.decay);
  }
  // The derivative is zero where t (1 + (t / rise)^steepness) = steepness decay.
  const double product = surge.steepness * surge.decay;
  const double upper_bound =
      2 * surge.rise * std::pow(product / surge.rise, 1 / (surge.steepness + 1));
  return root(
      [&](double time) {
        return time * (1 + std::pow(time / surge.rise, surge.steepness)) - product;
      },
      0, upper_bound);
}

// The last fit is cached: a sweep repeats the same impulse, and a fit costs more than a short run.
Surge fit_surge(const Surge& form, const ImpulseParameters& wanted, double low) {
  const std::tuple request(form.shape, form.steepness, wanted.peak, wanted.front, wanted.tail, low);
  thread_local std::optional<std::pair<std::decay_t<decltype(request)>, Surge>> last;
  if (!last || last->first != request) last.emplace(request, fit(form, wanted, low));
  return last->second;
}

Impulse Impulse::read(const Field& field) {
  Impulse impulse;
  const Field peak = field["peak"];
  const bool is_voltage = peak.quantity().dimension == Dimension::voltage;
  impulse.kind = is_voltage ? Source::Kind::voltage : Source::Kind::current;
  impulse.surge.amplitude =
      peak.real(is_voltage ? Dimension::voltage : Dimension::current, Sign::any);
  impulse.surge.shape = Surge::Shape::heidler;
  if (const auto shape = field.find("shape")) {
    impulse.surge.shape =
        shape->choice<Surge::Shape>({{"heidler", Surge::Shape::heidler},
                                     {"double-exponential", Surge::Shape::double_exponential},
                                     {"step", Surge::Shape::step}});
  }
  if (impulse.surge.shape == Surge::Shape::step) return impulse;

  constexpr double default_steepness = 10;
  constexpr double max_steepness = 30;
  impulse.surge.steepness =
      field.find_real("steepness", Dimension::none, Sign::positive).value_or(default_steepness);
  if (impulse.surge.steepness < 1 || impulse.surge.steepness > max_steepness) {
    field["steepness"].refuse(fmt::format("it must be from 1 to {}", max_steepness));
  }
  const auto rule = field.find("front_rule");
  const double low =
      rule ? rule->choice<double>({{"30-90", 0.3}, {"10-90", 0.1}, {"peak", 0}}) : 0.3;
  impulse.front = field["front"].real(Dimension::time, Sign::positive);
  const Field tail = field["tail"];
  const double half_time = tail.real(Dimension::time, Sign::positive);
  try {
    impulse.surge =
        fit_surge(impulse.surge, {impulse.surge.amplitude, impulse.front, half_time}, low);
  } catch (const QuantityError& error) {
    tail.refuse(error.what());
  }
  return impulse;
}

void Impulse::add(Assembly& assembly, PartIndex part, Node node, const Instant& start) const {
  if (front > 0 && front < assembly.step) {
    assembly.note(part, fmt::format("has a front of {}, which a step of {} cannot show",
                                    format_quantity(front, Dimension::time),
                                    format_quantity(assembly.step, Dimension::time)));
  }
  assembly.circuit.sources.push_back(
      {part, kind == Source::Kind::voltage ? between(node, ground) : between(ground, node), kind,
       Pulse{surge, start}});
}

}  // namespace bewley
