#include "locators/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <set>

#include "locators/observation/observation.hpp"
#include "locators/signal/dwt.hpp"
#include "locators/waves/clocks.hpp"
#include "locators/waves/wave_list.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

using Type = FeatureKind::Type;
using Values = std::vector<double>;

constexpr double not_shown = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t listed_echoes = 3;
constexpr std::array<std::string_view, 2> end_names{"local", "remote"};
constexpr std::array<std::string_view, 3> mode_names{"_alpha", "_beta", "_ground"};
constexpr std::array phasor_figures{"before_rms", "before_real", "before_imag",
                                    "during_rms", "during_real", "during_imag"};

std::vector<Measurand> measurands_of(const FeatureKind& kind) {
  if (kind.signal) return {*kind.signal};
  return {Measurand::voltage, Measurand::current};
}

// What follows "local.v" in the names of one measurand's values, in the order of those values.
std::vector<std::string> endings_of(const FeatureKind& kind) {
  std::vector<std::string> endings;
  for (std::size_t k = 0; k < 3 && kind.type != Type::arrivals; ++k) {
    if (kind.type == Type::rms) {
      for (const char* const figure : {"rms", "peak"})
        endings.push_back(fmt::format("{}.{}", "abc"[k], figure));
    } else if (kind.type == Type::wavelet_energies) {
      for (int level = 1; level <= kind.levels; ++level)
        endings.push_back(fmt::format("{}.{}_d{}", mode_names.at(k), kind.wavelet_name, level));
    } else {
      const char letter = kind.type == Type::phasors ? "abc"[k] : "012"[k];
      for (const char* const figure : phasor_figures)
        endings.push_back(fmt::format("{}.{}", letter, figure));
    }
  }
  if (kind.type != Type::arrivals) return endings;
  endings = {".wave_size", ".wave_delay_s"};
  for (std::size_t echo = 1; echo <= listed_echoes; ++echo) {
    for (const char* const figure : {"lag_s", "share"})
      endings.push_back(fmt::format(".echo{}_{}", echo, figure));
  }
  return endings;
}

