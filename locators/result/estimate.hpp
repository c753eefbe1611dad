// What a location method answers: a verdict, and with it a distance or a reason.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bewley {

/// In order of how much they tell.
enum class Status { located, ambiguous, external, no_fault, unusable };

[[nodiscard]] std::string_view status_name(Status status);

/// A figure that a method found on its way. The name ends in the unit, if there is one: "ta_s".
struct Detail {
  std::string_view name;
  double value = 0;
};

struct Estimate {
  Status status = Status::unusable;
  std::string reason;                 ///< Why there is no distance, or what it rests on.
  std::optional<double> distance;     ///< m from the local end; only if located.
  std::optional<double> uncertainty;  ///< m: half of a 95 % interval, also round each candidate.
  std::vector<double> candidates;     ///< m; only if ambiguous.
  std::optional<std::string> fault;   ///< "AG", if the method tells kinds apart.
  std::vector<Detail> details;
  std::string method;
  std::vector<std::string> places;  ///< On a feeder, where the distance or each candidate is.
  bool is_apt = true;  ///< False if the method is not meant for records of this kind at all.
  bool sees_other_lines = false;  ///< The first wave shows that they meet the local bus.

  [[nodiscard]] std::optional<double> detail(std::string_view name) const;
};

/// A refusal by a method that is not meant for records of this kind.
[[nodiscard]] Estimate inapt(std::string reason);

}  // namespace bewley
