// One simulation of a study, and the cases that share it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulation/engines/fault_calculation.hpp"
#include "simulation/engines/simulation.hpp"
#include "studies/sweep/case_reader.hpp"
#include "studies/sweep/labeller.hpp"

namespace bewley {

/// What one thread keeps from one job to the next.
struct Workspace {
  CaseReader reader;
  ModelCache models;
  /// For reading cases, building their circuits and solving their steady states.
  std::chrono::steady_clock::duration set_up_time{};
};

class Job {
 public:
  /// Builds a circuit, with the recorders of as many variants from `first` up to `end` as fit in
  /// memory. Steps the run until it needs the tape. Bad values fail only their own cases.
  Job(const Study& study, Workspace& workspace, std::size_t circuit, std::size_t first,
      std::size_t end);

  [[nodiscard]] std::size_t cases() const { return members_.size(); }
  [[nodiscard]] std::size_t case_number(std::size_t member) const {
    return members_[member].number;
  }
  [[nodiscard]] std::size_t sample_bytes() const;
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] ByName<FitSummary> fits() const {
    return simulation_ ? simulation_->assembly().fits : ByName<FitSummary>{};
  }

  /// The run, if it has steps left for the tape.
  [[nodiscard]] Run* pending_run() const { return run_; }
  void fail(const std::exception_ptr& refusal);
  /// Takes a case's records and runs the locators. Threads may finish different cases at once.
  [[nodiscard]] CaseResult finish(std::size_t member);

 private:
  struct Member {
    std::size_t number = 0;
    std::optional<std::string> failure;
    std::vector<std::size_t> recorders;  ///< Their numbers in the simulation.
    std::optional<Site> site;
  };

  void add(Member& member, Workspace& workspace);
  void begin();
  /// Packs all records if the study keeps them, and returns those that the locators get.
  [[nodiscard]] OwnInputs take_records(const Member& member, std::vector<PackedRecord>& waveforms);

  const Study* study_;
  std::vector<Member> members_;
  std::unique_ptr<Simulation> simulation_;
  std::unique_ptr<FaultCalculation> calculation_;  ///< Used instead, for the phasor engine.
  Run* run_ = nullptr;
  std::optional<Labeller> labeller_;
};

}  // namespace bewley
