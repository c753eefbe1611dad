#include "locators/observation/channel_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/one_ended_equation.hpp"
#include "locators/phasors/stretches.hpp"
#include "locators/phasors/wiring.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

// An objection's weight. A stronger kind of evidence outweighs the weaker kinds.
enum Objection : int {
  weak = 1,    // The names are of different circuits, or the pair sees no fault on the line.
  strong = 3,  // The name is qualified, the pair is no circuit, or the other end does not fit.
  fatal = 9    // The set is not a live three-phase signal.
};

struct Measured {
  ChannelSet set;
  ThreePhase before;
  ThreePhase during;
  int objections = 0;

  [[nodiscard]] ThreePhase change() const { return during - before; }
};

struct Pair {
  const Measured* voltages;
  const Measured* currents;
  int objections = 0;

  [[nodiscard]] WindowPhasors phasors() const {
    return {{{voltages->before, currents->before}, {voltages->during, currents->during}}};
  }
};

// The circuit field, or else the name without its first word, which holds the quantity and phase.
std::string circuit_of(const Record& record, const ChannelSet& set) {
  const Channel& channel = record.channels[set.phases[0][0].channel];
  const std::string name = lower_case(channel.circuit.empty() ? channel.name : channel.circuit);
  const std::size_t cut = name.find_first_of(" _-.:");
  return cut == std::string::npos ? "" : name.substr(cut);
}

class Survey {
 public:
  Survey(End& end, const LineData& line, bool has_other_end);

  std::vector<Pair> pairs;

  void take(const Pair& pair) const;

 private:
  void measure(const ChannelSet& set);
  void add_pair(const Measured& voltages, const Measured& currents, const LongLine* line);

  End* end_;
  double frequency_ = 0;
  std::array<double, 2> before_{};
  std::array<double, 2> during_{};
  std::array<std::vector<Measured>, 2> sets_;
};

Survey::Survey(End& end, const LineData& line, bool has_other_end) : end_(&end) {
  const LineState* const fault = end.first_disturbance();
  if (fault == nullptr) return;
  frequency_ = end.timeline().frequency();
  const double steady_end = end.timeline().states()[0].end - threshold::shortest_state / frequency_;
  before_ = {std::max(end.timeline().states()[0].start, steady_end - 2 / frequency_), steady_end};
  during_ =
      end.timeline().window(fault->start, std::max(fault->end, fault->start + 1 / frequency_));
  const std::vector<ChannelSet> currents = end.phasor_terminal().sets(Measurand::current);
  for (const ChannelSet& set : end.phasor_terminal().sets(Measurand::voltage)) measure(set);
  for (const ChannelSet& set : currents) measure(set);
  // At a bus with a breaker and a half, the line's current is the sum of two neighbouring sets.
  // Only the other end can confirm that, so a sum starts with an objection.
  for (std::size_t k = 1, count = sets_[1].size(); k < count && has_other_end; ++k) {
    Measured sum = sets_[1][k - 1];
    const Measured& next = sets_[1][k];
    for (std::size_t phase = 0; phase < 3; ++phase)
      std::ranges::copy(next.set.phases[phase], std::back_inserter(sum.set.phases[phase]));
    sets_[1].push_back({sum.set, sum.before + next.before, sum.during + next.during,
                        std::max(sum.objections, next.objections) + 2 * weak});
  }
  const std::optional<LongLine> long_line = LongLine::of(line, frequency_);
  for (const Measured& voltages : sets_[0]) {
    for (const Measured& each : sets_[1])
      add_pair(voltages, each, long_line ? &*long_line : nullptr);
  }
  // A relay may also record the other end's signals. They come later in the file.
  for (std::size_t k = 0; k < pairs.size() && long_line; ++k) {
    const auto is_far_end_of = [&](const Pair& earlier) {
      const PhasorInputs inputs{*long_line, earlier.phasors(), pairs[k].phasors()};
      return earlier.objections < strong && earlier.currents < pairs[k].currents &&
             size_of(earlier.voltages->change() - pairs[k].voltages->change()) >
                 threshold::mismatch * size_of(earlier.voltages->change()) &&
             ends_match(inputs) && !load_passes_through(inputs, -1);
    };
    if (std::ranges::any_of(pairs, is_far_end_of)) {
      for (Pair& pair : pairs) {
        if (pair.voltages == pairs[k].voltages || pair.currents == pairs[k].currents)
          pair.objections = std::max<int>(pair.objections, strong);
      }
    }
  }
}

void Survey::measure(const ChannelSet& set) {
  Terminal terminal(end_->phasor_terminal().record(), {}, false);
  terminal.use(set);
  if (terminal.three_phases(set.measurand) == nullptr) return;
  const bool is_voltage = set.measurand == Measurand::voltage;
  const Oscillogram signals(terminal, is_voltage, !is_voltage, frequency_);
  const PhasorFit before = signals.fit(before_[0], before_[1], frequency_, false);
  const PhasorFit during = signals.fit(during_[0], during_[1], frequency_, true);
  const auto part = is_voltage ? &PointState::voltage : &PointState::current;
  Measured measured{set, before.state.*part, during.state.*part, set.is_qualified ? strong : 0};
  // A fault that grows slowly may already unbalance a light load.
  const bool is_balanced = unbalance_of(measured.before) <
                           (is_voltage ? threshold::remainder : 1) * measured.before.balanced();
  const bool is_live =
      is_voltage ? is_balanced && size_of(measured.before) > before.voltage_fit_error &&
                       size_of(measured.before) > threshold::remainder * size_of(measured.during)
                 : size_of(measured.during) > during.current_fit_error;
  measured.objections += !is_live ? fatal : is_balanced ? 0 : weak;
  sets_.at(is_voltage ? 0 : 1).push_back(std::move(measured));
}

