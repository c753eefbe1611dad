#include "records/line_data.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "records/base/constants.hpp"
#include "records/input/fields.hpp"
#include "records/line_layout.hpp"

namespace bewley {
namespace {

double real_per_metre(const Field& field, Dimension dimension, double length) {
  const std::complex<double> value = field.per_metre(dimension, length);
  if (value.imag() != 0) field.refuse("it must be a real value");
  return value.real();
}

double positive_per_metre(const Field& field, Dimension dimension, double length) {
  const double value = real_per_metre(field, dimension, length);
  if (value == 0) field.refuse("it must be positive");
  return value;
}

double angular_frequency(const Field& field, const LineData& known) {
  if (!known.frequency) field.refuse("no \"frequency\" says at which frequency");
  return full_turn * *known.frequency;
}

PhaseData read_phase_data(const Field& line, const LineData& known) {
  for (const std::string_view key : {"r", "l", "x"}) line.exclude("z", key);
  line.exclude("l", "x");
  line.exclude("c", "b");
  const auto matrix = [&](std::string_view key, Dimension dimension, bool is_at_frequency) {
    const Field field = line[key];
    const double divisor = is_at_frequency ? angular_frequency(field, known) : 1;
    return read_symmetric(field, 3, [&](const Field& item) {
      const std::complex<double> value = item.signed_per_metre(dimension, known.length);
      if (value.imag() != 0 && key != "z") item.refuse("it must be a real value");
      return (is_at_frequency && key == "z" ? value.imag() : value.real()) / divisor;
    });
  };
  const std::string_view shunt = line.find("b") ? "b" : "c";
  PhaseData data{matrix(line.find("z") ? "z" : "r", Dimension::resistance, false),
                 line.find("z") || line.find("x")
                     ? matrix(line.find("z") ? "z" : "x", Dimension::resistance, true)
                     : matrix("l", Dimension::inductance, false),
                 shunt == "b" ? matrix("b", Dimension::conductance, true)
                              : matrix("c", Dimension::capacitance, false)};
  if (std::max({data.capacitance[1][0], data.capacitance[2][0], data.capacitance[2][1]}) > 0)
    line[shunt].refuse("it is the nodal matrix, whose mutual values are negative");
  return data;
}

SequenceData average(const PhaseData& data, double mutual_weight) {
  const auto of = [mutual_weight](const Matrix& m) {
    if (m.size() == 1) return m[0][0];
    return (m[0][0] + m[1][1] + m[2][2] + mutual_weight * (m[1][0] + m[2][0] + m[2][1])) / 3;
  };
  return {of(data.resistance), of(data.inductance), of(data.capacitance)};
}

// The matrices have keys of one letter.
void read_untransposed(const Field& line, LineData& data) {
  const auto given = std::ranges::find_if(
      line_data_keys, [&line](std::string_view key) { return key.size() == 1 && line.find(key); });
  if (given == line_data_keys.end()) return;
  for (const std::string_view key : line_data_keys) {
    if (key.size() == 2) line.exclude(*given, key);
  }
  data.take(read_phase_data(line, data));
  for (const SequenceData& sequence : {data.positive, data.zero}) {
    if (sequence.resistance < 0.0 || sequence.inductance <= 0.0 || sequence.capacitance <= 0.0)
      line.lacks("matrices whose own values outweigh their mutual ones");
  }
}

SequenceData read_sequence(const Field& line, char sequence, const LineData& known) {
  const auto key = [sequence](char letter) { return std::string{letter, sequence}; };
  for (const char letter : {'r', 'l', 'x'}) line.exclude(key('z'), key(letter));
  line.exclude(key('l'), key('x'));
  line.exclude(key('c'), key('b'));

  SequenceData data;
  if (const auto z = line.find(key('z'))) {
    const std::complex<double> impedance = z->per_metre(Dimension::resistance, known.length);
    if (impedance.imag() == 0) z->refuse("a line has reactance too: write it as 10.8+36.9j ohm");
    data.resistance = impedance.real();
    data.inductance = impedance.imag() / angular_frequency(*z, known);
  }
  if (const auto r = line.find(key('r'))) {
    data.resistance = real_per_metre(*r, Dimension::resistance, known.length);
  }
  if (const auto l = line.find(key('l'))) {
    data.inductance = positive_per_metre(*l, Dimension::inductance, known.length);
  }
  if (const auto x = line.find(key('x'))) {
    data.inductance =
        positive_per_metre(*x, Dimension::resistance, known.length) / angular_frequency(*x, known);
  }
  if (const auto c = line.find(key('c'))) {
    data.capacitance = real_per_metre(*c, Dimension::capacitance, known.length);
  }
  if (const auto b = line.find(key('b'))) {
    data.capacitance =
        real_per_metre(*b, Dimension::conductance, known.length) / angular_frequency(*b, known);
  }
  return data;
}

// The pi of a long line has Z' = Z sinh(g) / g and Y' = Y tanh(g / 2) / (g / 2), with g^2 = Z Y.
// This finds the line that has the given Z' and the given susceptance.
void distribute(const Field& flag, const LineData& line, SequenceData& sequence) {
  if (!sequence.inductance) return;
  if (line.untransposed) flag.refuse("that needs sequence data, and not matrices");
  if (!sequence.capacitance) flag.refuse("that needs the shunt data of each sequence");
  const double omega = angular_frequency(flag, line) * line.length;
  const Complex series(sequence.resistance.value_or(0) * line.length, omega * *sequence.inductance);
  const double shunt = omega * *sequence.capacitance;
  constexpr double largest_product = 3;  // That of a line of a third of a wavelength.
  if (std::abs(series) * shunt > largest_product)
    flag.refuse("no line of a usual length has so large a product of Z and B");
  Complex impedance = series;
  double susceptance = shunt;
  constexpr int passes = 200;
  for (int pass = 0; pass < passes && shunt > 0; ++pass) {
    const Complex angle = std::sqrt(impedance * Complex(0, susceptance));
    const Complex before = std::exchange(impedance, series * angle / std::sinh(angle));
    susceptance = shunt / (std::tanh(angle / 2.0) / (angle / 2.0)).real();
    if (std::abs(impedance - before) < 1e-15 * std::abs(series)) break;
  }
  if (sequence.resistance) sequence.resistance = std::max(0.0, impedance.real()) / line.length;
  sequence.inductance = impedance.imag() / omega;
  sequence.capacitance = susceptance / omega;
}

}  // namespace

std::optional<double> SequenceData::wave_speed() const {
  if (!inductance || !capacitance || *capacitance == 0) return std::nullopt;
  return 1 / std::sqrt(*inductance * *capacitance);
}

LineData LineData::chain(std::vector<LineData> sections) {
  if (sections.size() == 1) return std::move(sections[0]);
  LineData whole{0, sections[0].frequency, {0.0, 0.0, 0.0}, {0.0, 0.0, 0.0}};
  for (const LineData& section : sections) whole.length += section.length;
  for (const LineData& section : sections) {
    for (const auto sequence : {&LineData::positive, &LineData::zero}) {
      for (const auto constant :
           {&SequenceData::resistance, &SequenceData::inductance, &SequenceData::capacitance}) {
        std::optional<double>& mean = whole.*sequence.*constant;
        const std::optional<double>& own = section.*sequence.*constant;
        mean = mean && own ? std::optional(*mean + *own * section.length / whole.length)
                           : std::nullopt;
      }
    }
  }
  whole.tolerances.length = 0;
  for (const LineData& section : sections)
    whole.tolerances.length += section.tolerances.length * section.length / whole.length;
  whole.sections = std::move(sections);
  return whole;
}

void LineData::reverse() {
  std::ranges::reverse(sections);
  std::swap(local_source, remote_source);
  std::swap(recorders[0], recorders[1]);
  network.reset();
  if (layout) layout = std::make_shared<const LineLayout>(layout->reversed(length));
}

void LineData::take(PhaseData phases) {
  positive = average(phases, -1);
  zero = average(phases, 2);
  untransposed = std::move(phases);
  tolerances.asymmetry = 0;
}

std::optional<double> LineData::wave_speed() const {
  if (sections.empty()) return stated_wave_speed ? stated_wave_speed : positive.wave_speed();
  double time = 0;
  for (const LineData& section : sections) {
    const std::optional<double> speed = section.wave_speed();
    if (!speed) return std::nullopt;
    time += section.length / *speed;
  }
  return length / time;
}

LineData read_line_data(const Field& line, std::optional<double> frequency) {
  LineData data;
  data.length = line["length"].real(Dimension::length, Sign::positive);
  data.frequency = frequency;
  data.positive = read_sequence(line, '1', data);
  data.zero = read_sequence(line, '0', data);
  read_untransposed(line, data);
  if (const auto flag = line.find("equivalent_pi"); flag && flag->flag()) {
    for (SequenceData* const sequence : {&data.positive, &data.zero})
      distribute(*flag, data, *sequence);
  }
  line.exclude("travel_time", "wave_speed");
  data.stated_wave_speed = line.find_real("wave_speed", Dimension::speed, Sign::positive);
  if (const auto time = line.find_real("travel_time", Dimension::time, Sign::positive)) {
    data.stated_wave_speed = data.length / *time;
  }
  if (data.stated_wave_speed) data.tolerances.calibrate();
  return data;
}

Tolerances read_tolerances(const Field& field, Tolerances known) {
  field.allow({"length", "z1", "z0", "asymmetry", "coupling", "clocks", "b1", "wave_speed",
               "vt_ratio", "ct_ratio"});
  for (const auto& [key, share] : {std::pair("length", &known.length),
                                   {"z1", &known.positive},
                                   {"z0", &known.zero},
                                   {"asymmetry", &known.asymmetry},
                                   {"coupling", &known.coupling},
                                   {"b1", &known.shunt},
                                   {"wave_speed", &known.wave_speed},
                                   {"vt_ratio", &known.voltage_ratio},
                                   {"ct_ratio", &known.current_ratio}}) {
    if (!field.find(key)) continue;
    *share = field[key].real(Dimension::none, Sign::not_negative);
    if (*share >= 1) field[key].refuse("it must be below 100 %, as in 2 % or 0.02");
  }
  if (field.find("clocks"))
    known.clocks = field["clocks"].real(Dimension::time, Sign::not_negative);
  return known;
}

}  // namespace bewley
