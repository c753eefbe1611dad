// The kind of fault, and whether it is on the line or outside it. The optimiser cannot adjust
// these in small steps, so the fit tries each choice in turn.
#pragma once

#include <string>
#include <string_view>

#include "records/three_phase.hpp"

namespace bewley::fit {

/// An external fault is on a line like the protected one, which leaves one of its buses.
enum class Side { on_line, behind_local, beyond_remote };

/// The side that is behind the recorder at this end. End 0 is the local end.
[[nodiscard]] constexpr Side side_behind(std::size_t end) {
  return end == 0 ? Side::behind_local : Side::beyond_remote;
}

inline constexpr std::string_view stroke_name = "lightning";

struct Hypothesis {
  FaultKind kind;
  /// A current into one phase, beside a resistance to ground: the channel's, or a flashover's.
  bool is_stroke = false;
  Side side = Side::on_line;

  [[nodiscard]] std::string name() const {
    return is_stroke ? std::string(stroke_name) : kind.name();
  }
  [[nodiscard]] bool has_same_kind(const Hypothesis& other) const {
    return kind.name() == other.kind.name() && is_stroke == other.is_stroke;
  }
};

}  // namespace bewley::fit
