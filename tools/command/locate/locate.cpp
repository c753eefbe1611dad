#include <algorithm>
#include <list>

#include "locators/combination.hpp"
#include "locators/locator.hpp"
#include "locators/signal/wavelet.hpp"
#include "simulation/readers/line_file.hpp"
#include "studies/store/saved_scenario.hpp"
#include "tools/command/locate/location.hpp"
#include "tools/command/record/record_flags.hpp"

namespace bewley {
namespace {

std::vector<Locator> chosen_locators(const LocateCommand& command) {
  Entry settings{Entry::Kind::map};
  if (command.wavelet) settings.put(flag_entry("wavelet", *command.wavelet));
  if (command.level) settings.put(flag_entry("level", *command.level));
  if (command.signal) settings.put(flag_entry("signal", *command.signal));
  if (command.sequence) settings.put(flag_entry("sequence", *command.sequence));
  if (command.model) settings.put(flag_entry("model", *command.model));
  if (command.method.value_or(std::string(combined_method)) == combined_method)
    return read_all_locators(Field(settings, ""));
  settings.put(flag_entry("method", command.method.value()));
  return {read_locator(Field(settings, ""))};
}

// Only the line's data are taken from a case's scenario, as from any other.
Entry line_document_of(const LocateCommand& command) {
  std::optional<std::string> number;
  if (command.reading.case_number) number = std::to_string(*command.reading.case_number);
  if (command.line)
    return is_hdf5(*command.line) ? scenario_in(*command.line, number)
                                  : read_yaml_file(*command.line);
  const std::filesystem::path file = split_address(command.record).first;
  if (!number || !is_hdf5(file))
    throw InputError("bewley locate: --line is required: a line file, or a scenario with the line");
  return scenario_in(file, number);
}

bool is_same(const Record& first, const Record& second) {
  if (first.name != second.name || first.time != second.time) return false;
  if (first.channels.empty() || second.channels.empty())
    return std::ranges::equal(first.phasors, second.phasors, {}, &PhasorChannel::during,
                              &PhasorChannel::during);
  return first.channels.front().values == second.channels.front().values &&
         first.channels.back().values == second.channels.back().values;
}

Location::End describe(Observation& observation, End& end, const std::string& role) {
  const FaultAnalysis& analysis = observation.analysis(end);
  Location::End found{role, end.terminal().record().name};
  for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    if (const Signals* const signals = end.terminal().signals(measurand))
      found.channels.push_back(signals->label);
  }
  if (!end.terminal().record().phasors.empty()) found.channels.emplace_back("phasors");
  if (analysis.verdict == FaultAnalysis::Verdict::faulted) {
    found.inception = analysis.inception;
    found.clearing = analysis.clearing;
    if (analysis.unusable_reason.empty() && !analysis.was_dead)
      found.looks_forward = analysis.looks_forward();
  } else if (end.waves().unusable_reason().empty()) {
    found.looks_forward = end.waves().is_from_line();
    for (const Measurand measurand : {Measurand::voltage, Measurand::wave, Measurand::current}) {
      if (const Front* const front = end.waves().front(measurand))
        found.inception = end.waves().time_of(*front, measurand);
    }
  }
  return found;
}

}  // namespace

Location locate(const LocateCommand& command, const Entry& line_document, const EndRecords& near,
                const EndRecords& far) {
  const std::vector<Locator> locators = chosen_locators(command);
  std::optional<PendingFile> page;
  if (command.report) page.emplace(*command.report);
  if (far.record != nullptr && is_same(*near.record, *far.record)) {
    throw InputError(command.remote.value_or(far.record->name) +
                     ": this is the local record again; FILE:NAME picks another recorder");
  }
  const Entry* const recorders = line_document.find("recorders");
  const bool knows_end = recorders != nullptr && recorders->find(near.record->name) != nullptr;
  if (command.is_from_far_end && knows_end) {
    throw InputError(command.line.value_or(command.record) + ": it says where \"" +
                     near.record->name + "\" is, so leave out --from-far-end");
  }
  LineData data = read_line_file(line_document, near.record->name);
  if (command.is_from_far_end) data.reverse();
  Observation observation(near, far, data);

  Location location;
  location.line_length = observation.line().length;
  for (const Locator& locator : locators) location.estimates.push_back(locator.locate(observation));
  location.answer = locators.size() == 1 ? location.estimates[0]
                                         : combine(location.estimates, location.line_length);
  location.ends.push_back(describe(observation, observation.local(), "local"));
  if (observation.remote() != nullptr)
    location.ends.push_back(describe(observation, *observation.remote(), "remote"));
  location.findings = observation.findings();
  if (!data.sections.empty() && !knows_end && !command.is_from_far_end) {
    location.findings.emplace_back(
        "the line's sections are taken to start at the first record's end; if they end there, add "
        "--from-far-end");
  }
  if (page) {
    page->write(to_html(location, observation,
                        find_wavelet(command.wavelet.value_or("")).value_or(usual_wavelet())));
    page->commit();
  }
  return location;
}

Exit LocateCommand::run(const Console& console) const {
  static_cast<void>(chosen_locators(*this));  // A slip is refused before large records are read.
  const Entry line_document = line_document_of(*this);
  if (oscillography.size() > 1 && !remote)
    throw InputError(
        "bewley locate: --oscillography names a remote record, but the remote end has none");
  ReadFlags remote_reading = reading;
  if (remote_vt_ratio) remote_reading.vt_ratio = remote_vt_ratio;
  if (remote_ct_ratio) remote_reading.ct_ratio = remote_ct_ratio;
  std::list<Record> records;
  const auto read = [&records](const std::string& address, const ReadFlags& flags) {
    return &records.emplace_back(read_record(address, flags));
  };
  const EndRecords near{read(record, reading),
                        oscillography.empty() ? nullptr : read(oscillography[0], reading),
                        local_channels};
  const EndRecords far{remote ? read(*remote, remote_reading) : nullptr,
                       oscillography.size() > 1 ? read(oscillography[1], remote_reading) : nullptr,
                       remote_channels};
  const Location location = locate(*this, line_document, near, far);
  for (const std::string& finding : location.findings) console.err << finding << '\n';
  console.out << (json ? to_json(location) : to_text(location));
  if (report) console.err << "wrote " << *report << '\n';
  const Status status = location.answer.status;
  return status == Status::no_fault || status == Status::unusable ? Exit::no_answer : Exit::done;
}

}  // namespace bewley
