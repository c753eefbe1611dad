// The first cards of a case: its special requests and miscellaneous data.
#pragma once

#include <optional>
#include <span>

#include "atp/text/findings.hpp"

namespace bewley::deck {

/// The units of the numbers on branch cards.
struct Units {
  double reactance_frequency = 0;    ///< XOPT. At 0, inductances are in mH.
  double susceptance_frequency = 0;  ///< COPT. At 0, capacitances are in uF.

  [[nodiscard]] double inductance(double typed) const;
  [[nodiscard]] double capacitance(double typed) const;
};

struct Settings {
  double step = 0;
  double end = 0;  ///< At 0 or less, the case asks only for phasors.
  Units units;
  int plot_interval = 1;  ///< In steps.
  std::optional<double> power_frequency;
  int shots = 0;        ///< NENERG: above zero for statistical switches, below for systematic ones.
  int offset_rule = 0;  ///< ITEST
  bool is_uniform = false;  ///< IDIST
};

[[nodiscard]] Settings read_settings(std::span<const Card> head, Findings& findings);

}  // namespace bewley::deck
