#include <fmt/format.h>

#include <algorithm>

#include "reports/location/location.hpp"

namespace bewley {
namespace {

// Prints no more decimals than the uncertainty justifies.
std::string distances_of(const Estimate& estimate) {
  std::vector<double> places = estimate.candidates;
  if (estimate.distance) places = {*estimate.distance};
  if (places.empty()) return "-";
  const double uncertainty = estimate.uncertainty.value_or(0) / 1e3;
  const int decimals = uncertainty < 1 ? 2 : 1;
  std::vector<std::string> texts;
  texts.reserve(places.size());
  for (const double place : places) texts.push_back(fmt::format("{:.{}f}", place / 1e3, decimals));
  if (!estimate.uncertainty) return fmt::format("{} km", fmt::join(texts, " or "));
  return fmt::format("{} +- {:.{}f} km", fmt::join(texts, " or "), uncertainty, decimals);
}

std::string describe(const FaultSite& site) {
  const double from_tower = std::abs(site.position.distance - site.span[0].distance);
  return fmt::format(
      "{:<8}{} to {}, {:.0f} m from {}; at {:.5f}, {:.5f}\n{:<8}{} to {}, which are {} towers\n",
      "span", site.span[0].name, site.span[1].name, from_tower, site.span[0].name,
      site.position.latitude, site.position.longitude, "search", site.towers.front().name,
      site.towers.back().name, site.towers.size());
}

std::string headline(const Location& location) {
  const Estimate& answer = location.answer;
  std::string text(status_name(answer.status));
  if (answer.distance || !answer.candidates.empty()) {
    text += fmt::format(": {} from \"{}\" (95 % interval)", distances_of(answer),
                        location.ends[0].name);
  }
  if (answer.distance)
    text += fmt::format(", {:.1f} % of the line", 100 * *answer.distance / location.line_length);
  text += fmt::format("\n{:<8}{}: {}\n", "why", answer.method, answer.reason);
  for (std::size_t k = 0; k < answer.candidates.size() && !answer.places.empty(); ++k)
    text += fmt::format("{:<8}{:.2f} km: {}\n", k == 0 ? "places" : "", answer.candidates[k] / 1e3,
                        answer.places[k]);
  if (location.has_parts && (!answer.line.empty() || location.along_line)) {
    text += fmt::format("{:<8}{}{}\n", "line", answer.line.empty() ? "the main line" : answer.line,
                        location.along_line ? fmt::format(", {:.2f} km from its start",
                                                          *location.along_line / kilometre)
                                            : "");
  }
  if (answer.status == Status::unusable && location.is_internal == true)
    text += fmt::format("{:<8}the fault is on the line\n", "side");
  for (const std::string& caution : location.cautions)
    text += fmt::format("{:<8}{}\n", "note", caution);
  for (const auto& [distance, site] : location.sites) text += describe(site);
  if (!location.section.empty()) text += fmt::format("{:<8}{}\n", "section", location.section);
  if (!answer.fault) return text;
  const std::optional<double> resistance = answer.detail("resistance_ohm");
  return text +
         fmt::format("{:<8}{}{}\n", "fault", *answer.fault,
                     resistance ? fmt::format(", through about {:.1f} ohm", *resistance) : "");
}

std::string describe(const Location::End& end) {
  std::vector<std::string> parts = end.channels;
  if (end.inception) parts.push_back(fmt::format("begins at {:.2f} ms", *end.inception * 1e3));
  if (end.inception && end.clearing)
    parts.push_back(fmt::format("cleared {:.0f} ms later", (*end.clearing - *end.inception) * 1e3));
  if (end.looks_forward) parts.emplace_back(*end.looks_forward ? "forward" : "reverse");
  return fmt::format("{:<7} {}\n", end.role, fmt::join(parts, "; "));
}

std::string describe(const RecordedEvent& event, const Location& location) {
  if (const std::optional<Estimate>& found = event.estimate) {
    const bool has_place = found->status <= Status::ambiguous;
    return fmt::format("{}{}: {}{}{}", found->fault ? *found->fault + ", " : "",
                       status_name(found->status), has_place ? distances_of(*found) : found->reason,
                       location.has_parts && !found->line.empty() ? " on " + found->line : "",
                       event.is_answer ? " (the answer)" : "");
  }
  if (event.type == RecordedEvent::Type::arc_extinction)
    return "the secondary arc on phase " + event.poles + " goes out";
  if (!event.is_of_breaker()) return "";
  return fmt::format(
      "{} breaker{}{}{}", location.ends.at(event.end).role,
      event.poles.empty() ? "" : (event.poles.size() == 1 ? ", pole " : ", poles ") + event.poles,
      event.zone ? fmt::format(", zone {}", *event.zone) : "",
      event.channel.empty() ? "" : ", status " + event.channel);
}

std::string details_of(const Estimate& estimate) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : estimate.details) {
    const std::string_view stem = name.substr(0, name.rfind('_'));
    parts.push_back(name.ends_with("_s")         ? fmt::format("{} {:.2f} us", stem, value * 1e6)
                    : name.ends_with("_ohm")     ? fmt::format("{} {:.1f} ohm", stem, value)
                    : name.ends_with("_percent") ? fmt::format("{} {:.1f} %", stem, value)
                    : name.ends_with("_deg")     ? fmt::format("{} {:.1f} deg", stem, value)
                                                 : fmt::format("{} {:.3g}", name, value));
  }
  return parts.empty() ? "" : fmt::format(" ({})", fmt::join(parts, ", "));
}

}  // namespace

std::string summary_text(const Location& location) {
  std::string text = headline(location);
  for (const Location::End& end : location.ends) text += describe(end);
  return text;
}

TextTable method_table(const Location& location, bool shows_all) {
  TextTable table;
  for (const char* const heading : {"method", "status", "distance", "why"})
    table.add_column(heading, "", true);
  std::vector<std::string_view> others;
  for (const bool has_answer : {true, false}) {
    for (const Estimate& estimate : location.estimates) {
      if ((estimate.status <= Status::external || estimate.method == location.answer.method ||
           estimate.has_failed) != has_answer)
        continue;
      if (!has_answer && !shows_all) {
        others.emplace_back(estimate.method);
        continue;
      }
      table.rows.push_back({estimate.method, std::string(status_name(estimate.status)),
                            distances_of(estimate), estimate.reason + details_of(estimate)});
    }
  }
  if (!others.empty())
    table.note = fmt::format("No place from {}; --all gives the reasons.", fmt::join(others, ", "));
  return table;
}

TextTable event_table(const Location& location) {
  TextTable table;
  table.add_column("ms", "");
  for (const char* const heading : {"event", "what"}) table.add_column(heading, "", true);
  for (const RecordedEvent& event : location.events) {
    std::string type(type_name(event.type));
    std::ranges::replace(type, '_', ' ');
    table.rows.push_back(
        {fmt::format("{:.1f}", event.time * 1e3), type, describe(event, location)});
  }
  return table;
}

std::string to_text(const Location& location, bool shows_all) {
  const bool has_timeline = !std::ranges::all_of(location.events, &RecordedEvent::is_answer);
  return summary_text(location) + '\n' +
         (has_timeline ? event_table(location).render() + '\n' : "") +
         method_table(location, shows_all).render();
}

}  // namespace bewley
