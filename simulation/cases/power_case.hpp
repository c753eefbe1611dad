// A positive-sequence load flow case, as PSS/E and MATPOWER files give it. Powers, impedances and
// admittances are in per unit of `base_power`. Only equipment in service is listed.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "models/assembly/dispatch.hpp"

namespace bewley {

struct PowerCase {
  struct Bus {
    std::string label;  ///< Its number, or a name for the star point of three windings.
    std::string name;
    double base_voltage = 0;  ///< V, line to line. Zero if the file does not give it.
    FlowType type = FlowType::pq;
    Complex stored_voltage = 1;
    bool is_in_service = true;
    Place place;
  };
  struct Load {
    std::size_t bus = 0;
    std::array<Complex, 3> power;  ///< It takes a constant power, one in |V| and one in |V|^2.
  };
  struct Shunt {
    std::size_t bus = 0;
    Complex admittance;
  };
  struct Generator {
    std::size_t bus = 0;
    std::string id;
    Complex power;
    std::array<double, 2> reactive_limits{-HUGE_VAL, HUGE_VAL};
    double voltage = 0;
    std::optional<std::size_t> regulated;
    double rating = 0;
    double largest_power = 0;
    std::optional<Complex> impedance;  ///< On its own rating.
    bool is_inverter = false;
    bool has_fixed_reactive_power = false;
    FlowType type = FlowType::pq;  ///< settle() sets it from the type of the bus.
    std::string name;              ///< settle() sets it.
  };
  /// from --( ratio : 1, shift )--[ impedance ]-- to. Only a line has charging.
  struct Branch {
    std::size_t from = 0;
    std::size_t to = 0;
    Complex impedance;
    double charging = 0;
    bool is_transformer = false;
    double ratio = 1;
    double shift = 0;  ///< rad, by which `to` lags.
    double rating = 0;
    double length = 0;  ///< In a unit that the file does not name; zero if it is not given.
    std::string vector_group;
    bool is_star_arm = false;  ///< `to` is the star point of three windings.
    std::string name;          ///< settle() sets it.

    /// The shift in steps of 30 degrees, from 0 to 11, if it is a whole number of them.
    [[nodiscard]] std::optional<int> clock() const;
  };

  Place place;
  double base_power = 0;  ///< VA
  std::optional<double> frequency;
  std::vector<Bus> buses;
  std::vector<Load> loads;
  std::vector<Shunt> shunts;
  std::vector<Generator> generators;
  std::vector<Branch> branches;
  /// What was left out, or taken in another way than the file says, where that changes the load
  /// flow.
  std::vector<std::string> warnings;
  /// The rest of what was left out, with the number of times.
  std::map<std::string, std::size_t> omissions;

  /// Refuses a number that another bus has.
  void add_bus(std::int64_t number, Bus bus);
  /// Refuses an unknown number, at `where`.
  [[nodiscard]] std::size_t find_bus(std::int64_t number, const Place& where) const;
  /// Call it after reading. It leaves out what no slack reaches, and gives each generator its type.
  void settle();

 private:
  std::map<std::int64_t, std::size_t> by_number_;
};

/// Gives "line_1_2" the first time, and then "line_1_2_2".
class UniqueNames {
 public:
  [[nodiscard]] std::string take(const std::string& name);

 private:
  std::map<std::string, int> uses_;
};

}  // namespace bewley
