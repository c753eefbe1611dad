// One mode of the healthy line between its two buses, as the fault sees it.
//
//    local bus                  fault                       remote bus
//        o------[ the line ]------o------[ the line ]------o
//      [ Y ]                      | J                      [ Y ]
//
// Behind each bus   Y = 1 / (R + s L) + G s / (s + corner) + s C + what a known network adds.
//
// R and L are the source, and G is the surge admittance of the other lines. Other paths may join
// the two buses: those of a known network, or else an inductive branch. Each stage is computed
// again only if its own unknowns have changed.
#pragma once

#include <optional>
#include <tuple>

#include "locators/fit/hypothesis.hpp"
#include "locators/fit/problem.hpp"

namespace bewley::fit {

class ModeCircuit {
 public:
  /// For each ampere that the fault draws from this mode.
  struct Response {
    Complex impedance;  ///< The fall of the voltage at the fault.
    Complex voltage;    ///< The change at the recorded end.
    Complex current;    ///< From that end's bus into the line.
  };

  /// `network` has one point for each frequency, or none. All arguments must outlive the circuit.
  ModeCircuit(const Problem& problem, std::size_t mode, std::size_t recorded_end,
              const Spectrum& frequencies, const std::vector<NetworkResponse::Point>& network);

  /// For each frequency.
  const std::vector<Response>& solve(Side side, const Values& values);
  /// From one end to the fault, or to the bus of an external fault, as of the latest solve().
  [[nodiscard]] const std::vector<TwoPort>& chain(std::size_t end) const { return chains_.at(end); }
  /// Carries the recorded end's voltage and current to the voltage at the fault and the current
  /// that it draws, as of the latest solve(). It is for the first `count` frequencies, for a
  /// circuit without a known network, and for a fault that is not behind that end.
  const std::vector<TwoPort>& to_fault(std::size_t count);

 private:
  bool update_line(Side side, const Values& values);
  void update_chains(Side side, double place, double stretch);
  bool update_bus(std::size_t end, const BusUnknowns<double>& bus);
  bool update_transfer(double transfer);
  void update_responses(Side side);

  const Problem* problem_;
  std::size_t mode_;
  std::size_t recorded_end_;
  const Spectrum* frequencies_;
  const std::vector<NetworkResponse::Point>* network_;

  std::optional<ModeUnknowns<double>> corrections_;
  std::vector<Propagation> propagation_;
  std::optional<std::tuple<Side, double, double>> position_;
  std::array<std::vector<TwoPort>, 2> chains_;
  std::vector<TwoPort> other_line_;
  std::array<std::optional<std::array<double, 5>>, 2> bus_values_;
  std::array<Spectrum, 2> backgrounds_;
  std::array<Spectrum, 2> admittances_;
  Spectrum mutual_;
  double transfer_ = 0;
  Spectrum transfers_;
  std::vector<Response> responses_;
  std::vector<TwoPort> to_fault_;  ///< Empty until it is asked for.
};

}  // namespace bewley::fit
