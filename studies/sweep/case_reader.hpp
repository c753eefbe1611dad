// Gives the Scenario of one case after another, and changes only what differs between them.
//
//   a number that is a Parameter of a component    is stored in its member
//   any other key of a component                   reads that component again
//   a key of the recording                         reads the recorders again
//   any other key, such as time.step               reads the scenario again
//
// The load flow is solved again if any component but a fault has changed.
//
// A reader gets a swept number as a Quantity, and not as text.
#pragma once

#include <string>
#include <vector>

#include "simulation/site/site.hpp"
#include "studies/definition/study.hpp"

namespace bewley {

/// A reader belongs to one thread. The study must outlive it.
class CaseReader {
 public:
  explicit CaseReader(const Study& study);

  /// For one value per axis. The result is valid until the next call. Refuses a bad value.
  const Scenario& read(const std::vector<SweptValue>& values);
  /// The site of the last case. A study with locators or features must have one.
  [[nodiscard]] std::optional<Site> site() const;
  /// Makes the next call read the whole scenario. A message then quotes the case's own values.
  void start_afresh() { last_.clear(); }
  /// How often the whole scenario has been read.
  [[nodiscard]] std::size_t whole_readings() const { return whole_readings_; }

 private:
  /// What an axis changes.
  struct Target {
    enum class Kind { component, recording, source_angle, scenario };
    Kind kind = Kind::scenario;
    std::string component;
    std::string key;  ///< Empty if the address goes deeper than one key of the component.
  };

  [[nodiscard]] Target target_of(std::size_t axis) const;
  /// Returns false if the target is not a parameter.
  bool bind(const Target& target, const Field& value);

  const Study* study_;
  std::vector<Target> targets_;
  Entry document_;
  Scenario scenario_;
  std::vector<SweptValue> last_;  ///< The values in `scenario_`; empty if that is not valid.
  std::size_t whole_readings_ = 0;
};

}  // namespace bewley
