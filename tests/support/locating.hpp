// Runs `bewley locate --json`, and reads its answer.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/fixtures.hpp"

namespace bewley::test {

struct Answer {
  std::string status;
  std::string method;
  std::string fault;
  std::string reason;
  std::vector<double> candidates;
  std::vector<std::string> places;
  std::map<std::string, double> figures;  ///< Also "local.inception_s" and the like.

  /// km; infinite without a distance.
  [[nodiscard]] double error(double truth) const;
  [[nodiscard]] bool covers(double truth) const;
};

struct ListedEvent : Answer {
  std::string type;
  std::string poles;
  std::string channel;
};

struct Located : Answer {
  std::map<std::string, Answer> by_method;
  std::string warnings;
  std::string section;
  std::vector<ListedEvent> events;
  std::vector<std::string> channels;  ///< The local end's, and then the remote end's.

  /// The events' types, as in "fault trip reclosure".
  [[nodiscard]] std::string sequence() const;
};

/// The records, then `--line`, then any flags.
Located locate(const std::vector<std::string>& records, const std::string& line,
               const std::vector<std::string>& flags = {});

/// Runs `bewley study`, which must succeed, and returns the rows of its results.
std::vector<Row> run_study(const std::string& study, const std::string& folder,
                           const Changes& changes = {});
/// The greatest size in a column, over the rows that have these values. Infinite if one lacks it.
double worst(const std::vector<Row>& rows, const std::string& column, const Row& having = {});

/// Makes the recorders of scenarios/substations.yaml relays of 3840 Hz, and then changes more.
Changes relays(const Changes& more = {});

/// Simulates scenarios/substations.yaml with changes, and locates on what it saved.
struct Substations : Scratch {
  const std::string scenario = project_file("scenarios/substations.yaml");

  /// Returns the two records' addresses.
  [[nodiscard]] std::vector<std::string> simulate(const Changes& changes) const;
  /// Returns the file's path.
  [[nodiscard]] std::string save(const Record& record, const std::string& name) const;
  [[nodiscard]] Located from_both(const Changes& changes,
                                  const std::vector<std::string>& flags = {}) const;
  [[nodiscard]] Located from_local(const Changes& changes,
                                   const std::vector<std::string>& flags = {}) const;
};

}  // namespace bewley::test
