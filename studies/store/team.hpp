// The processes that do one study together.
#pragma once

#include <cstddef>
#include <string>

namespace bewley {

/// All members make the same calls in the same order.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// The number of members on this machine, including this one.
  [[nodiscard]] virtual std::size_t neighbours() const = 0;
  /// Waits for all members, and returns the `text` of the lowest rank that is not empty.
  [[nodiscard]] virtual std::string first_nonempty(std::string text) = 0;
};

}  // namespace bewley