double energy_of(const Values& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

// Each of these functions gives no values without the signal, and may give fewer for one phase.

Values sizes_of(Terminal& terminal, Measurand measurand) {
  if (terminal.signals(measurand) == nullptr) return {};
  Values values;
  for (const Values& phase : terminal.phases(measurand)) {
    const auto [least, most] = std::ranges::minmax(phase);
    values.push_back(std::sqrt(energy_of(phase) / static_cast<double>(phase.size())));
    values.push_back(std::max(-least, most));
  }
  return values;
}

Values energies_of(Terminal& terminal, Measurand measurand, const FeatureKind& kind) {
  if (terminal.signals(measurand) == nullptr) return {};
  Modes modes = clarke_modes(terminal.phases(measurand), 0);
  if (!modes.ground.empty()) modes.aerial.push_back(std::move(modes.ground));
  Values values;
  for (const Values& mode : modes.aerial) {
    for (const Values& detail : details_of(mode, kind.wavelet, kind.levels))
      values.push_back(energy_of(detail));
  }
  return values;
}

// The phasors that the impedance methods use. Without a disturbance, the record's first and last
// cycles take their place.
std::optional<FaultPhasors> phasors_at(Observation& observation, End& end) {
  if (const FaultAnalysis& analysis = observation.analysis(end);
      analysis.has_phasors() && !analysis.phasors().empty())
    return FaultPhasors{analysis.phasors()[0].before,
                        {analysis.phasors()[0].during.voltage,
                         analysis.phasors()[0].during.current - analysis.phasors()[0].mimic}};
  const Timeline& timeline = end.timeline();
  if (timeline.states().empty()) return std::nullopt;
  const Oscillogram& signals = timeline.signals();
  const double first = signals.time().front();
  const double last = signals.time().back();
  const double cycle = std::min(1 / timeline.frequency(), last - first);
  return FaultPhasors{signals.fit(first, first + cycle, timeline.frequency(), false).state,
                      signals.fit(last - cycle, last, timeline.frequency(), false).state};
}

// Angles count from the end's own voltage before the event, so they do not depend on its clock.
// The real and imaginary parts are given in place of the angle. An angle jumps at 180 degrees, and
// is random if the phasor is nearly zero.
Values phasors_of(Observation& observation, End& end, Measurand measurand, Type type) {
  Terminal& terminal = end.phasor_terminal();
  const bool has_samples = terminal.record().phasors.empty();
  if (has_samples && terminal.signals(measurand) == nullptr) return {};
  const std::optional<FaultPhasors> phasors =
      has_samples && terminal.three_phases(measurand) == nullptr ? std::nullopt
                                                                 : phasors_at(observation, end);
  Values values(3 * phasor_figures.size(), not_shown);
  if (!phasors) return values;
  const PointState& before = phasors->before;
  const Complex reference =
      before.voltage.of[0] != 0.0 ? before.voltage.of[0] : before.current.of[0];
  const Complex turn = std::polar(1.0, -std::arg(reference));
  values.clear();
  for (std::size_t k = 0; k < 3; ++k) {
    for (const PointState& state : {before, phasors->during}) {
      const ThreePhase& phases = measurand == Measurand::voltage ? state.voltage : state.current;
      const Complex phasor = type == Type::phasors ? phases.of.at(k)
                             : k == 0              ? phases.zero()
                                                   : phases.sequence(k == 1 ? 1 : -1);
      const Complex rms = phasor * turn / std::numbers::sqrt2;
      values.insert(values.end(), {std::abs(rms), rms.real(), rms.imag()});
    }
  }
  return values;
}

// The delay is from the first wave at the local end, in any signal.
Values arrivals_of(Observation& observation, End& end, Measurand measurand) {
  WaveAnalysis& waves = end.waves();
  if (waves.terminal().signals(measurand) == nullptr) return {};
  Values values(2 + 2 * listed_echoes, not_shown);
  if (!waves.unusable_reason().empty()) return values;
  const LineData& line = observation.line();
  std::vector<ListedWave> listed =
      list_waves(waves, measurand, 2 * line.length / WaveSpeed::of(line).value);
  if (listed.empty()) return values;
  const ListedWave first = listed[0];
  values[0] = first.size;
  WaveAnalysis& near = observation.local().waves();
  const CommonClock clock =
      &near == &waves ? CommonClock{} : common_clock(near.terminal(), waves.terminal(), line);
  if (near.unusable_reason().empty() && clock.refusal.empty())
    values[1] = first.time + clock.offset - near.first_arrival().value_or(not_shown);
  listed.erase(listed.begin());
  std::ranges::stable_sort(listed, std::greater{},
                           [](const ListedWave& wave) { return std::abs(wave.size); });
  listed.resize(std::min(listed.size(), listed_echoes));
  std::ranges::sort(listed, {}, &ListedWave::time);
  for (std::size_t k = 0; k < listed.size(); ++k) {
    values[2 + 2 * k] = listed[k].time - first.time;
    values[3 + 2 * k] = listed[k].size / first.size;
  }
  return values;
}

Values values_of(Observation& observation, End& end, Measurand measurand, const FeatureKind& kind) {
  if (kind.type == Type::rms) return sizes_of(end.terminal(), measurand);
  if (kind.type == Type::wavelet_energies) return energies_of(end.terminal(), measurand, kind);
  if (kind.type == Type::arrivals) return arrivals_of(observation, end, measurand);
  return phasors_of(observation, end, measurand, kind.type);
}

FeatureKind read_kind(const Field& field) {
  const bool has_settings = field.entry().kind == Entry::Kind::map;
  if (has_settings) field.allow({"kind", "signal", "wavelet", "levels"});
  FeatureKind kind{(has_settings ? field["kind"] : field)
                       .choice<Type>({{"rms", Type::rms},
                                      {"phasors", Type::phasors},
                                      {"sequences", Type::sequences},
                                      {"wavelet-energies", Type::wavelet_energies},
                                      {"arrivals", Type::arrivals}})};
  if (kind.type == Type::wavelet_energies) kind.wavelet = usual_wavelet();
  if (!has_settings) return kind;
  if (kind.type != Type::wavelet_energies) field.allow({"kind", "signal"});
  kind.signal = read_signal(field);
  if (const auto name = field.find("wavelet")) {
    kind.wavelet = read_wavelet(*name);
    kind.wavelet_name = name->text();
  }
  if (const auto levels = field.find("levels"))
    kind.levels = static_cast<int>(levels->integer(1, most_detail_levels));
  return kind;
}

}  // namespace

Features::Features(const Field& field) {
  std::set<std::string> taken;
  for (const Field& item : field.items()) {
    const FeatureKind& kind = kinds_.emplace_back(read_kind(item));
    const std::vector<std::string> endings = endings_of(kind);
    counts_.push_back(endings.size());
    for (const std::string_view end : end_names) {
      for (const Measurand measurand : measurands_of(kind)) {
        for (const std::string& ending : endings) {
          names_.push_back(
              fmt::format("{}.{}{}", end, measurand == Measurand::voltage ? 'v' : 'i', ending));
          if (!taken.insert(names_.back()).second)
            item.refuse("an earlier entry gives the same features");
        }
      }
    }
  }
}

std::vector<std::optional<double>> Features::of(Observation& observation) const {
  std::vector<std::optional<double>> all;
  all.reserve(names_.size());
  for (std::size_t k = 0; k < kinds_.size(); ++k) {
    const FeatureKind& kind = kinds_[k];
    for (End* const end : {&observation.local(), observation.remote()}) {
      for (const Measurand measurand : measurands_of(kind)) {
        const Values values =
            end == nullptr ? Values{} : values_of(observation, *end, measurand, kind);
        all.insert(all.end(), values.begin(), values.end());
        all.resize(all.size() + counts_[k] - values.size());
      }
    }
  }
  return all;
}

}  // namespace bewley
