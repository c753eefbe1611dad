#include "tools/command/study/progress.hpp"

#include <fmt/format.h>

#include <cmath>

namespace bewley {
namespace {

constexpr std::size_t bar_width = 30;
constexpr std::chrono::milliseconds redraw_interval{100};
constexpr std::string_view clear_line = "\r\033[K";

}  // namespace

ProgressBar::ProgressBar(const Console& console, std::size_t cases)
    : terminal_(console.err_is_terminal && cases > 0 ? &console.err : nullptr), cases_(cases) {
  if (terminal_ != nullptr) draw();
}

ProgressBar::~ProgressBar() {
  if (terminal_ != nullptr) *terminal_ << clear_line << std::flush;
}

void ProgressBar::advance() {
  ++done_;
  if (terminal_ != nullptr && (done_ == cases_ || Clock::now() - drawn_ >= redraw_interval)) draw();
}

void ProgressBar::draw() {
  drawn_ = Clock::now();
  std::string line =
      fmt::format("{}[{:.<{}}] {}/{} cases", clear_line,
                  std::string(bar_width * done_ / cases_, '#'), bar_width, done_, cases_);
  if (done_ > 0) {
    const long left = std::lround(std::chrono::duration<double>(drawn_ - start_).count() *
                                  static_cast<double>(cases_ - done_) / static_cast<double>(done_));
    line += fmt::format(", {}:{:02} left", left / 60, left % 60);
  }
  *terminal_ << line << std::flush;
}

}  // namespace bewley
