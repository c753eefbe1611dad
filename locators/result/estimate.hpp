// What a location method answers: a verdict, and with it a distance or a reason.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "locators/result/belief.hpp"

namespace bewley {

/// The most informative status is first.
enum class Status { located, ambiguous, external, no_fault, unusable };

[[nodiscard]] std::string_view status_name(Status status);

/// An intermediate result of a method. The name ends in the unit, if there is one: "ta_s".
struct Detail {
  std::string_view name;
  double value = 0;
};

/// What a method measures. Methods that measure the same thing have one vote in combine(). The
/// two-ended kinds are first.
enum class Evidence {
  two_ended_waves,
  two_ended_phasors,
  one_ended_phasors,
  all_reflections,   ///< The whole series of waves at one end, or at each end.
  first_reflection,  ///< The first two waves at one end.
  whole_waveform,    ///< A simulation that is fitted to the record.
  feeder_model,      ///< Phasors, with a model of the feeder's laterals and loads.
  none,              ///< The method is reported, but does not count.
};

/// What a method declares about itself, for combine().
struct Role {
  Evidence evidence = Evidence::none;
  int rank = 0;  ///< Among the methods with the same evidence, the lowest rank is preferred.
  /// If no method locates the fault, this method's reason is given before those of the others.
  bool explains_refusal = false;
  /// It is there to be compared with, and is not the one answer even if no other method has one.
  bool is_baseline = false;
};

struct Reconstruction;

struct Estimate {
  Status status = Status::unusable;
  std::string reason;                 ///< Why there is no distance, or what it is based on.
  std::optional<double> distance;     ///< m from the local end; only if located.
  std::optional<double> uncertainty;  ///< m: half of a 95 % interval, also for each candidate.
  std::vector<double> candidates;     ///< m; only if ambiguous.
  std::optional<std::string> fault;   ///< "AG", if the method tells kinds apart.
  std::vector<Detail> details;
  std::string method;
  std::vector<std::string> places;  ///< On a feeder, where the distance or each candidate is.
  bool is_applicable = true;  ///< False if the method is not meant for records of this kind at all.
  /// What the method's own evidence says, if that is more than its status and distances show.
  std::optional<Belief> belief;
  bool has_failed = false;  ///< The method stopped with an error, which is the reason.
  Role role;
  /// Set by a method that simulates the record. It takes time, so only a report calls it.
  std::function<Reconstruction()> reconstruct;
  /// m: the place that the method found but does not trust. Only the setting `force` reports it.
  std::optional<double> guess;
  /// The name of the line or section that holds the distance or the first candidate, if it has one.
  std::string line;

  [[nodiscard]] std::optional<double> detail(std::string_view name) const;
};

/// A refusal, because the records or the line data do not allow an answer.
[[nodiscard]] Estimate unusable(std::string reason);
/// A refusal by a method that has found a place, which the evidence does not support.
[[nodiscard]] Estimate doubted(double guess, std::string reason);
/// A refusal by a method that is not meant for records of this kind.
[[nodiscard]] Estimate not_applicable(std::string reason);

}  // namespace bewley
