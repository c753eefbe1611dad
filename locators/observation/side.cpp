#include "locators/observation/side.hpp"

#include <fmt/format.h>

#include <vector>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Timing = SideEvidence::Timing;

/// The probability of a fault that is behind both ends. It is part of Side::behind.
constexpr double on_parallel_circuit = 0.03;

struct Hypothesis {
  std::array<bool, 2> is_behind{};
  std::array<bool, 2> is_reversed{};

  [[nodiscard]] bool is_on_line() const { return !is_behind[0] && !is_behind[1]; }
  [[nodiscard]] bool has_one_reversed() const { return is_reversed[0] != is_reversed[1]; }
};

double prior_of(const Hypothesis& hypothesis) {
  const auto [local, remote] = hypothesis.is_behind;
  double prior = local && remote ? on_parallel_circuit
                 : local         ? Side{}.behind - on_parallel_circuit
                 : remote        ? Side{}.beyond
                                 : Side{}.on_line;
  for (const bool is_reversed : hypothesis.is_reversed)
    prior *= is_reversed ? threshold::reversed_transformers : 1;
  return prior;
}

double likelihood_of(const SideEvidence& evidence, const Hypothesis& hypothesis) {
  double likelihood = 1;
  const auto expect = [&likelihood](std::optional<bool> seen, bool expected,
                                    double failure = threshold::rare_failure) {
    if (seen && *seen != expected) likelihood *= failure;
  };
  bool has_own_sensors = false;
  for (std::size_t k = 0; k < 2; ++k) {
    const SideEvidence::End& end = evidence.ends.at(k);
    const bool is_behind = hypothesis.is_behind.at(k);
    const bool looks_forward = is_behind == hypothesis.is_reversed.at(k);
    expect(end.is_forward, looks_forward);
    expect(end.wave_is_forward, end.has_own_wave_sensors ? !is_behind : looks_forward,
           threshold::reversed_transformers);
    if (end.is_impedance_small) expect(false, is_behind);
    has_own_sensors = has_own_sensors || end.has_own_wave_sensors;
  }
  const std::size_t polarity = hypothesis.has_one_reversed() ? 1 : 0;
  // A current that does not pass with this polarity seldom passes exactly with the other one.
  const auto expect_passing = [&](const std::optional<std::array<bool, 2>>& passes, bool expected) {
    if (!passes) return;
    expect(passes->at(polarity), expected);
    if (!passes->at(polarity)) expect(passes->at(1 - polarity), false, threshold::mismatch);
  };
  expect_passing(evidence.load_passes, true);
  expect_passing(evidence.fault_current_passes, !hypothesis.is_on_line());
  const bool is_symmetric = hypothesis.is_behind[0] == hypothesis.is_behind[1];
  expect(evidence.wave_currents_agree, is_symmetric != (polarity == 1 && !has_own_sensors),
         threshold::reversed_transformers);
  if (evidence.is_on_own_circuit)
    expect(true,
           *evidence.is_on_own_circuit ? hypothesis.is_on_line()
                                       : is_symmetric && !hypothesis.is_on_line(),
           std::pow(threshold::rare_failure, 2));
  if (evidence.timing && !is_symmetric) {
    expect(true, *evidence.timing ==
                     (hypothesis.is_behind[0] ? Timing::at_local_end : Timing::at_remote_end));
  }
  return likelihood;
}

std::string reason_of(const SideEvidence& evidence, bool is_behind) {
  if (evidence.is_on_own_circuit == false)
    return "the currents of the two circuits show a fault on the parallel one";
  std::vector<std::string> signs;
  if (evidence.fault_current_passes.value_or(std::array{false, false}) != std::array{false, false})
    signs.emplace_back("the fault's current passes through the line");
  for (std::size_t k = 0; k < 2; ++k) {
    const SideEvidence::End& end = evidence.ends.at(k);
    if (end.is_forward != false && end.wave_is_forward != false) continue;
    signs.push_back(fmt::format("the {} behind the {} end",
                                end.is_forward == false ? "fault is" : "first wave came from",
                                k == 0 ? "local" : "remote"));
  }
  if (evidence.timing && evidence.timing != Timing::between)
    signs.emplace_back("the wave took the whole line's travel time");
  if (evidence.wave_currents_agree == false)
    signs.emplace_back("its current passed through the line");
  if (signs.empty())
    return is_behind ? "the fault is behind the local end" : "the fault is beyond the far bus";
  const bool is_one_ended = signs.size() == 1 && !evidence.load_passes && !evidence.timing;
  return fmt::format("{}{}", fmt::join(signs, ", and "),
                     is_one_ended ? ", unless its current transformers are reversed" : "");
}

}  // namespace

WeighedSide weigh_side(const SideEvidence& evidence) {
  WeighedSide weighed{{0, 0, 0}};
  Side& side = weighed.side;
  for (unsigned bits = 0; bits < 1U << 4U; ++bits) {
    const auto bit = [bits](unsigned k) { return (bits >> k) % 2 == 1; };
    const Hypothesis hypothesis{{bit(0), bit(1)}, {bit(2), bit(3)}};
    const double weight = prior_of(hypothesis) * likelihood_of(evidence, hypothesis);
    (hypothesis.is_on_line() ? side.on_line : bit(0) ? side.behind : side.beyond) += weight;
    for (std::size_t k = 0; k < 2; ++k)
      weighed.reversed.at(k) += hypothesis.is_reversed.at(k) ? weight : 0;
    weighed.one_reversed += hypothesis.has_one_reversed() ? weight : 0;
  }
  const double total = side.on_line + side.behind + side.beyond;
  for (double* const probability : {&side.on_line, &side.behind, &side.beyond, &weighed.reversed[0],
                                    &weighed.reversed[1], &weighed.one_reversed})
    *probability /= total;
  side.reason = reason_of(evidence, side.behind > side.beyond);
  return weighed;
}

}  // namespace bewley
