#include "atp/cards/shots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <numbers>

#include "records/base/random.hpp"

namespace bewley::deck {
namespace {

// Turns a uniform number into standard deviations. ATP cuts the normal distribution off at 4.
double deviate(double share, bool is_uniform) {
  constexpr double cut_off = 4;
  if (is_uniform) return std::numbers::sqrt3 * (2 * share - 1);
  return std::clamp(std::numbers::sqrt2 * boost::math::erf_inv(2 * share - 1), -cut_off, cut_off);
}

std::vector<double> random_times(std::span<const VariedSwitch> switches, const Settings& settings,
                                 const Shot& shot, double frequency) {
  const std::uint64_t seed =
      derive_seed(derive_seed(shot.seed, "shot"), static_cast<std::uint64_t>(shot.number));
  const double delay = share_of(derive_seed(seed, "delay")) / frequency;
  const auto target = std::ranges::find_if(switches, &VariedSwitch::is_target);
  std::vector<double> times;
  for (const VariedSwitch& each : switches) {
    const bool is_delayed =
        settings.offset_rule == 0 || settings.offset_rule == (each.opens ? 3 : 2);
    const double centre =
        each.master ? times[*each.master] + each.time
                    : (target == switches.end() ? each : *target).time + (is_delayed ? delay : 0);
    times.push_back(
        centre + each.spread * deviate(share_of(derive_seed(seed, times.size())), each.is_uniform));
  }
  return times;
}

// The first switch changes fastest, and the target slowest.
std::vector<double> systematic_times(std::span<const VariedSwitch> switches,
                                     const Settings& settings, int shot) {
  const auto offset = [](const VariedSwitch& each, int step, bool is_centred) {
    return each.spread * (step - (is_centred ? (each.count - 1) / 2.0 : 0));
  };
  const bool is_centred = settings.offset_rule == 0;
  const auto target = std::ranges::find_if(switches, &VariedSwitch::is_target);
  std::optional<double> centre;
  if (target != switches.end())
    centre = target->time +
             offset(*target, (shot - 1) / std::max(1, -settings.shots / target->count), is_centred);
  std::vector<double> times;
  int rest = shot - 1;
  for (const VariedSwitch& each : switches) {
    if (each.master || each.is_target) {
      times.push_back(each.master ? times[*each.master] + each.time : centre.value_or(0));
      continue;
    }
    times.push_back(centre.value_or(each.time) +
                    offset(each, rest % each.count, is_centred || centre));
    rest /= each.count;
  }
  return times;
}

}  // namespace

void time_switches(Circuit& circuit, std::span<const VariedSwitch> switches,
                   const Settings& settings, const Shot& shot, double frequency) {
  if (switches.empty()) return;
  double combinations = 1;
  for (const VariedSwitch& each : switches) combinations *= each.count;
  if (settings.shots < 0 && combinations != -settings.shots) {
    circuit.refuse(circuit.switches[switches[0].index].part,
                   fmt::format("and the other systematic switches have {} combinations of times, "
                               "but NENERG is {}",
                               combinations, settings.shots));
  }
  std::vector<double> times;
  if (shot.number != 0) {
    times = settings.shots > 0 ? random_times(switches, settings, shot, frequency)
                               : systematic_times(switches, settings, shot.number);
  }
  for (std::size_t k = 0; k < switches.size(); ++k) {
    const VariedSwitch& each = switches[k];
    if (shot.number == 0) times.push_back(each.time + (each.master ? times[*each.master] : 0));
    Switch& contact = circuit.switches[each.index];
    if (settings.shots < 0) contact.current_margin = 0;  // Its field holds the number of times.
    contact.operations = {
        {each.opens ? Operation::Action::open_at_current_zero : Operation::Action::close,
         {std::max(0.0, times[k])}}};
  }
}

}  // namespace bewley::deck
