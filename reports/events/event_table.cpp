#include "reports/events/event_table.hpp"

#include <fmt/format.h>

#include "reports/pages/page.hpp"

namespace bewley {

std::string text_in(const EventRow& row, const std::string& key) {
  const auto found = row.find(key);
  const auto* const text = found == row.end() ? nullptr : std::get_if<std::string>(&found->second);
  return text == nullptr ? "" : *text;
}

void add_answer(EventRow& row, const Location& location, bool is_line_uncertain) {
  const Estimate& answer = location.answer;
  const bool is_located = answer.distance && !is_line_uncertain;
  row["status"] = std::string(status_name(
      is_line_uncertain && answer.status <= Status::external ? Status::ambiguous : answer.status));
  std::vector<double> candidates =
      answer.distance && !is_located ? std::vector{*answer.distance} : answer.candidates;
  for (double& candidate : candidates) candidate /= kilometre;
  if (!candidates.empty()) row["candidates_km"] = fmt::format("{:.2f}", fmt::join(candidates, " "));
  if (answer.uncertainty) row["uncertainty_km"] = *answer.uncertainty / kilometre;
  if (answer.fault) row["fault"] = *answer.fault;
  if (!answer.line.empty()) row["line"] = answer.line;
  row["method"] = answer.method;
  row["reason"] = answer.reason;
  if (!is_located) return;
  row["distance_km"] = answer.distance.value() / kilometre;
  if (location.along_line) row["along_line_km"] = *location.along_line / kilometre;
  if (location.sites.empty()) return;
  const FaultSite& site = location.sites[0].second;
  row["span"] = site.span[0].name + " to " + site.span[1].name;
  row["latitude"] = site.position.latitude;
  row["longitude"] = site.position.longitude;
}

ResultTable event_table(std::span<const EventRow> rows) {
  ResultTable table{"events",
                    "",
                    {{"time", "time"},
                     {"line_file", "line file"},
                     {"status", "status"},
                     {"fault", "fault"},
                     {"distance_km", "distance", "km", 2},
                     {"uncertainty_km", "+-", "km", 2},
                     {"candidates_km", "candidates", "km"},
                     {"from", "from"},
                     {"line", "on"},
                     {"along_line_km"},
                     {"span", "span"},
                     {"latitude"},
                     {"longitude"},
                     {"method"},
                     {"reason"},
                     {"notes"},
                     {"records"},
                     {"report"}}};
  for (const EventRow& row : rows) {
    std::vector<ResultTable::Cell>& cells = table.rows.emplace_back();
    for (const ResultTable::Column& column : table.columns)
      cells.push_back(row.contains(column.key) ? row.at(column.key) : ResultTable::Cell());
  }
  return table;
}

std::string event_index(std::span<const EventRow> rows, const std::string& folder) {
  std::vector<EventRow> events;
  std::vector<std::string> links;
  std::vector<std::string> remarks;
  TextTable refused;
  for (const char* const heading : {"file", "why"}) refused.add_column(heading, "", true);
  for (const EventRow& row : rows) {
    if (text_in(row, "status") == "unreadable") {
      refused.rows.push_back({text_in(row, "records"), text_in(row, "reason")});
      continue;
    }
    EventRow& event = events.emplace_back(row);
    if (text_in(row, "time").empty()) event["time"] = text_in(row, "records");
    links.push_back(text_in(row, "report"));
    const std::string notes = text_in(row, "notes");
    const std::string reason = row.contains("distance_km") ? "" : text_in(row, "reason");
    remarks.push_back(
        fmt::format("{}{}{}{}", reason, reason.empty() || notes.empty() ? "" : "; ", notes,
                    row.contains("report") ? "" : " (" + text_in(row, "records") + ')'));
  }
  TextTable table = event_table(events).text();
  table.add_column("remarks", "", true);
  for (std::size_t k = 0; k < remarks.size(); ++k) table.rows[k].push_back(remarks[k]);
  Page page("Events in " + folder);
  page.add_heading("Events");
  page.add_paragraph(
      "Each time links to the event's report. It is the time in the event's earliest record.");
  page.add_linked(table, links);
  if (!refused.rows.empty()) {
    page.add_heading("Files that cannot be read");
    page.add_linked(refused, {});
  }
  return page.html();
}

}  // namespace bewley
