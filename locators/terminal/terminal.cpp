#include "locators/terminal/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "locators/terminal/defects.hpp"
#include "records/base/array_operations.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

// The largest change over one cycle of 50 or 60 Hz, whichever gives less. In a record shorter than
// two cycles, the change is measured from the first sample.
double disturbance_of(const PhaseSamples& phases, const std::vector<double>& time) {
  double least = std::numeric_limits<double>::infinity();
  for (const double period : {1 / 50.0, 1 / 60.0}) {
    const bool is_short = time.back() - time[0] < 2 * period;
    double most = 0;
    std::size_t earlier = 0;
    for (std::size_t k = 0; k < time.size(); ++k) {
      if (!is_short && time[k] - period < time[0]) continue;
      while (!is_short && time[earlier + 1] <= time[k] - period) ++earlier;
      for (const std::vector<double>& phase : phases)
        most = std::max(most, std::abs(phase[k] - phase[earlier]));
    }
    least = std::min(least, most);
  }
  return least;
}

}  // namespace

Terminal::Terminal(const Record& record, const ChannelChoice& choice, bool is_single_phase)
    : record_(&record), interval_(record.sampling_interval()), sets_(find_channel_sets(record)) {
  if (!is_single_phase)
    std::erase_if(sets_, [](const ChannelSet& set) { return set.phases.size() == 1; });
  for (const Measurand measurand : {Measurand::voltage, Measurand::current}) {
    const std::optional<std::string>& names =
        measurand == Measurand::voltage ? choice.voltages : choice.currents;
    if (!names) continue;
    std::erase_if(sets_, [measurand](const ChannelSet& set) { return set.measurand == measurand; });
    if (!equal_ignoring_case(*names, "none"))
      sets_.push_back(name_channel_set(record, measurand, *names));
  }
  if (choice.other_circuit && !choice.currents) {
    const ChannelSet other = name_channel_set(record, Measurand::current, *choice.other_circuit);
    std::erase_if(sets_, [&other](const ChannelSet& set) {
      return set.phases[0][0].channel == other.phases[0][0].channel;
    });
  }
  if (const auto station = keep_first_station(record, sets_)) {
    note(fmt::format("{} are used, with the currents at those nodes; --voltages chooses others",
                     station->label(record)));
  }
  mark_qualified_sets(record, sets_);
}

Terminal Terminal::of_any_line(const Record& record) {
  Terminal terminal(record, {}, false);
  return terminal.sets_.empty() ? Terminal(record, {}, true) : terminal;
}

std::vector<ChannelSet> Terminal::sets(Measurand measurand) const {
  std::vector<ChannelSet> found = sets_;
  std::erase_if(found, [measurand](const ChannelSet& set) { return set.measurand != measurand; });
  return found;
}

void Terminal::use(const ChannelSet& set) {
  std::erase_if(sets_,
                [&set](const ChannelSet& other) { return other.measurand == set.measurand; });
  sets_.push_back(set);
  sets_.back().is_qualified = false;
  chosen_.at(static_cast<std::size_t>(set.measurand)).reset();
  ++revision_;
}

void Terminal::rewire(Measurand measurand, const PhaseConnection& wiring) {
  const ChannelSet recorded = sets_[chosen(measurand).value().set];
  ChannelSet set = recorded;
  for (std::size_t k = 0; k < 3; ++k) {
    set.phases[k] = recorded.phases[wiring.sources.at(k)];
    for (ChannelSet::Term& term : set.phases[k]) term.sign *= wiring.signs.at(k);
  }
  use(set);
}

void Terminal::note(const std::string& finding) {
  if (std::ranges::count(findings_, finding) == 0) findings_.push_back(finding);
}

std::vector<std::string> Terminal::findings() const {
  std::vector<std::string> all;
  for (const std::vector<std::string>& of_set : set_findings_)
    all.insert(all.end(), of_set.begin(), of_set.end());
  all.insert(all.end(), findings_.begin(), findings_.end());
  return all;
}

std::optional<Terminal::PreparedSet>& Terminal::chosen(Measurand measurand) {
  auto& known = chosen_.at(static_cast<std::size_t>(measurand));
  if (!known) known = choose(measurand);
  return *known;
}

const Signals* Terminal::signals(Measurand measurand) {
  const std::optional<PreparedSet>& prepared = chosen(measurand);
  return prepared ? &prepared->signals : nullptr;
}

const Signals* Terminal::three_phases(Measurand measurand) {
  const Signals* const found = signals(measurand);
  return found != nullptr && found->skews.size() == 3 ? found : nullptr;
}

