#include <fmt/format.h>

#include "records/files/record_files.hpp"
#include "records/input/fields.hpp"
#include "reports/calibration/calibration_report.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/event_records.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

KnownLine read_line(const std::string& path) {
  KnownLine line = KnownLine::read(path, "");
  const Field root(line.document, "");
  const Place file{line.document.place.source};
  if (root.find("components") || root.find("deck") || line.data.feeder)
    throw InputError(file, "calibrate improves a line file, and not a scenario or a feeder");
  for (const std::string_view key : {"branches", "loads"}) {
    if (root.find(key))
      throw InputError(root[key].entry().key_place,
                       "calibrate needs a line with two ends and no taps");
  }
  if (!line.data.frequency || !line.data.positive.inductance)
    throw InputError(file, R"(calibrate needs "frequency" and "z1" to start from)");
  return line;
}

// A file that is named must be read. In a folder, any other file is passed over with a warning.
std::vector<RecordHeader> headers_of(const std::vector<std::string>& addresses,
                                     const Console& console) {
  std::vector<RecordHeader> headers;
  for (const std::string& address : addresses) {
    if (std::error_code ignored; fs::is_directory(address, ignored)) {
      for (const fs::path& file : record_files(address))
        std::ranges::copy(read_headers(file), std::back_inserter(headers));
      continue;
    }
    for (const std::string& each :
         split_address(address).second.empty() ? list_records(address) : std::vector{address})
      headers.push_back(read_header(each));
  }
  for (const RecordHeader& header : headers) {
    if (!header.refusal.empty()) console.err << header.refusal << '\n';
  }
  return headers;
}

// For each group, the distance of its fault from the line's local end, if one is given.
std::vector<std::optional<double>> places_of(const std::vector<std::string>& given,
                                             std::span<const EventGroup> groups,
                                             std::span<const RecordHeader> headers, double length) {
  std::vector<std::optional<double>> places(groups.size());
  for (const std::string& text : given) {
    const std::size_t equals = text.rfind('=');
    const Entry whole = flag_entry("fault", text);
    if (equals == std::string::npos)
      Field(whole, "fault").refuse("it must be RECORD=DISTANCE, as in a.cfg=61.3km");
    const fs::path file = split_address(text.substr(0, equals)).first;
    const auto group = std::ranges::find_if(groups, [&](const EventGroup& each) {
      return std::ranges::any_of(each.records, [&](std::size_t record) {
        const fs::path own = split_address(headers[record].address).first;
        std::error_code ignored;
        return each.line && (fs::equivalent(own, file, ignored) ||
                             fs::equivalent(own.parent_path(), file, ignored));
      });
    });
    if (group == groups.end())
      Field(whole, "fault").refuse("that file is not among the records of the line");
    const Entry value = Entry::scalar("fault", text.substr(equals + 1), whole.place);
    const double distance = Field(value, "fault").real(Dimension::length, Sign::not_negative);
    if (distance > length)
      Field(value, "fault")
          .refuse("the line is " + format_quantity(length, Dimension::length) + " long");
    places[static_cast<std::size_t>(group - groups.begin())] = distance;
  }
  return places;
}

// The files that the line file names stay where they are.
void move_file_names(Entry& entry, const fs::path& from, const fs::path& to) {
  if ((entry.key == "towers" || entry.key == "geometry") && entry.kind == Entry::Kind::scalar &&
      entry.text != "none")
    entry.text =
        fs::proximate(fs::absolute(from).parent_path() / entry.text, fs::absolute(to).parent_path())
            .generic_string();
  for (Entry& child : entry.children) move_file_names(child, from, to);
}

}  // namespace

Exit CalibrateCommand::run(const Console& console) const {
  const KnownLines known{{read_line(line)}};
  const KnownLine& own = known.lines[0];
  std::optional<PendingFile> file;
  if (output) file.emplace(*output);
  const std::vector<RecordHeader> headers = headers_of(records, console);
  const std::vector<EventGroup> groups =
      group_events(headers, known, {usual_clock_error, [&](const EventGroup& group) {
                                      return shows_one_fault(group, headers, own);
                                    }});
  const std::vector<std::optional<double>> distances =
      places_of(places, groups, headers, own.data.length);

  std::vector<PastEvent> events;
  ResultTable used{"events", "", {{"records", "records"}, {"used", "what is used"}}};
  for (std::size_t k = 0; k < groups.size(); ++k) {
    std::vector<std::string> addresses;
    for (const std::size_t record : groups[k].records) addresses.push_back(headers[record].address);
    std::string uses = "nothing, since the line file has other stations";
    if (groups[k].line) {
      EventRecords event(groups[k], headers, own);
      const LineEnds ends(event.ends, {}, event.line);
      Observation observation(ends.ends, event.line);
      const bool is_from_remote = event.first_end == 1;
      std::optional<double> place = distances[k];
      if (place && is_from_remote) place = own.data.length - *place;
      events.push_back(PastEvent::of(observation, place));
      events.back().is_from_remote = is_from_remote;
      if (const std::optional<std::string>& conflict = events.back().conflict)
        console.err << addresses[0] << ": " << *conflict << '\n';
      uses = fmt::to_string(fmt::join(events.back().uses, "; "));
      if (groups[k].is_direction_guessed) {
        const auto [waves, oscillography] = groups[k].ends[event.first_end];
        console.err << headers[waves.value_or(oscillography.value_or(0))].address
                    << " is taken to be from the local end; local_station and remote_station say "
                       "which end is which\n";
      }
    }
    used.rows.push_back({fmt::to_string(fmt::join(addresses, " ")), uses});
  }

  const Calibration found = calibrate(own.data, events);
  const std::array tables{used, calibration_table(found)};
  console.out << (json ? to_json(tables) : render(tables));
  for (const std::string& note : found.notes) console.err << note << '\n';
  if (std::ranges::none_of(found.values, &Calibration::Value::is_measured)) {
    console.err << "the records improve none of the line's data\n";
    return Exit::no_answer;
  }
  if (!file || !output) return Exit::done;
  Entry document = calibrated_line_file(own.document, own.data, found);
  move_file_names(document, line, *output);
  file->write(to_yaml(document));
  file->commit();
  console.err << "wrote " << *output << '\n';
  return Exit::done;
}

}  // namespace bewley
