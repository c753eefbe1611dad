// The protected line as a small network. It is a path with joints, and a joint may lead to a
// branch, which is a path again. So the network is a tree, and any two of its ends can be made the
// path.
//
//   local o-----+-----| |-----+---------o remote
//               |             |
//            reactor          +-----o the end of a branch
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "records/base/constants.hpp"
#include "records/line_data.hpp"

namespace bewley {

struct TowerSite {
  std::string name;
  double distance = 0;  ///< m, from the start of the line that the table describes.
  double latitude = 0;  ///< Degrees, in WGS 84.
  double longitude = 0;
};

/// A part of a path that has one name. A leg is part of a line as it was described. Such a line has
/// its own distances, which do not change when the path is cut or reversed.
struct Leg {
  std::string name;  ///< It may be empty.
  double length = 0;
  double line_length = 0;
  double start = 0;  ///< The line's own distance at the start of the leg.
  double sense = 1;  ///< It is -1 if the path runs against the line's own distances.
  std::shared_ptr<const std::vector<TowerSite>> towers;

  [[nodiscard]] double own_distance(double along) const { return start + sense * along; }
};

struct Joint {
  enum class Kind {
    capacitor,  ///< In series. Its varistor may conduct in a fault.
    series,     ///< A linear impedance in series.
    shunt,      ///< A reactor or a capacitor to ground.
    load,       ///< A passive load. It varies, and its admittance is 0 if it is not known.
    infeed,     ///< Something that may feed a fault, and whose current is not recorded.
    branch
  };

  Kind kind = Kind::shunt;
  double distance = 0;
  std::string name;
  /// An impedance for the kinds in series, and otherwise an admittance, at the line's frequency.
  Complex positive;
  Complex zero;
  std::shared_ptr<const LineData> branch;  ///< From the tee to its far end.
};

/// A second circuit that starts at the local bus, and is coupled along the whole path.
struct ParallelCircuit {
  std::shared_ptr<const LineData> line;  ///< With its own name and recorders.
  PhaseData mutual;                      ///< The rows are the phases of the path's own circuit.
  std::array<bool, 2> shares_bus{true, true};  ///< At the local and at the remote end.
  bool has_only_residual = false;  ///< Its record has only the sum of the three currents.
};

struct LineLayout {
  std::vector<Leg> legs;      ///< From the local end on. Together they are as long as the path.
  std::vector<Joint> joints;  ///< From the local end on.
  std::optional<ParallelCircuit> parallel;
  std::vector<std::string> other_recorders;  ///< Those of a scenario that are at none of its ends.

  [[nodiscard]] bool has(Joint::Kind kind) const;  ///< Also on a branch.
  [[nodiscard]] LineLayout reversed(double length) const;
};

/// It is empty for a line that has no layout.
[[nodiscard]] const LineLayout& layout_of(const LineData& line);
/// Gives the line a copy of its layout to change. Other copies of the line keep the old one.
LineLayout& change_layout(LineData& line);
/// Calls `change` with the path, with every branch, and with the parallel circuit.
void change_each_path(LineData& line, const std::function<void(LineData&)>& change);

/// The part between two distances. It has no joints, recorders or sources.
[[nodiscard]] LineData part_of(const LineData& line, double from, double to);
/// Appends `next` at the remote end, with its joints. Equal sections become one.
void extend(LineData& line, const LineData& next);
/// Moves the legs and the joints of a path whose length has been multiplied by `factor`.
void stretch_layout(LineData& line, double factor);

/// The same network once for each far end, with that end as the remote one. `line` itself is first.
[[nodiscard]] std::vector<LineData> routes_of(const LineData& line);
/// The number of the joint at which two routes of one network part, and its distance.
[[nodiscard]] std::size_t parting_joint(const LineData& first, const LineData& second);
[[nodiscard]] double parting_of(const LineData& first, const LineData& second);
/// The same double circuit, with the parallel circuit as the path.
[[nodiscard]] LineData other_circuit_of(const LineData& line);
/// The mutual constants of two transposed circuits, from their zero-sequence values.
[[nodiscard]] PhaseData mutual_of(double resistance, double inductance, double capacitance);

struct LegPlace {
  const Leg* leg = nullptr;  ///< Null if the line has no layout.
  double own_distance = 0;
};

[[nodiscard]] LegPlace leg_at(const LineData& line, double distance);
/// The distance along the path of a place on a named line, if the path passes it.
[[nodiscard]] std::optional<double> distance_along(const LineData& line, std::string_view name,
                                                   double own_distance);

}  // namespace bewley
