#include "simulation/recording/statuses.hpp"

namespace bewley {

std::vector<StatusSource> status_sources(const Recorder& recorder, const Circuit& circuit) {
  std::vector<StatusSource> sources;
  for (const Reference& owner : recorder.statuses) {
    const std::size_t first = sources.size();
    const std::vector<Controls::Flag>& flags = circuit.controls.flags;
    for (std::size_t k = 0; k < flags.size(); ++k) {
      if (circuit.parts[flags[k].part].name == owner.name)
        sources.push_back({owner.name + '.' + flags[k].name, false, k});
    }
    for (std::size_t k = 0; k < circuit.switches.size(); ++k) {
      if (circuit.parts[circuit.switches[k].part].name == owner.name)
        sources.push_back(
            {owner.name + ".pole_open_" + "abc"[(sources.size() - first) % 3], true, k});
    }
    if (sources.size() == first + 1) sources.back().name = owner.name + ".pole_open";
  }
  return sources;
}

StatusChannel sample_status(const StatusSource& source, const Circuit& circuit,
                            std::span<const Event> events, const TimeGrid& grid) {
  StatusChannel channel{source.name};
  bool state = source.is_switch && !circuit.switches[source.index].initially_closed;
  for (const Event& event : events) {
    if (event.index != source.index ||
        !(source.is_switch ? event.is_of_switch() : event.is_of_flag()))
      continue;
    const double before = std::ceil((event.time - grid.start) * grid.rate - same_time);
    channel.values.resize(
        static_cast<std::size_t>(std::clamp(before, 0.0, static_cast<double>(grid.count))), state);
    state = event.kind == Event::Kind::opened || event.kind == Event::Kind::picked_up;
  }
  channel.values.resize(grid.count, state);
  return channel;
}

}  // namespace bewley
