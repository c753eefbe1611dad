#include "tools/library/api_types.hpp"

#include <array>

namespace bewley::api {
namespace {

Status status_of(const Estimate& estimate) {
  if (estimate.status.empty()) {
    return estimate.distance             ? Status::located
           : estimate.candidates.empty() ? Status::unusable
                                         : Status::ambiguous;
  }
  std::vector<std::string_view> names;
  for (const Status status :
       {Status::located, Status::ambiguous, Status::external, Status::no_fault, Status::unusable}) {
    if (names.emplace_back(status_name(status)) == estimate.status) return status;
  }
  throw Error("its answer has the status \"" + estimate.status + '"' +
              suggestion(estimate.status, names));
}

OwnEstimate own_estimate(const Estimate& given) {
  return {{.status = status_of(given),
           .reason = given.reason,
           .distance = given.distance,
           .uncertainty = given.uncertainty,
           .candidates = given.candidates,
           .fault = given.fault,
           .line = given.line},
          {given.details.begin(), given.details.end()}};
}

LineConstants constants_of(const SequenceData& sequence) {
  return {sequence.resistance, sequence.inductance, sequence.capacitance};
}

}  // namespace

Record shared(std::shared_ptr<const bewley::Record> record) {
  return Record(std::make_shared<const Record::Data>(Record::Data{std::move(record)}));
}

Record shared(bewley::Record record) {
  return shared(std::make_shared<const bewley::Record>(std::move(record)));
}

Line shared(LineData line) {
  return Line(std::make_shared<const Line::Data>(Line::Data{std::move(line)}));
}

double Line::length() const { return data_->line.length; }
std::optional<double> Line::frequency() const { return data_->line.frequency; }
std::optional<double> Line::wave_speed() const { return data_->line.wave_speed(); }
LineConstants Line::positive() const { return constants_of(data_->line.positive); }
LineConstants Line::zero() const { return constants_of(data_->line.zero); }

SourceImpedances Line::local_source() const {
  return {data_->line.local_source.positive, data_->line.local_source.zero};
}

SourceImpedances Line::remote_source() const {
  return {data_->line.remote_source.positive, data_->line.remote_source.zero};
}

std::vector<Line> Line::sections() const {
  std::vector<Line> all;
  all.reserve(data_->line.sections.size());
  for (const LineData& section : data_->line.sections) all.push_back(shared(section));
  return all;
}

Estimate public_estimate(const bewley::Estimate& estimate) {
  Estimate made{
      estimate.distance,   estimate.uncertainty, std::string(status_name(estimate.status)),
      estimate.candidates, estimate.fault,       estimate.reason};
  for (const auto& [name, value] : estimate.details) made.details.emplace(name, value);
  made.line = estimate.line;
  return made;
}

std::vector<OwnFunction> own_functions(const std::vector<OwnLocator>& locators) {
  std::vector<OwnFunction> functions;
  for (const OwnLocator& locator : locators) {
    OwnFunction& function = functions.emplace_back(OwnFunction{locator.name, locator.version});
    if (!locator.function) continue;
    function.call = [&locator](const OwnInputs& inputs) {
      return own_estimate(locator.function(
          shared(inputs.local), inputs.remote ? std::optional(shared(inputs.remote)) : std::nullopt,
          shared(*inputs.line)));
    };
  }
  return functions;
}

}  // namespace bewley::api