const PhaseSamples& Terminal::phases(Measurand measurand) {
  PhaseSamples& kept = chosen(measurand).value().phases;
  if (kept.empty()) kept = take_phases(measurand);
  return kept;
}

PhaseSamples Terminal::take_phases(Measurand measurand) {
  PreparedSet& prepared = chosen(measurand).value();
  if (!prepared.phases.empty()) return std::exchange(prepared.phases, {});
  std::vector<std::string> known_findings;
  return prepare(prepared.set, known_findings).value().phases;
}

std::optional<Terminal::PreparedSet> Terminal::prepare(std::size_t number,
                                                       std::vector<std::string>& findings) const {
  const ChannelSet& set = sets_[number];
  PreparedSet prepared{number, {set.label(*record_)}};
  Signals& signals = prepared.signals;
  signals.has_units = true;
  for (const std::vector<ChannelSet::Term>& terms : set.phases) {
    std::vector<double> sum;
    std::vector<bool>& clipped = signals.clipped.emplace_back();
    for (const auto& [index, sign] : terms) {
      const Channel& channel = record_->channels[index];
      const double scale = sign * channel.to_primary();
      std::vector<double> values = channel.values;
      Extent extent = round_and_scale(values, scale);
      if (extent.has_gaps) {
        const std::size_t missing = bridge_gaps(values);
        const bool is_usable = missing * 20 <= values.size();
        findings.push_back(fmt::format("{} lacks {}, {}", channel.name, counted(missing, "sample"),
                                       is_usable ? "bridged here" : "too many to use it"));
        if (!is_usable) return std::nullopt;
        extent = extent_of(values);
      }
      if (const std::size_t spikes = remove_spikes(values, extent.peak()); spikes > 0) {
        extent = extent_of(values);
        findings.push_back(fmt::format("{} has {}, taken for a fault of the recorder", channel.name,
                                       counted(spikes, "lone spike")));
      }
      const Range range(values, extent);
      if (mark_clipped(values, range, clipped)) {
        signals.is_clipped = true;
        findings.push_back(
            fmt::format("{} is clipped at {:.4g} {}", channel.name, range.peak(), channel.unit));
      }
      const double step = std::max(range.is_square() ? 0 : range.step,
                                   range.peak() * std::numeric_limits<float>::epsilon());
      signals.least_noise = std::max(signals.least_noise, step / std::sqrt(12.0));
      signals.peak = std::max(signals.peak, range.peak());
      signals.has_units = signals.has_units && channel.unit.size() <= 1;
      if (!sum.empty()) std::ranges::transform(values, sum, values.begin(), std::plus{});
      sum = std::move(values);
    }
    prepared.phases.push_back(std::move(sum));
    signals.skews.push_back(record_->channels[terms[0].channel].skew);
  }
  return prepared;
}

std::optional<Terminal::PreparedSet> Terminal::choose(Measurand measurand) {
  // A set with a qualified name is passed over here. Only the phasors can show that it is right.
  const auto is_candidate = [measurand](const ChannelSet& set) {
    return set.measurand == measurand && !set.is_qualified;
  };
  const auto count = std::ranges::count_if(sets_, is_candidate);
  std::optional<PreparedSet> best;
  std::vector<std::string> best_findings;
  std::vector<double> sizes;
  for (std::size_t set = 0; set < sets_.size(); ++set) {
    if (!is_candidate(sets_[set]) || record_->time.empty()) continue;
    std::vector<std::string> findings;
    std::optional<PreparedSet> prepared = prepare(set, findings);
    if (!prepared) {
      note(findings.back());
      continue;
    }
    const double size = count == 1 ? 0 : disturbance_of(prepared->phases, record_->time);
    if (sizes.empty() || size > std::ranges::max(sizes)) {
      best = std::move(prepared);
      best_findings = std::move(findings);
    }
    sizes.push_back(size);
  }
  if (best && sizes.size() > 1) {
    std::ranges::sort(sizes, std::greater{});
    best_findings.insert(
        best_findings.begin(),
        fmt::format("of {} sets of {}, {} are used: {}; --{} chooses", sizes.size(),
                    measurand_name(measurand), best->signals.label,
                    sizes[1] > 0 ? fmt::format("they change {:.3g} times as much as the next",
                                               sizes[0] / sizes[1])
                                 : "only they change",
                    measurand == Measurand::voltage ? "voltages" : "currents"));
  }
  set_findings_.at(static_cast<std::size_t>(measurand)) = std::move(best_findings);
  return best;
}

}  // namespace bewley
