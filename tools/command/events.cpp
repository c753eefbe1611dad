#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "records/input/fields.hpp"
#include "studies/events/event_groups.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/sorting_events.hpp"

namespace bewley {

Exit EventsCommand::run(const Console& console) const {
  namespace fs = std::filesystem;
  const Entry flag = flag_entry("clock-error", clock_error.value_or(""));
  const fs::path name =
      fs::absolute(fs::path(folder) / "").lexically_normal().parent_path().filename();
  const EventsRequest request{folder,
                              lines.value_or(folder),
                              output ? fs::path(*output) : "results" / name,
                              clock_error
                                  ? Field(flag, flag.key).real(Dimension::time, Sign::not_negative)
                                  : usual_clock_error,
                              threads,
                              overwrite};
  const EventsOutcome outcome = sort_events(request);
  const ResultTable table = event_table(outcome.rows);
  if (json) {
    console.out << to_json({&table, 1});
  } else {
    const std::span events = std::span(outcome.rows).first(outcome.events);
    console.out << event_table(events).render();
  }
  for (const EventRow& row : outcome.rows) {
    if (!row.contains("report"))
      console.err << (text_in(row, "status") == "unreadable" ? "" : text_in(row, "records") + ": ")
                  << text_in(row, "reason") << '\n';
  }
  console.err << fmt::format(
      "{} in {}, of which {} {} new; wrote {} and {}\n", counted(outcome.records, "record"),
      counted(outcome.events, "event"), outcome.new_events, outcome.new_events == 1 ? "is" : "are",
      (request.output / "events.csv").string(), (request.output / "index.html").string());
  return std::ranges::any_of(outcome.rows,
                             [](const EventRow& row) { return row.contains("report"); })
             ? Exit::done
             : Exit::no_answer;
}

}  // namespace bewley
