// The location methods by name.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "locators/result/estimate.hpp"
#include "records/input/fields.hpp"

namespace bewley {

class Observation;

using LocatingFunction = std::function<Estimate(Observation&)>;

/// All that a method declares about itself.
struct Method {
  std::string name;
  Role role;
  std::vector<std::string_view> settings;  ///< The keys that it takes.
  std::vector<std::string> details;        ///< The details that its estimates may carry.
  /// Reads its settings. Several threads may call the function that it returns.
  std::function<LocatingFunction(const Field& settings)> read;
  /// A setting that it cannot work without, and the refusal if it is chosen without it.
  std::string_view required_setting;
  std::string_view refusal;
  /// It simulates the line's network. That is slow, so the one answer waits for it only if needed.
  bool uses_network = false;
};

/// A method with its settings. Threads may share one.
struct Locator {
  std::string name;
  Role role;
  std::vector<std::string> details;
  LocatingFunction function;
  bool uses_network = false;

  /// If the method throws, the estimate `has_failed`. Only an InputError and a lack of memory pass.
  [[nodiscard]] Estimate locate(Observation& observation) const;
};

struct Answers {
  Estimate answer;
  std::vector<Estimate> estimates;
};

/// Each locator's estimate for the selected fault, and their one answer. A locator that
/// `uses_network` is not run if the others already give a good enough answer.
[[nodiscard]] Answers locate_selected(std::span<const Locator> locators, Observation& observation);
/// The same for the first fault on the line, or else for the first fault. That fault is
/// selected afterwards.
[[nodiscard]] Answers locate_first_fault(std::span<const Locator> locators,
                                         Observation& observation);

/// The name that stands for all methods and their one answer.
inline constexpr std::string_view combined_method = "combined";

class LocatorRegistry {
 public:
  /// Refuses a name that is taken.
  void add(Method method);

  /// Reads a method's name, or a map of `method`, its settings, and perhaps `name` and `force`.
  [[nodiscard]] Locator read(const Field& field) const;
  /// Every method, each with its own settings from `settings`.
  [[nodiscard]] std::vector<Locator> read_all(const Field& settings) const;

 private:
  [[nodiscard]] Locator read_combined(const Field& settings) const;

  std::vector<Method> methods_;
};

/// Bewley's own methods. To use more, add them to a copy.
[[nodiscard]] const LocatorRegistry& built_in_methods();

}  // namespace bewley
