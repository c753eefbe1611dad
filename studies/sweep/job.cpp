#include "studies/sweep/job.hpp"

#include <algorithm>
#include <numbers>

#include "solver/transient/driver.hpp"
#include "studies/sweep/evaluation.hpp"

namespace bewley {
namespace {

// Beyond this, further variants get a simulation of their own.
constexpr std::size_t most_sample_bytes = std::size_t{32} << 20U;

}  // namespace

Job::Job(const Study& study, Workspace& workspace, std::size_t circuit, std::size_t first,
         std::size_t end)
    : study_(&study) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t variant = first; variant < end && sample_bytes() <= most_sample_bytes;
       ++variant) {
    Member member{study.sweep.case_number(circuit, variant)};
    if (failure_of([&] { add(member, workspace); })) {
      // The reason must quote the case's own values, so the case is read from its text.
      workspace.reader.start_afresh();
      member.failure = failure_of([&] { add(member, workspace); });
    }
    members_.push_back(std::move(member));
  }
  if (std::ranges::all_of(members_,
                          [](const Member& member) { return member.failure.has_value(); }))
    return;
  try {
    begin();
    workspace.set_up_time += std::chrono::steady_clock::now() - start;
    if (run_ != nullptr) run_until_tape(*run_);
    if (run_ != nullptr && run_->finished()) run_ = nullptr;
  } catch (const std::exception&) {
    run_ = nullptr;
    fail(std::current_exception());
  }
}

void Job::add(Member& member, Workspace& workspace) {
  const Scenario& scenario = workspace.reader.read(study_->sweep.values(member.number));
  if (!simulation_ && !calculation_) {
    labeller_.emplace(scenario);
    if (scenario.run.engine == Engine::phasor) {
      calculation_ =
          std::make_unique<FaultCalculation>(scenario.network, scenario.events, &workspace.models);
    } else {
      simulation_ = std::make_unique<Simulation>(scenario, &workspace.models);
    }
  }
  member.recorders.clear();
  const std::uint64_t seed = study_->sweep.noise_seed(member.number, scenario.recorders.noise_seed);
  for (const Recorder& recorder : scenario.recorders.all) {
    member.recorders.push_back(calculation_ ? calculation_->attach(recorder)
                                            : simulation_->attach(recorder, seed));
  }
  member.site = workspace.reader.site();
}

void Job::begin() {
  if (calculation_) return calculation_->solve();
  if (simulation_->is_by_ida()) return simulation_->run();
  run_ = &simulation_->begin();
}

std::size_t Job::sample_bytes() const { return simulation_ ? simulation_->sample_bytes() : 0; }

std::vector<std::string> Job::notes() const {
  if (calculation_) return calculation_->notes();
  return simulation_ ? simulation_->assembly().notes : std::vector<std::string>{};
}

void Job::fail(const std::exception_ptr& refusal) {
  const auto reason = failure_of([&refusal] { std::rethrow_exception(refusal); });
  for (Member& member : members_) {
    if (!member.failure) member.failure = reason;
  }
}

OwnInputs Job::take_records(const Member& member, std::vector<PackedRecord>& waveforms) {
  std::vector<Record> records;
  records.reserve(member.recorders.size());
  for (const std::size_t recorder : member.recorders) {
    records.push_back(calculation_ ? calculation_->record(recorder)
                                   : simulation_->take_record(recorder));
  }
  if (study_->keeps_waveforms) {
    if (records.size() != study_->layouts.size())
      throw InputError("the case differs from the others in its recorders");
    for (std::size_t k = 0; k < records.size(); ++k)
      waveforms.push_back(pack(records[k], simulation_->recorder(member.recorders[k]).stamps(),
                               study_->layouts[k], study_->compression));
  }
  const std::optional<Site>& site = member.site;
  if (!site) return {};
  const auto shared = [&records](std::size_t recorder) {
    return std::make_shared<const Record>(std::move(records[recorder]));
  };
  return inputs_at(*site, shared);
}

CaseResult Job::finish(std::size_t member) {
  const Member& own = members_[member];
  CaseResult result{own.number, {own.site ? own.site->true_distance : std::nullopt}};
  if (simulation_ && !own.failure)
    result.truth = labeller_.value().label(*simulation_, own.recorders, own.site);
  KnownFault fault{result.truth.distance, own.site ? own.site->true_length : 0};
  if (own.site) fault.detours = own.site->detours;
  if (calculation_ && !own.failure)
    fault.current = calculation_->fault_current().largest() / std::numbers::sqrt2;
  const std::optional<std::string> failure = own.failure ? own.failure : failure_of([&] {
    evaluate(*study_, take_records(own, result.waveforms), fault, result);
  });
  if (failure) mark_failed(*study_, *failure, fault, result);
  return result;
}

}  // namespace bewley
