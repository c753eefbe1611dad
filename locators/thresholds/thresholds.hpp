// The thresholds by which the locators decide whether there is a fault, on which side it is, and
// whether a place may be given. The tolerances of the line's data are in records/line_data.hpp.
// A method's own signal processing keeps its constants at the top of its file.
#pragma once

#include "records/base/constants.hpp"
#include "records/line_data.hpp"

namespace bewley::threshold {

// The one answer.

/// The probability that a place, or the verdict "external", needs.
inline constexpr double confidence = 0.95;
/// A share of the line. A wider interval is of no use to a repair crew.
inline constexpr double widest_interval = 0.25;
/// The probability that a two-ended method, or a clear direction, is simply wrong.
inline constexpr double rare_failure = 0.001;
/// The same for an impedance from one end, which an unstated capacitor or a tap misleads.
inline constexpr double one_ended_failure = 0.03;
/// The probability that the current transformers of one end are connected the other way round.
inline constexpr double reversed_transformers = 0.004;

// Instrument transformers. These 95 % bounds lie between typical values and the class limits.

inline constexpr double voltage_gain = Tolerances{}.voltage_ratio;
inline constexpr double voltage_angle = 1 * degree;
/// A share of a change in voltage, which a CCVT's transient adds in the first cycles of a fault.
inline constexpr double voltage_transient = 0.01;
inline constexpr double current_gain = Tolerances{}.current_ratio;
inline constexpr double current_angle = 1.5 * degree;
/// Saturation that leaves harmonics of some share changes the phasor by up to this many times that.
inline constexpr double error_per_distortion = 3;
/// A share. Two measurements of one quantity that differ by more do not match.
inline constexpr double mismatch = 0.15;
/// A current of this many times the load does not saturate a protection transformer.
inline constexpr double harmless_rise = 2;
/// A share of the fault current. A fault recorder does not resolve a smaller current.
inline constexpr double resolution = 0.005;
/// V, peak. Primary voltages are above this value, and secondary voltages are below it.
inline constexpr double least_primary_voltage = 250;

// A healthy grid.

/// Hz. A grid stays this near to its nominal frequency.
inline constexpr double frequency_drift = 2;
/// The negative and zero sequences over the positive one. An untransposed line has a few per cent.
inline constexpr double most_unbalance = 0.1;
/// A share of the voltage. Switching leaves more than this in every phase.
inline constexpr double sag = 0.85;
/// ohm. No load has a smaller impedance, which is 2.5 times the surge impedance loading.
inline constexpr double heaviest_load = 0.4 * usual_surge_impedance;
/// A share of the load, or of the surge impedance loading. A smaller current is taken for none.
inline constexpr double least_current = 0.03;
/// A share of a signal. A smaller remainder shows that a fault has ended, or that a line is dead.
inline constexpr double remainder = 0.3;
/// A share of the change in voltage. One source impedance explains all but this much, even behind a
/// generator whose positive-sequence reactance has grown to twice its negative-sequence one.
inline constexpr double unexplained_by_source = 0.35;

// Lengths of time, in cycles.

/// The shortest state that gives phasors. Its voltages and currents still obey the line's equation.
inline constexpr double shortest_state = 0.2;
/// The start of a fault is mostly transient, so it is skipped if the fault lasts long enough.
inline constexpr double settling = 0.5;
/// After this time, the breaker at the far end has usually opened.
inline constexpr double longest_fault = 5;
/// The time of a change is known this well, so windows keep this far from it.
inline constexpr double margin = 0.05;

// Wave speeds, as shares of the speed of light.

/// A cable has at most 0.7. Data that give more than this are those of an overhead line.
inline constexpr double fastest_cable = 0.8;
/// On an overhead line, from L1 and C1 at power frequency.
inline constexpr double usual_overhead_speed = 0.975;

}  // namespace bewley::threshold
