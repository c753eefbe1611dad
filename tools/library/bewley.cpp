#include "tools/library/bewley/bewley.hpp"

#include <algorithm>
#include <numbers>
#include <sstream>

#include "locators/observation/end.hpp"
#include "records/base/limits.hpp"
#include "records/base/version.hpp"
#include "reports/location/location.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/line_file.hpp"
#include "tools/library/api_types.hpp"
#include "tools/library/operations/inputs.hpp"
#include "tools/library/operations/locating.hpp"
#include "tools/library/operations/saved_scenario.hpp"
#include "tools/library/operations/simulating.hpp"
#include "tools/library/operations/studying.hpp"

namespace bewley::api {

namespace {

template <class Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

bewley::Record checked(std::string name, std::vector<double> time, std::vector<Channel> channels) {
  const auto refuse = [&name](const std::string& cause) {
    throw Error("the record \"" + name + "\" " + cause);
  };
  if (time.empty()) refuse("has no samples");
  bewley::Record record{name, std::move(time)};
  for (Channel& channel : channels) {
    if (channel.values.size() != record.time.size()) {
      refuse("has " + std::to_string(record.time.size()) + " times, but " +
             std::to_string(channel.values.size()) + " values of " + channel.name);
    }
    if (record.find(channel.name) != nullptr) refuse("has two channels named " + channel.name);
    if (const auto unit = try_unit(channel.unit); unit && !unit->per_length) {
      for (double& value : channel.values) value *= unit->value.real();
      channel.unit = unit_symbol(unit->dimension);
    }
    record.channels.push_back({channel.name, channel.unit, std::move(channel.values)});
  }
  if (const std::optional<std::string> cause = record.unusable_reason())
    refuse("is unusable: " + *cause);
  return record;
}

const bewley::Channel& channel_of(const Record& record, const std::string& name) {
  if (const bewley::Channel* const channel = record.data().record->find(name)) return *channel;
  const std::vector<std::string> names = record.channels();
  throw Error("the record has no channel \"" + name + '"' +
              suggestion(name, std::vector<std::string_view>(names.begin(), names.end())));
}

std::optional<std::string> text_of(std::optional<std::size_t> number) {
  return number ? std::optional(std::to_string(*number)) : std::nullopt;
}

LocationRequest request_of(const LocateOptions& options) {
  LocationRequest request;
  request.is_from_far_end = options.from_far_end;
  const std::map<std::string_view, std::optional<std::string>*> places{
      {"method", &request.method},
      {"signal", &request.signal},
      {"wavelet", &request.wavelet},
      {"level", &request.level},
      {"sequence", &request.sequence},
      {"model", &request.model},
      {"force", &request.force},
      {"voltages", &request.local_channels.voltages},
      {"currents", &request.local_channels.currents},
      {"remote_voltages", &request.remote_channels.voltages},
      {"remote_currents", &request.remote_channels.currents},
      {"parallel_currents", &request.local_channels.other_circuit},
      {"towers", &request.towers},
      {"geojson", &request.geojson},
      {"report", &request.report}};
  for (const auto& [name, value] : options.settings) {
    if (!places.contains(name)) {
      std::vector<std::string_view> known;
      known.reserve(places.size());
      for (const auto& place : places) known.push_back(place.first);
      throw Error("unknown setting \"" + name + '"' + suggestion(name, known));
    }
    *places.at(name) = value;
  }
  return request;
}

// A study's row of the one answer begins with the method that gave it.
Location public_location(const bewley::Location& found) {
  const bewley::Estimate& answer = found.answer;
  Location location{std::string(status_name(answer.status)),
                    answer.distance,
                    answer.uncertainty,
                    answer.candidates,
                    answer.fault,
                    answer.method,
                    answer.reason,
                    to_text(found),
                    to_json(found),
                    public_estimate(answer)};
  if (found.estimates.size() > 1) location.estimate.reason.insert(0, answer.method + ": ");
  return location;
}

template <class Locate>
Location located(const Record& local, const LocateOptions& options, const Locate& locate) {
  if (options.oscillography.size() > (options.remote ? 2U : 1U) + options.others.size())
    throw Error("there are more records of oscillography than ends");
  return guarded([&] {
    const LocationRequest request = request_of(options);
    std::vector<EndRecords> ends{{local.data().record.get(), nullptr, request.local_channels}};
    if (options.remote)
      ends.push_back({options.remote->data().record.get(), nullptr, request.remote_channels});
    for (const Record& other : options.others) ends.push_back({other.data().record.get()});
    for (std::size_t k = 0; k < options.oscillography.size(); ++k)
      ends[k].oscillography = options.oscillography[k].data().record.get();
    return public_location(locate(request, ends));
  });
}

StudySummary summary_of(const std::string& folder, const StudyOptions& options,
                        const std::function<bool(const StudyRequest&, const StudyListener&)>& run) {
  if (options.jobs && (*options.jobs == 0 || *options.jobs > limits::threads))
    throw Error("jobs must be from 1 to " + std::to_string(limits::threads));
  return guarded([&] {
    std::ostringstream tables;
    std::ostringstream notes;
    const auto progress = [&options](std::size_t done, std::size_t cases) {
      if (done > 0 && options.progress) options.progress(done, cases);
    };
    const bool is_clean = run({folder,
                               options.changes,
                               {options.jobs},
                               {options.resume, options.overwrite},
                               nullptr,
                               own_functions(options.locators)},
                              {tables, notes, progress});
    return StudySummary{tables.str(), notes.str(), !is_clean};
  });
}

}  // namespace

std::string version() { return std::string(program_version()); }

Record::Record(std::string name, std::vector<double> time, std::vector<Channel> channels)
    : Record(shared(checked(std::move(name), std::move(time), std::move(channels)))) {}

const std::string& Record::name() const { return data_->record->name; }
const std::vector<double>& Record::time() const { return data_->record->time; }
const std::vector<std::string>& Record::notes() const { return data_->record->warnings; }

std::optional<std::string> Record::start() const {
  const std::optional<Timestamp>& stamp = data_->record->origin.start;
  return stamp ? std::optional(stamp->text()) : std::nullopt;
}

std::vector<std::string> Record::channels() const {
  std::vector<std::string> names(data_->record->channels.size());
  std::ranges::transform(data_->record->channels, names.begin(), &bewley::Channel::name);
  return names;
}

const std::vector<double>& Record::values(const std::string& channel) const {
  return channel_of(*this, channel).values;
}

const std::string& Record::unit(const std::string& channel) const {
  return channel_of(*this, channel).unit;
}

double Record::to_primary(const std::string& channel) const {
  return channel_of(*this, channel).to_primary();
}

std::map<std::string, Phasors> Record::phasors() const {
  std::map<std::string, Phasors> all;
  for (const auto& [channel, before, during] : data_->record->phasors)
    all[channel] = {before / std::numbers::sqrt2, during / std::numbers::sqrt2};
  return all;
}

std::map<std::string, std::vector<bool>> Record::statuses() const {
  std::map<std::string, std::vector<bool>> all;
  for (const StatusChannel& status : data_->record->statuses)
    all.try_emplace(status.name, status.values);
  return all;
}

std::vector<Record> simulate(const Source& scenario, const SimulateOptions& options) {
  return guarded([&] {
    std::optional<std::string> number = text_of(options.case_number);
    Entry document = scenario_in(scenario.path, scenario.text, number);
    prepare(document, parse_changes(options.changes), number);
    std::vector<Record> records;
    for (bewley::Record& record : simulate_in_memory(document, options.output))
      records.push_back(shared(std::move(record)));
    return records;
  });
}

Record read(const std::string& address, const ReadOptions& options) {
  return guarded([&] { return shared(read_record(address, options)); });
}

Location locate(const Record& local, const Source& line, const LocateOptions& options) {
  return located(local, options,
                 [&](const LocationRequest& request, const std::vector<EndRecords>& ends) {
                   std::optional<std::string> number = text_of(options.case_number);
                   return locate(request, scenario_in(line.path, line.text, number), ends);
                 });
}

Location Line::locate(const Record& local, const LocateOptions& options) const {
  return located(local, options,
                 [this](const LocationRequest& request, const std::vector<EndRecords>& ends) {
                   return bewley::locate(request, data_->line, true, ends);
                 });
}

Line read_line(const Source& line, std::optional<std::size_t> case_number) {
  return guarded([&] {
    std::optional<std::string> number = text_of(case_number);
    return shared(read_line_file(scenario_in(line.path, line.text, number)));
  });
}

StudySummary study(const Source& study, const std::string& folder, const StudyOptions& options) {
  return summary_of(
      folder, options, [&study](const StudyRequest& request, const StudyListener& listener) {
        return carry_out_study(study.text ? scenario_document(source_text(study.path, *study.text))
                                          : read_yaml_file(study.path),
                               request, listener);
      });
}

StudySummary score(const std::string& dataset, const std::string& folder,
                   const StudyOptions& options) {
  return summary_of(folder, options, std::bind_front(carry_out_scoring, dataset));
}

}  // namespace bewley::api
