#include "tools/library/bewley/bewley.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "locators/observation/observation.hpp"
#include "records/base/limits.hpp"
#include "records/base/version.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "studies/store/saved_scenario.hpp"
#include "tools/command/locate/location.hpp"
#include "tools/command/record/record_flags.hpp"
#include "tools/command/simulate.hpp"
#include "tools/command/study/study.hpp"

namespace bewley::api {

struct Record::Data {
  bewley::Record record;
};

namespace {

template <class Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

Record shared(bewley::Record record) {
  return Record(std::make_shared<const Record::Data>(Record::Data{std::move(record)}));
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
  if (const std::optional<std::string> cause = record.objection()) refuse("is unusable: " + *cause);
  return record;
}

const bewley::Channel& channel_of(const Record& record, const std::string& name) {
  if (const bewley::Channel* const channel = record.data().record.find(name)) return *channel;
  const std::vector<std::string> names = record.channels();
  throw Error("the record has no channel \"" + name + '"' +
              suggestion(name, std::vector<std::string_view>(names.begin(), names.end())));
}

std::optional<std::string> text_of(std::optional<std::size_t> number) {
  return number ? std::optional(std::to_string(*number)) : std::nullopt;
}

Entry document_of(const Source& source) {
  return scenario_document(
      std::make_shared<const SourceText>(SourceText{source.path, source.text.value()}));
}

Entry scenario_of(const Source& source, std::optional<std::string>& number) {
  return source.text ? scenario_in(document_of(source), source.path, number)
                     : scenario_in(source.path, number);
}

LocateCommand command_of(const Source& line, const LocateOptions& options) {
  LocateCommand command;
  command.line = line.path;
  command.is_from_far_end = options.from_far_end;
  const std::map<std::string_view, std::optional<std::string>*> places{
      {"method", &command.method},
      {"signal", &command.signal},
      {"wavelet", &command.wavelet},
      {"level", &command.level},
      {"sequence", &command.sequence},
      {"model", &command.model},
      {"voltages", &command.local_channels.voltages},
      {"currents", &command.local_channels.currents},
      {"remote_voltages", &command.remote_channels.voltages},
      {"remote_currents", &command.remote_channels.currents},
      {"report", &command.report}};
  for (const auto& [name, value] : options.settings) {
    if (!places.contains(name)) {
      std::vector<std::string_view> known;
      known.reserve(places.size());
      for (const auto& place : places) known.push_back(place.first);
      throw Error("unknown setting \"" + name + '"' + suggestion(name, known));
    }
    *places.at(name) = value;
  }
  return command;
}

}  // namespace

std::string version() { return std::string(program_version()); }

Record::Record(std::string name, std::vector<double> time, std::vector<Channel> channels)
    : Record(shared(checked(std::move(name), std::move(time), std::move(channels)))) {}

const std::string& Record::name() const { return data_->record.name; }
const std::vector<double>& Record::time() const { return data_->record.time; }
const std::vector<std::string>& Record::notes() const { return data_->record.warnings; }

std::optional<std::string> Record::start() const {
  const std::optional<Timestamp>& stamp = data_->record.origin.start;
  return stamp ? std::optional(stamp->text()) : std::nullopt;
}

std::vector<std::string> Record::channels() const {
  std::vector<std::string> names(data_->record.channels.size());
  std::ranges::transform(data_->record.channels, names.begin(), &bewley::Channel::name);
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

std::vector<Record> simulate(const Source& scenario, const SimulateOptions& options) {
  return guarded([&] {
    const SimulateCommand command{scenario.path, options.output, options.changes};
    std::optional<std::string> number = text_of(options.case_number);
    Entry document = scenario_of(scenario, number);
    prepare(document, command, number);
    std::vector<Record> records;
    for (bewley::Record& record : simulate_in_memory(document, command))
      records.push_back(shared(std::move(record)));
    return records;
  });
}

Record read(const std::string& address, const ReadOptions& options) {
  return guarded([&] {
    return shared(read_record(
        address, ReadFlags{options.case_number, options.encoding, options.partial, options.vt_ratio,
                           options.ct_ratio, options.time_column, options.rate, options.units}));
  });
}

Location locate(const Record& local, const Source& line, const LocateOptions& options) {
  if (options.oscillography.size() > (options.remote ? 2U : 1U))
    throw Error("there are more records of oscillography than ends");
  return guarded([&] {
    const LocateCommand command = command_of(line, options);
    const auto slow = [&options](std::size_t end) {
      return end < options.oscillography.size() ? &options.oscillography[end].data().record
                                                : nullptr;
    };
    std::optional<std::string> number = text_of(options.case_number);
    const bewley::Location found = locate(
        command, scenario_of(line, number), {&local.data().record, slow(0), command.local_channels},
        {options.remote ? &options.remote->data().record : nullptr, slow(1),
         command.remote_channels});
    const Estimate& answer = found.answer;
    return Location{std::string(status_name(answer.status)),
                    answer.distance,
                    answer.uncertainty,
                    answer.candidates,
                    answer.fault,
                    answer.method,
                    answer.reason,
                    to_text(found),
                    to_json(found)};
  });
}

StudySummary study(const Source& study, const std::string& folder, const StudyOptions& options) {
  if (options.jobs && (*options.jobs == 0 || *options.jobs > limits::threads))
    throw Error("jobs must be from 1 to " + std::to_string(limits::threads));
  return guarded([&] {
    StudyCommand command{study.path, folder, options.changes, options.jobs};
    command.resume = options.resume;
    command.overwrite = options.overwrite;
    std::ostringstream out;
    std::ostringstream err;
    const Exit status =
        run_alone(command, study.text ? document_of(study) : read_yaml_file(study.path),
                  {out, err, false, nullptr, options.progress});
    return StudySummary{out.str(), err.str(), status != Exit::done};
  });
}

}  // namespace bewley::api
