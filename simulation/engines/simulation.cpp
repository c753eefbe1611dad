#include "simulation/engines/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/assembly/connectivity.hpp"
#include "records/base/random.hpp"
#include "simulation/protection/tripping_relays.hpp"
#include "simulation/recording/imperfections.hpp"
#include "solver/transient/driver.hpp"

namespace bewley {
namespace {

// A switch is known by its part, and by the phase of its first node, whose name ends as in "A.b".
std::string describe(const Event& event, const Circuit& circuit) {
  const std::string time = fmt::format("{:.6f} ms", event.time * 1e3);
  if (event.kind == Event::Kind::started) {
    return fmt::format("{}  {} starts", time,
                       circuit.parts[circuit.sources[event.index].part].name);
  }
  if (event.is_of_flag()) {
    const Controls::Flag& flag = circuit.controls.flags[event.index];
    return fmt::format("{}  {}.{} {}", time, circuit.parts[flag.part].name, flag.name,
                       event.kind == Event::Kind::picked_up ? "picks up" : "drops off");
  }
  const Switch& contact = circuit.switches[event.index];
  const std::string node = contact.port.empty() ? "" : circuit.nodes[contact.port[0].index];
  const std::string_view phase = node.size() > 2 && node[node.size() - 2] == '.'
                                     ? std::string_view(node).substr(node.size() - 1)
                                     : "";
  return fmt::format("{}  {} {}{}{}", time, circuit.parts[contact.part].name,
                     event.kind == Event::Kind::closed ? "closes" : "opens",
                     phase.empty() ? "" : " on phase ", phase);
}

void refuse_overflow(std::span<const double> samples, const Reference& bus) {
  if (std::isfinite(samples.back())) return;  // An overflow lasts to the last sample.
  bus.refuse("the values there overflow; check the sizes of the sources");
}

}  // namespace

std::string describe_fit(const std::string& line, const FitSummary& fit) {
  std::string text =
      fmt::format("{} is fitted to {:.2g} % by up to {} poles a mode, and is passive", line,
                  100 * fit.error, fit.poles);
  if (fit.added_capacitance > 0) {
    text +=
        fmt::format(" with a dielectric loss that adds up to {:.2g} % to a stretch's capacitance",
                    100 * fit.added_capacitance);
  }
  if (fit.leak == 0) return text;
  return fmt::format("{} {} {:.2g} uS at a mode's end", text,
                     fit.added_capacitance > 0 ? "and" : "with", 1e6 * fit.leak);
}

Simulation::Simulation(const Scenario& scenario, ModelCache* cache)
    : assembly_(assemble(scenario.network, scenario.events, scenario.run.step)),
      settings_(scenario.run),
      first_component_(scenario.network.first_component()),
      timer_(scenario),
      // A recorder's filter joins the samples by straight lines, so IDA's samples are closer.
      interval_(settings_.step / (is_by_ida() ? 8 : settings_.substeps)),
      cache_(cache != nullptr ? cache : &own_cache_) {
  assembly_.step = settings_.step / settings_.substeps;
  add_tripping_relays(scenario, assembly_);
}

// All recorders of a case take the same share of their jitter, so that their windows stay aligned.
std::optional<double> Simulation::Attached::lead() const {
  const std::optional<EventWindow>& window = recorder.event_window;
  if (!window) return std::nullopt;
  return window->before + window->jitter * share_of(derive_seed(seed, "jitter"));
}

bool Simulation::Attached::has_samples_of(const Attached& other) const {
  const auto event_of = [](const Recorder& each) {
    return each.event_window && each.event_window->event ? each.event_window->event->name : "";
  };
  return !streams && wiring.probes == other.wiring.probes &&
         wiring.is_power == other.wiring.is_power && recorder.sampling == other.recorder.sampling &&
         lead() == other.lead() && event_of(recorder) == event_of(other.recorder);
}

std::size_t Simulation::attach(const Recorder& recorder, std::uint64_t seed) {
  Attached added{recorder, wire(recorder, assembly_), seed, samplers_.size()};
  const auto twin = std::ranges::find_if(
      attached_, [&added](const Attached& other) { return other.has_samples_of(added); });
  if (twin == attached_.end()) {
    samplers_.emplace_back(added.wiring, recorder.sampling, interval_);
    sample_bytes_ += added.wiring.channels.size() * recorder.sampling.grid.count * sizeof(double);
  } else {
    added.sampler = twin->sampler;
    added.shares_sampler = twin->shares_sampler = true;
  }
  attached_.push_back(std::move(added));
  return attached_.size() - 1;
}

std::size_t Simulation::stream(const Recorder& recorder, const Sampler::Consumer& consumer,
                               std::uint64_t seed) {
  attached_.push_back({recorder, wire(recorder, assembly_), seed, samplers_.size(), false, true});
  samplers_.emplace_back(
      attached_.back().wiring, recorder.sampling, interval_,
      [consumer, bus = recorder.bus](std::size_t channel, std::size_t first, auto samples) {
        refuse_overflow(samples, bus);
        consumer(channel, first, samples);
      });
  return attached_.size() - 1;
}

std::size_t Simulation::last_step() const {
  std::size_t last = 0;
  for (const Sampler& sampler : samplers_) last = std::max(last, sampler.last_step());
  return last;
}

void Simulation::check() {
  if (companion_) return;
  check_connectivity(
      assembly_, companion_.emplace(assembly_.circuit, assembly_.step, settings_.mode), *cache_);
  place_windows();
}

// A recorder's clock does not wait for the event, so the samples stay on its grid from time zero.
void Simulation::place_windows() {
  for (Attached& each : attached_) {
    const std::optional<EventWindow>& window = each.recorder.event_window;
    if (!window) continue;
    TimeGrid& grid = each.recorder.sampling.grid;
    const std::optional<double> event = timer_.time_of(
        window->event, static_cast<double>(grid.count) / grid.rate, companion_.value(), *cache_);
    if (event) grid.start = std::round((*event - each.lead().value()) * grid.rate) / grid.rate;
    samplers_[each.sampler].begin_at(grid.start);
  }
}

void Simulation::run() {
  if (!is_by_ida()) return run_alone(begin());
  check();
  integration_ = integrate(
      assembly_.circuit, {interval_, last_step(), settings_.tolerance, settings_.from_zero}, *this);
}

Run& Simulation::begin() {
  check();
  run_ = std::make_unique<Run>(companion_.value(), Duration{last_step(), settings_.from_zero},
                               static_cast<Observer&>(*this), *cache_);
  for (const PartIndex part : run_->idle_parts()) {
    // In a deck, a late time is the usual way to say "never", so it gets no note.
    if (part >= first_component_) assembly_.note(part, "does not act before the recording ends");
  }
  for (const PartIndex part : run_->unsteady_parts())
    assembly_.note(part,
                   "goes beyond its knee in the steady state, so the run starts with a transient");
  return *run_;
}

void Simulation::start(std::span<const Tone> tones, std::size_t last_step) {
  tones_.assign(tones.begin(), tones.end());
  for (Sampler& sampler : samplers_) sampler.start(tones, last_step);
}

void Simulation::take(const Samples& samples) {
  for (Sampler& sampler : samplers_) sampler.take(samples);
}

void Simulation::jump(double fraction, std::span<const double> jumps) {
  for (Sampler& sampler : samplers_) sampler.jump(fraction, jumps);
}

Record Simulation::take_record(std::size_t number) {
  const auto& [recorder, wiring, seed, sampler, shares_sampler, streams] = attached_[number];
  Record record{recorder.name, recorder.stamps().times(), wiring.channels};
  for (std::size_t k = 0; k < record.channels.size(); ++k) {
    std::vector<double>& samples = samplers_[sampler].samples(k);
    refuse_overflow(samples, recorder.bus);
    if (shares_sampler) {
      record.channels[k].values = samples;
    } else {
      record.channels[k].values = std::move(samples);
    }
  }
  add_imperfections(record, recorder.imperfections, seed);
  record.statuses = statuses(number);
  return record;
}

std::vector<StatusChannel> Simulation::statuses(std::size_t number) const {
  const Recorder& recorder = attached_[number].recorder;
  std::vector<StatusChannel> channels;
  for (const StatusSource& source : status_sources(recorder, assembly_.circuit))
    channels.push_back(sample_status(source, assembly_.circuit, events(), recorder.sampling.grid));
  return channels;
}

SimulationLog Simulation::log() const {
  constexpr std::size_t most_events = 200;
  SimulationLog log{{}, assembly_.notes};
  for (const auto& [line, fit] : assembly_.fits) log.notes.push_back(describe_fit(line, fit));
  if (is_by_ida()) log.notes.push_back(fmt::format("IDA took {} steps", integration_.steps));
  if (run_) {
    const control::Interpreter& controls = run_->controls();
    log.notes.insert(log.notes.end(), controls.notes().begin(), controls.notes().end());
    log.written = controls.written();
  }
  const std::span events = this->events();
  if (!events.empty()) log.first_event = events[0].time;
  for (const Event& event : events.first(std::min(events.size(), most_events)))
    log.events.push_back(describe(event, assembly_.circuit));
  if (events.size() > most_events)
    log.events.push_back(fmt::format("and {} more events", events.size() - most_events));
  return log;
}

}  // namespace bewley
