#include "reports/location/timeline_figure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/observation/observation.hpp"
#include "locators/timeline/breaker.hpp"

namespace bewley {
namespace {

// A relay may record hundreds of statuses. The breakers' come first, and then the earliest.
constexpr std::size_t most_statuses = 12;
enum Bar : std::size_t { healthy, fault, open, unclear, status };

std::vector<const StatusChannel*> changing_statuses(const Record& record) {
  const auto first_change = [](const StatusChannel* channel) {
    return std::ranges::adjacent_find(channel->values, std::not_equal_to{}) -
           channel->values.begin();
  };
  std::vector<const StatusChannel*> all;
  for (const StatusChannel& channel : record.statuses) {
    if (first_change(&channel) < std::ssize(channel.values)) all.push_back(&channel);
  }
  std::ranges::stable_sort(all, {}, [&](const StatusChannel* channel) {
    return std::pair(!is_breaker_status(channel->name), first_change(channel));
  });
  all.resize(std::min(all.size(), most_statuses));
  return all;
}

Bar bar_of(const LineState& state) {
  using enum LineState::Condition;
  return state.condition == healthy   ? Bar::healthy
         : state.condition == faulted ? Bar::fault
         : state.condition == open    ? Bar::open
                                      : Bar::unclear;
}

void add_end(Figure& figure, End& end, const std::string& role, double offset) {
  const auto add_bar = [&](Bar bar, double from, double to) {
    const auto row = static_cast<double>(figure.y.names.size() - 1);
    figure.series[bar].add_segment(1e3 * (from - offset), row, 1e3 * (to - offset), row);
  };
  if (end.timeline().states().empty()) return;
  figure.y.names.push_back(role);
  for (const LineState& state : end.timeline().states())
    add_bar(bar_of(state), state.start, state.end);
  const Record& record = end.phasor_terminal().record();
  for (const StatusChannel* const channel : changing_statuses(record)) {
    figure.y.names.push_back(channel->name);
    const std::vector<bool>& values = channel->values;
    for (auto on = std::ranges::find(values, true); on != values.end();) {
      const auto off = std::find(on, values.end(), false);
      add_bar(
          status, record.time[static_cast<std::size_t>(on - values.begin())],
          record.time[std::min(static_cast<std::size_t>(off - values.begin()), values.size() - 1)]);
      on = std::find(off, values.end(), true);
    }
  }
}

}  // namespace

void add_timeline(Page& page, const Location& location, Observation& observation) {
  Figure figure{"States and status channels", {"Time in the local record (ms)"}, {"", false, true}};
  figure.series = {{"healthy", Series::Style::thick, 2},
                   {"fault", Series::Style::thick, 1},
                   {"pole open", Series::Style::thick, 0},
                   {"not clear", Series::Style::dashed, 4},
                   {"status is on", Series::Style::line, 7}};
  const std::vector<End*> ends = observation.ends();
  for (std::size_t k = 0; k < ends.size(); ++k)
    add_end(figure, *ends[k], location.ends[k].role, observation.offset_of(*ends[k]));
  std::erase_if(figure.series, [](const Series& series) { return series.x.empty(); });
  if (figure.series.empty()) return;
  if (!location.events.empty()) {  // A record may go on for seconds after its last event.
    constexpr double margin = 0.1;
    const std::vector<double>& time = ends[0]->phasor_terminal().record().time;
    figure.x.least = 1e3 * std::max(time.front(), location.events.front().time - margin / 2);
    figure.x.most = 1e3 * std::min(time.back(), location.events.back().time + margin);
  }
  page.add_heading("Timeline");
  page.add(figure);
  if (!location.events.empty()) page.add("", event_table(location));
}

}  // namespace bewley
