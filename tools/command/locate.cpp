#include <list>

#include "locators/observation/end.hpp"
#include "records/sel/event_report.hpp"
#include "reports/location/location.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/saved_scenario.hpp"

namespace bewley {

Exit LocateCommand::run(const Console& console) const {
  check();  // A mistake is refused before large records are read.
  const std::optional<Entry> document = line_document(line, record, reading.case_number);
  if (!document) {
    throw InputError(
        fmt::format("bewley locate: --line is required: a line file, or a scenario with the line{}",
                    sel::is_event_report(record)
                        ? "; bewley info " + record +
                              " --line-file line.yaml makes one from the relay's settings"
                        : ""));
  }
  if (oscillography.size() > others.size() + 1)
    throw InputError(
        "bewley locate: --oscillography names a remote record, but the remote end has none");
  api::ReadOptions remote_reading = reading;
  if (remote_vt_ratio) remote_reading.vt_ratio = remote_vt_ratio;
  if (remote_ct_ratio) remote_reading.ct_ratio = remote_ct_ratio;
  std::list<Record> records;
  const auto read = [&records](const std::string& address, const api::ReadOptions& flags) {
    return &records.emplace_back(read_record(address, flags));
  };
  std::vector<EndRecords> ends;
  for (std::size_t k = 0; k <= others.size(); ++k) {
    const api::ReadOptions& flags = k == 1 ? remote_reading : reading;
    ends.push_back({read(k == 0 ? record : others[k - 1], flags),
                    k < oscillography.size() ? read(oscillography[k], flags) : nullptr,
                    k == 0   ? local_channels
                    : k == 1 ? remote_channels
                             : ChannelChoice{}});
  }
  if (parallel) ends.push_back({.record = read(*parallel, reading), .is_parallel = true});
  LocationRequest request = static_cast<const LocationRequest&>(*this);
  request.has_ratio = {
      {{reading.vt_ratio.has_value(), reading.ct_ratio.has_value()},
       {remote_reading.vt_ratio.has_value(), remote_reading.ct_ratio.has_value()}}};
  const Location location = locate(request, *document, std::move(ends));
  for (const std::string& finding : location.findings) console.err << finding << '\n';
  console.out << (json ? to_json(location) : to_text(location, shows_all));
  if (report) console.err << "wrote " << *report << '\n';
  if (geojson) console.err << "wrote " << *geojson << '\n';
  const Status status = location.answer.status;
  return status == Status::no_fault || status == Status::unusable ? Exit::no_answer : Exit::done;
}

}  // namespace bewley
