// A solved load flow, as `bewley flow` prints it. Powers are in W and var.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "simulation/scenario/network.hpp"

namespace bewley {

struct FlowResults {
  struct Bus {
    std::string name;
    std::optional<double> per_unit;
    std::optional<double> voltage;  ///< V RMS, line to line.
    double angle = 0;               ///< rad, without the `shift`.
    Complex generation;
    Complex load;
    double shift = 0;         ///< rad, from the vector groups.
    std::string description;  ///< The name that a case gives the bus besides its number.
  };
  struct Source {
    std::string name;
    std::string bus;
    std::optional<FlowType> type;  ///< Empty for a fixed voltage.
    Complex power;
    bool is_at_limit = false;
  };
  struct Branch {
    std::string name;
    std::array<std::string, 2> buses;
    std::array<Complex, 2> powers;  ///< Into it, at each end.
  };

  std::vector<Bus> buses;
  std::vector<Source> sources;
  std::vector<Branch> branches;
  int iterations = 0;
  double mismatch = 0;  ///< pu
  std::vector<std::string> notes;
};

/// Solves the load flow, and then measures the steady state of the whole circuit that it gives.
[[nodiscard]] FlowResults flow_results(Network network);

}  // namespace bewley
