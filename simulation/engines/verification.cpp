#include "simulation/engines/verification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/tables/result_table.hpp"
#include "simulation/engines/simulation.hpp"

namespace bewley {
namespace {

constexpr double good_enough = 0.005;

struct Size {
  double rms = 0;
  double peak = 0;
  std::size_t peak_sample = 0;
};

// Of the channel, less the other if there is one.
Size size_of(const Channel& channel, const Channel* other, std::size_t first) {
  Size size;
  for (std::size_t k = first; k < channel.values.size(); ++k) {
    const double value = std::abs(channel.values[k] - (other == nullptr ? 0 : other->values[k]));
    size.rms += value * value;
    if (value > size.peak) size = {size.rms, value, k};
  }
  size.rms = std::sqrt(size.rms);
  return size;
}

// A channel that stays near zero is held to a share of its neighbours' size.
Size scale_of(const Record& record, const Channel& channel, std::size_t first) {
  constexpr double of_neighbours = 1e-3;
  Size scale{std::numeric_limits<double>::min(), std::numeric_limits<double>::min()};
  for (const Channel& other : record.channels) {
    if (other.unit != channel.unit) continue;
    const Size size = size_of(other, nullptr, first);
    const double share = &other == &channel ? 1 : of_neighbours;
    scale = {std::max(scale.rms, share * size.rms), std::max(scale.peak, share * size.peak)};
  }
  return scale;
}

// The next below it of 1, 2 or 5 times a power of ten.
double round_down(double step) {
  const double decade = std::pow(10.0, std::floor(std::log10(step) + 1e-9));
  return decade * (step >= 5 * decade ? 5 : step >= 2 * decade ? 2 : 1);
}

}  // namespace

double Verification::worst(double Difference::*figure) const {
  double most = 0;
  for (const Difference& difference : differences) most = std::max(most, difference.*figure);
  return most;
}

std::string Verification::text() const {
  ResultTable table{"differences",
                    "The nodal engine against IDA, from the first event on",
                    {{"channel", "", "channel"},
                     {"rms", "RMS difference", "%", 4},
                     {"half", "at half the step", "%", 4},
                     {"largest", "largest", "% of peak", 3},
                     {"time", "at", "ms", 4}}};
  for (const auto& [channel, rms, rms_at_half, largest, time] : differences)
    table.rows.push_back({channel, 100 * rms, 100 * rms_at_half, 100 * largest, 1e3 * time});
  const double now = worst(&Difference::rms);
  const double order = std::min(2.0, std::log2(now / worst(&Difference::rms_at_half)));
  std::string advice = fmt::format("A step of {} is {}: the engines differ by {:.2g} % RMS.",
                                   format_quantity(step, Dimension::time),
                                   now <= good_enough ? "fine" : "too long", 100 * now);
  if (!has_event) advice += " No event falls within the run, so this says nothing of one.";
  if (now <= good_enough) return table.render() + advice + '\n';
  constexpr double least_order = 0.3;
  advice +=
      order < least_order
          ? " Halving it hardly helps yet, so try a tenth."
          : fmt::format(" For {:g} %, try {}.", 100 * good_enough,
                        format_quantity(round_down(step * std::pow(good_enough / now, 1 / order)),
                                        Dimension::time));
  if (!is_filtered)
    advice +=
        "\nNo step follows a jump exactly. A recorder's \"antialias\" shows what a real one would "
        "see of it.";
  if (is_by_atp_rules)
    advice += "\nATP's rules move switches late and leave ringing; try --stepping bewley.";
  return table.render() + advice + '\n';
}

Verification verify(Scenario scenario) {
  if (scenario.step == unstepped)
    throw InputError(
        "bewley simulate: the case asks only for phasors, so it has no step to verify");
  Verification found{scenario.step, true, scenario.stepping == Rules::atp};
  for (Recorder& recorder : scenario.recorders) {
    recorder.imperfections = {};
    found.is_filtered = found.is_filtered && recorder.sampling.antialias;
  }
  scenario.engine = Engine::ida;
  RecordCollector exact;
  const std::optional<double> event = simulate(scenario, exact).first_event;
  const double start = event.value_or(0);
  found.has_event = event.has_value();
  scenario.engine = Engine::nodal;
  const std::vector<Record> stepped = simulate(scenario);
  scenario.substeps = 2;
  const std::vector<Record> finer = simulate(scenario);
  for (std::size_t k = 0; k < stepped.size(); ++k) {
    const Record& record = exact.records()[k];
    const auto first = static_cast<std::size_t>(std::ranges::lower_bound(record.time, start) -
                                                record.time.begin());
    for (std::size_t n = 0; n < record.channels.size(); ++n) {
      const Channel& channel = record.channels[n];
      const Size scale = scale_of(record, channel, first);
      const Size off = size_of(channel, &stepped[k].channels[n], first);
      found.differences.push_back({record.name + '.' + channel.name, off.rms / scale.rms,
                                   size_of(channel, &finer[k].channels[n], first).rms / scale.rms,
                                   off.peak / scale.peak, record.time[off.peak_sample]});
    }
  }
  return found;
}

}  // namespace bewley