void Survey::add_pair(const Measured& voltages, const Measured& currents, const LongLine* line) {
  Pair& pair =
      pairs.emplace_back(Pair{&voltages, &currents, voltages.objections + currents.objections});
  const Record& record = end_->phasor_terminal().record();
  const auto is_own = [&](const Measured& each) {
    return circuit_of(record, each.set) == circuit_of(record, currents.set);
  };
  // Voltages from another circuit count against the pair. They count twice if the record also has
  // voltages from the currents' own circuit.
  if (!is_own(voltages)) pair.objections += std::ranges::any_of(sets_[0], is_own) ? 2 * weak : weak;
  if (pattern_mismatch(voltages.change(), currents.change()) > 2 * threshold::remainder)
    pair.objections += weak;
  if (line == nullptr) return;
  const PhasorInputs inputs{*line, pair.phasors()};
  const std::optional<double> distance =
      OneEndedEquation{OneEnded::takagi, kind_of(inputs.local.change())}.root_near(
          inputs, line->length / 2);
  const PointState change = inputs.local.change();
  const bool looks_behind = dot(change.voltage, change.current.aerial()).imag() > 0;
  if (looks_behind || !distance ||
      std::abs(*distance / line->length - 0.5) > 0.5 + threshold::widest_interval)
    pair.objections += weak;
}

void Survey::take(const Pair& pair) const {
  Terminal& terminal = end_->phasor_terminal();
  for (const Measured* const chosen : {pair.voltages, pair.currents}) {
    std::vector<std::string> others;
    const std::string label = chosen->set.label(terminal.record());
    for (const ChannelSet& set : terminal.sets(chosen->set.measurand)) {
      if (set.label(terminal.record()) != label) others.push_back(set.label(terminal.record()));
    }
    terminal.use(chosen->set);
    if (others.empty()) continue;
    terminal.note(fmt::format("{} fit the line best, so {} are not used; --{} chooses", label,
                              fmt::join(others, "; "), measurand_name(chosen->set.measurand)));
  }
}

bool has_choice(End& end) {
  const std::size_t voltages = end.phasor_terminal().sets(Measurand::voltage).size();
  return voltages * end.phasor_terminal().sets(Measurand::current).size() > 1;
}

// Fewer objections come first. Then a current that changes clearly more, and then the file's order.
bool is_better(int objections, const Pair& pair, int best_objections, const Pair& best) {
  if (objections != best_objections) return objections < best_objections;
  return size_of(pair.currents->change()) >
         (1 + threshold::mismatch) * size_of(best.currents->change());
}

}  // namespace

void choose_channels(End& local, End* remote, const LineData& line) {
  if (!has_choice(local) && (remote == nullptr || !has_choice(*remote))) return;
  std::array<std::optional<Survey>, 2> surveys;
  surveys[0].emplace(local, line, remote != nullptr);
  LineData reversed = line;
  reversed.reverse();
  if (remote != nullptr) surveys[1].emplace(*remote, reversed, true);
  EndPhasors any(std::max(line.recorders[0].record, line.recorders[1].record).value() + 1);
  for (const RecorderData& end : line.recorders) {
    if (end.record) any[*end.record].emplace();
  }
  std::optional<LinePhasors> whole = LinePhasors::of(line, local.timeline().frequency(), any);
  const std::vector<Pair> none;
  for (std::size_t end = 0; end < 2; ++end) {
    if (!surveys.at(end) || surveys.at(end)->pairs.empty()) continue;
    std::vector<Pair>& own = surveys.at(end)->pairs;
    const std::vector<Pair>& others =
        surveys.at(1 - end) && whole ? surveys.at(1 - end)->pairs : none;
    const Pair* best = nullptr;
    int least = 0;
    for (const Pair& pair : own) {
      int with_other = others.empty() ? 0 : 2 * fatal;
      for (const Pair& other : others) {
        whole.value().path.local = (end == 0 ? pair : other).phasors();
        whole.value().path.remote = (end == 0 ? other : pair).phasors();
        const std::optional<PhasorInputs> inputs = as_plain_line(whole.value());
        const bool fits = !inputs || (ends_match(*inputs) && load_passes_through(*inputs, 1));
        with_other = std::min(with_other, other.objections + (fits ? 0 : strong));
      }
      if (best != nullptr && !is_better(pair.objections + with_other, pair, least, *best)) continue;
      best = &pair;
      least = pair.objections + with_other;
    }
    surveys.at(end)->take(*best);
    own = {Pair(*best)};
  }
}

}  // namespace bewley
