#include "tests/support/locating.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "records/files/record_files.hpp"

namespace bewley::test {
namespace {

std::string text_in(const nlohmann::json& json, const std::string& key) {
  return json.contains(key) && json.at(key).is_string() ? json.at(key).get<std::string>() : "";
}

Answer answer_in(const nlohmann::json& json) {
  Answer answer{text_in(json, "status"),
                text_in(json, "method"),
                text_in(json, "fault"),
                text_in(json, "reason"),
                json.value("candidates_km", std::vector<double>{}),
                json.value("places", std::vector<std::string>{})};
  for (const auto& [key, value] : json.items()) {
    if (value.is_number()) answer.figures[key] = value;
    if (!value.is_object()) continue;
    for (const auto& [inner, figure] : value.items()) {
      if (figure.is_number()) answer.figures[std::string(key).append(".").append(inner)] = figure;
    }
  }
  return answer;
}

}  // namespace

double Answer::error(double truth) const {
  return figures.contains("distance_km") ? std::abs(figures.at("distance_km") - truth) : HUGE_VAL;
}

bool Answer::covers(double truth) const {
  return status == "located" && error(truth) <= figures.at("uncertainty_km");
}

std::string Located::sequence() const {
  std::string text;
  for (const ListedEvent& event : events) text += (text.empty() ? "" : " ") + event.type;
  return text;
}

Located locate(const std::vector<std::string>& records, const std::string& line,
               const std::vector<std::string>& flags) {
  std::vector<std::string> arguments{"locate"};
  arguments.insert(arguments.end(), records.begin(), records.end());
  arguments.insert(arguments.end(), {"--line", line, "--json"});
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  const Outcome outcome = command(arguments);
  if (outcome.status > 1) throw std::runtime_error(outcome.err);
  const auto json = nlohmann::json::parse(outcome.out);
  Located located{answer_in(json), {}, outcome.err, text_in(json, "section")};
  for (const auto& estimate : json.at("estimates"))
    located.by_method[estimate.at("method")] = answer_in(estimate);
  for (const auto& event : json.at("events"))
    located.events.push_back(
        {answer_in(event), event.at("type"), text_in(event, "poles"), text_in(event, "channel")});
  for (const char* const end : {"local", "remote"}) {
    if (!json.contains(end)) continue;
    for (const auto& label : json.at(end).at("channels")) located.channels.push_back(label);
  }
  return located;
}

std::vector<Row> run_study(const std::string& study, const std::string& folder,
                           const Changes& changes) {
  std::vector<std::string> arguments{"study", study, "-o", folder, "--overwrite"};
  for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
  if (const Outcome outcome = command(arguments); outcome.status != 0)
    throw std::runtime_error(outcome.err);
  return read_rows(folder + "/results.csv");
}

double worst(const std::vector<Row>& rows, const std::string& column, const Row& having) {
  std::optional<double> most;
  for (const Row& row : rows) {
    if (!std::ranges::includes(row, having)) continue;
    most = std::max(most.value_or(0),
                    row.at(column).empty() ? HUGE_VAL : std::abs(std::stod(row.at(column))));
  }
  return most.value_or(HUGE_VAL);
}

Changes relays(const Changes& more) {
  Changes changes{
      "time={step: 10 us, end: 160 ms}", "fault.time=43.1 ms",  "local.rate=3840 Hz",
      "local.antialias=1 kHz",           "remote.rate=3840 Hz", "remote.antialias=1 kHz"};
  changes.insert(changes.end(), more.begin(), more.end());
  return changes;
}

std::vector<std::string> Substations::simulate(const Changes& changes) const {
  std::vector<std::string> arguments{"simulate", scenario, "-o", *this / "fault.h5"};
  for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
  if (const Outcome outcome = command(arguments); outcome.status != 0)
    throw std::runtime_error(outcome.err);
  return {*this / "fault.h5:local", *this / "fault.h5:remote"};
}

std::string Substations::save(const Record& record, const std::string& name) const {
  RecordWriter writer(*this / name, {});
  writer.add(record);
  return writer.commit().at(0);
}

Located Substations::from_both(const Changes& changes,
                               const std::vector<std::string>& flags) const {
  return locate(simulate(changes), scenario, flags);
}

Located Substations::from_local(const Changes& changes,
                                const std::vector<std::string>& flags) const {
  return locate({simulate(changes)[0]}, scenario, flags);
}

}  // namespace bewley::test
