// A progress bar on one line of a terminal. Elsewhere it prints nothing.
#pragma once

#include <chrono>
#include <cstddef>

#include "tools/command/arguments/commands.hpp"

namespace bewley {

class ProgressBar {
 public:
  ProgressBar(const Console& console, std::size_t cases);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  /// Clears the line.
  ~ProgressBar();

  void advance();

 private:
  using Clock = std::chrono::steady_clock;

  void draw();

  std::ostream* terminal_;
  std::size_t cases_;
  std::size_t done_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_;
};

}  // namespace bewley
