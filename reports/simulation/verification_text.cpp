#include "reports/simulation/verification_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "reports/tables/result_table.hpp"

namespace bewley {
namespace {

constexpr double good_enough = 0.005;

// Rounds down to 1, 2 or 5 times a power of ten.
double round_down(double step) {
  const double decade = std::pow(10.0, std::floor(std::log10(step) + 1e-9));
  return decade * (step >= 5 * decade ? 5 : step >= 2 * decade ? 2 : 1);
}

}  // namespace

std::string to_text(const Verification& verification) {
  using Difference = Verification::Difference;
  const auto& [step, is_filtered, is_by_atp_rules, has_event, differences] = verification;
  ResultTable table{"differences",
                    "The nodal engine against IDA, from the first event on",
                    {{"channel", "", "channel"},
                     {"rms", "RMS difference", "%", 4},
                     {"half", "at half the step", "%", 4},
                     {"largest", "largest", "% of peak", 3},
                     {"time", "at", "ms", 4}}};
  for (const auto& [channel, rms, rms_at_half, largest, time] : differences)
    table.rows.push_back({channel, 100 * rms, 100 * rms_at_half, 100 * largest, 1e3 * time});
  const double now = verification.worst(&Difference::rms);
  const double order = std::min(2.0, std::log2(now / verification.worst(&Difference::rms_at_half)));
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

}  // namespace bewley
