// The data of a line. A locator is given only these and the records.
#pragma once

#include <array>
#include <complex>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/input/matrix.hpp"

namespace bewley {

class Field;
struct FeederData;
struct LineLayout;
struct NetworkResponse;

/// One sequence's constants, per metre. A line file may leave any of them out.
struct SequenceData {
  std::optional<double> resistance;
  std::optional<double> inductance;
  std::optional<double> capacitance;

  /// 1/sqrt(LC), if both are known.
  [[nodiscard]] std::optional<double> wave_speed() const;
};

/// The constants of untransposed conductors, per metre.
struct PhaseData {
  Matrix resistance;
  Matrix inductance;
  Matrix capacitance;  ///< Nodal: negative off its diagonal.
};

/// An aerial mode of untransposed conductors. Each such mode has a speed of its own.
struct AerialMode {
  std::array<double, 3> shares{};  ///< The weights of phases A, B and C in the mode.
  double speed_ratio = 1;          ///< Its speed divided by the line's stated speed.

  bool operator==(const AerialMode&) const = default;
};

/// The impedance of the network behind one end, at the line's frequency.
struct SourceData {
  std::optional<std::complex<double>> positive;
  std::optional<std::complex<double>> zero;
};

/// The 95 % bounds on the errors of a line's data. The defaults suit a utility's data sheet.
struct Tolerances {
  double length = 0.02;       ///< A share. A sheet may give the route, without sag and slopes.
  double positive = 0.04;     ///< A share of Z1.
  double zero = 0.2;          ///< A share of Z0, which depends on the earth's resistivity.
  double asymmetry = 0.05;    ///< The share by which one phase's impedance differs from the mean.
  double coupling = 0.25;     ///< The share by which a parallel circuit changes the apparent Z0.
  double clocks = 4e-6;       ///< s between the two ends, with the delays of the secondary cables.
  double shunt = 0.1;         ///< A share of B1, if the line's data give it.
  double wave_speed = 0.001;  ///< A share of a stated speed or travel time.
  /// Shares of the transformers' ratios. They lie between typical values and the class limits.
  double voltage_ratio = 0.02;
  double current_ratio = 0.03;

  /// A measured travel time calibrates the length and the cables to the recorders.
  void calibrate() {
    length = 0;
    clocks = 0.4e-6;
  }
};

/// What is known of the recorder at one end.
struct RecorderData {
  std::optional<std::string> station;   ///< One name, or several with commas between them.
  std::optional<std::string> voltages;  ///< The channels of phases A, B and C.
  std::optional<std::string> currents;
  std::optional<double> vt_ratio;
  std::optional<double> ct_ratio;
  std::optional<std::string> device;  ///< Parts of the names of its devices, with commas between.
  double vt_correction = 1;           ///< The recorded voltages are multiplied by this factor.
  double ct_correction = 1;
  std::string name;                   ///< Of a scenario's recorder.
  bool is_dead_end = false;           ///< No current leaves the line at this end.
  std::optional<std::size_t> record;  ///< Its place among the records that a locator is given.
};

/// The path from the local end to the remote end, with all that is joined to it.
struct LineData {
  double length = 0;
  std::optional<double> frequency;
  SequenceData positive;
  SequenceData zero;
  std::optional<PhaseData> untransposed;    ///< If set, the sequence data are its averages.
  std::optional<double> stated_wave_speed;  ///< From `wave_speed` or `travel_time`.
  std::vector<AerialMode> aerial_modes;     ///< Set only for a scenario's untransposed line.
  bool has_series_capacitor = false;        ///< Between the two recorders.
  bool is_alone = false;  ///< A scenario shows that its network has no other line.
  SourceData local_source;
  SourceData remote_source;
  std::shared_ptr<const FeederData> feeder;  ///< Set if the line is a feeder.
  /// The sections, from the local end. Empty for a uniform line. The values above are their means.
  std::vector<LineData> sections;
  /// The healthy network around the line, and its sensors, if a scenario describes them.
  std::shared_ptr<const NetworkResponse> network;
  Tolerances tolerances;
  std::array<RecorderData, 2> recorders;  ///< The local one is first.
  /// Why the two records are not from the ends of this line, if a scenario shows that.
  std::optional<std::string> wrong_ends;
  /// Its names, towers, equipment, branches and parallel circuit. Read it with layout_of().
  std::shared_ptr<const LineLayout> layout;

  [[nodiscard]] static LineData chain(std::vector<LineData> sections);
  /// Makes the remote end the local one. The `network` belongs to the former order, and is dropped.
  void reverse();
  /// Sets `untransposed`, and the sequences to its averages.
  void take(PhaseData phases);
  /// The speed of the aerial modes: as stated, or else from the positive sequence.
  [[nodiscard]] std::optional<double> wave_speed() const;
};

/// The keys that a line file and a scenario's line have in common.
inline constexpr std::array<std::string_view, 21> line_data_keys{
    "length", "r1", "l1",          "x1",         "z1", "c1", "b1", "r0", "l0", "x0", "z0",
    "c0",     "b0", "travel_time", "wave_speed", "r",  "l",  "x",  "z",  "c",  "b"};

/// Reads line_data_keys. Reactances and susceptances are those at `frequency`.
[[nodiscard]] LineData read_line_data(const Field& line, std::optional<double> frequency);

/// Reads a line file's map `tolerances`. Keys that it lacks keep their values from `known`.
[[nodiscard]] Tolerances read_tolerances(const Field& field, Tolerances known);

}  // namespace bewley
