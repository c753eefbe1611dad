#include "atp/cards/settings.hpp"

#include <algorithm>
#include <numbers>

#include "atp/text/sections.hpp"
#include "records/base/limits.hpp"
#include "records/base/strings.hpp"

namespace bewley::deck {
namespace {

// These requests affect only ATP's listing, table sizes and iteration.
bool is_ignored_request(const Card& card) {
  return card.says_any({"PRINTED NUMBER WIDTH",
                        "PNW",
                        "PEAK VOLTAGE MONITOR",
                        "PARTIAL TABLE DUMPING",
                        "CUSTOM PLOT FILE",
                        "RENUMBER",
                        "ZINC OXIDE",
                        "ZO,",
                        "CHANGE PRINTOUT FREQUENCY",
                        "BEGIN PEAK VALUE SEARCH",
                        "ABSOLUTE TACS DIMENSIONS",
                        "RELATIVE TACS DIMENSIONS",
                        "ABSOLUTE U.M. DIMENSIONS",
                        "NEW LIST SIZES",
                        "DIAGNOSTIC",
                        "DISK PLOT DATA",
                        "TACS WARN LIMIT",
                        "PRINTER LINES PER INCH",
                        "PLOTTER PAPER HEIGHT",
                        "OMIT BASE CASE"});
}

// Returns true if the request allows an even IPLOT.
bool read_request(const Card& card, Settings& settings, Findings& findings) {
  if (card.says("POWER FREQUENCY")) {
    settings.power_frequency = card.positive({16, 40, "the power frequency", 2});
  } else if (card.says("ALLOW EVEN PLOT FREQUENCY")) {
    return true;
  } else if (card.says("CHANGE PLOT FREQUENCY")) {
    findings.note(card, "this is passed over, and the samples stay evenly spaced");
  } else if (card.says("POCKET CALCULATOR")) {
    findings.unsupported(card, "POCKET CALCULATOR", "whose loop a study's sweep replaces");
  } else if (!is_ignored_request(card)) {
    const std::string_view words = card.text(1, 32);
    findings.unsupported(card,
                         "the request " + std::string(trim(words.substr(0, words.find(',')))));
  }
  return false;
}

void read_times(const Card& card, Settings& settings, Findings& findings) {
  constexpr Columns step{1, 8, "the time step", 1};
  constexpr Columns end{9, 16, "the end time", 2};
  settings.end = card.number(end);
  settings.step = settings.end > 0 ? card.positive(step) : card.number(step);
  if (settings.end > limits::steps * settings.step && settings.end > 0)
    card.refuse(end, "that is over 1e10 steps");
  settings.units = {card.number({17, 24, "XOPT", 3}), card.number({25, 32, "COPT", 4})};
  if (settings.units.reactance_frequency < 0 || settings.units.susceptance_frequency < 0)
    card.refuse({17, 32, "XOPT or COPT"}, "neither may be negative");
  // ATP ignores a negative TSTART.
  if (card.number({49, 56, "TSTART", 7}) > 0)
    findings.unsupported(card, "TSTART", "a start after 0");
}

}  // namespace

double Units::inductance(double typed) const {
  return reactance_frequency == 0 ? typed / 1e3
                                  : typed / (2 * std::numbers::pi * reactance_frequency);
}

double Units::capacitance(double typed) const {
  return typed / 1e6 /
         (susceptance_frequency == 0 ? 1 : 2 * std::numbers::pi * susceptance_frequency);
}

Settings read_settings(std::span<const Card> head, Findings& findings) {
  Settings settings;
  bool allows_even = false;
  std::vector<const Card*> data;
  for (std::size_t k = 0; k < head.size(); ++k) {
    if (head[k].text().starts_with('$')) continue;
    if (!data.empty() || !is_request(head[k])) {
      data.push_back(&head[k]);
    } else {
      allows_even = read_request(head[k], settings, findings) || allows_even;
      if (has_continuation_card(head[k])) ++k;
    }
  }
  if (data.size() < 2) return settings;
  read_times(*data[0], settings, findings);
  constexpr int most = 99'999'999;
  settings.plot_interval = std::max(1, data[1]->integer({9, 16, "IPLOT", 2}, -1, most));
  // ATP makes IPLOT odd, so that a numerical oscillation from step to step remains visible.
  if (settings.plot_interval % 2 == 0 && !allows_even) ++settings.plot_interval;
  constexpr int most_shots = 1'000'000;
  settings.shots = data[1]->integer(shots_field, -most_shots, most_shots);
  if (settings.shots == 0) return settings;
  if (data.size() < 3) data[1]->refuse(shots_field, "the card of statistics data is missing");
  settings.offset_rule = data[2]->integer({9, 16, "ITEST", 2}, 0, 3);
  settings.is_uniform = data[2]->integer({17, 24, "IDIST", 3}, 0, 1) == 1;
  return settings;
}

}  // namespace bewley::deck
