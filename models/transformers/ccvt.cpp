#include "models/transformers/ccvt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <complex>

namespace bewley {
namespace {

enum class Preset { none, thesis, tuned };

struct Parameter {
  std::string_view key;
  double Ccvt::*member;
  Dimension dimension;
  Sign sign;
  double thesis;
  double tuned;
};

// `thesis` has the printed values; its ratio and rf are assumed. `tuned` has the same secondary
// side, and a typical divider that gives 100 V for 150 kV. Its lp and lf follow from the frequency.
constexpr std::array<Parameter, 15> parameters{{
    {"c1", &Ccvt::c1, Dimension::capacitance, Sign::positive, 12.6e-12, 8e-9},
    {"c2", &Ccvt::c2, Dimension::capacitance, Sign::positive, 365.4e-12, 56e-9},
    {"rp", &Ccvt::rp, Dimension::resistance, Sign::not_negative, 220, 220},
    {"lp", &Ccvt::lp, Dimension::inductance, Sign::not_negative, 1.745, 0},
    {"ratio", &Ccvt::ratio, Dimension::none, Sign::positive, 50, 187.5},
    {"rs", &Ccvt::rs, Dimension::resistance, Sign::not_negative, 0.04, 0.04},
    {"ls", &Ccvt::ls, Dimension::inductance, Sign::not_negative, 7e-6, 7e-6},
    {"lf", &Ccvt::lf, Dimension::inductance, Sign::not_negative, 0.715, 0},
    {"cf", &Ccvt::cf, Dimension::capacitance, Sign::positive, 10.25e-6, 10.25e-6},
    {"rf", &Ccvt::rf, Dimension::resistance, Sign::not_negative, 37.5, 37.5},
    {"rb", &Ccvt::rb, Dimension::resistance, Sign::not_negative, 75, 75},
    {"lb", &Ccvt::lb, Dimension::inductance, Sign::not_negative, 0.28, 0.28},
    {"cc", &Ccvt::cc, Dimension::capacitance, Sign::not_negative, 200e-12, 200e-12},
    {"cp", &Ccvt::cp, Dimension::capacitance, Sign::not_negative, 150e-12, 150e-12},
    {"cs", &Ccvt::cs, Dimension::capacitance, Sign::not_negative, 150e-12, 150e-12},
}};
constexpr std::size_t first_stray = 12;

constexpr auto parameter_keys = [] {
  std::array<std::string_view, parameters.size()> keys;
  for (std::size_t k = 0; k < keys.size(); ++k) keys[k] = parameters[k].key;
  return keys;
}();

// Output voltage divided by bus voltage. Stray capacitance is negligible at power frequency.
std::complex<double> gain(const Ccvt& ccvt, double angular_frequency) {
  const std::complex<double> s(0, angular_frequency);
  const std::complex<double> filter =
      ccvt.rf + s * ccvt.lf / (1.0 + s * s * ccvt.lf * ccvt.cf + 1e-12);
  const std::complex<double> burden = ccvt.rb + s * ccvt.lb;
  const std::complex<double> load = filter * burden / (filter + burden);
  const std::complex<double> source_impedance =
      (ccvt.rp + s * ccvt.lp + 1.0 / (s * (ccvt.c1 + ccvt.c2))) / (ccvt.ratio * ccvt.ratio) +
      ccvt.rs + s * ccvt.ls;
  return ccvt.c1 / (ccvt.c1 + ccvt.c2) / ccvt.ratio * load / (load + source_impedance);
}

}  // namespace

Ccvt Ccvt::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "phases", "preset", "stray", "curve", "knee_voltage", "knee_current",
               "saturated_inductance", "remanence"},
              parameter_keys);
  Ccvt ccvt;
  ccvt.bus = field["bus"].reference();
  ccvt.phases = context.phases_of(field, {"bus"});
  const auto named = field.find("preset");
  const Preset preset =
      named ? named->choice<Preset>({{"thesis", Preset::thesis}, {"tuned", Preset::tuned}})
            : Preset::none;
  const auto flag = field.find("stray");
  const bool stray =
      flag ? flag->flag() : named || field.find("cc") || field.find("cp") || field.find("cs");

  for (std::size_t k = 0; k < parameters.size(); ++k) {
    const Parameter& parameter = parameters[k];
    const auto given = field.find_real(parameter.key, parameter.dimension, parameter.sign);
    if (k >= first_stray && !stray) continue;
    if (!given && preset == Preset::none) {
      field.lacks("the key \"" + std::string(parameter.key) + R"(", or a "preset")");
    }
    ccvt.*parameter.member =
        given.value_or(preset == Preset::thesis ? parameter.thesis : parameter.tuned);
  }
  const auto is_given = [&field](std::string_view key) { return field.find(key).has_value(); };
  if (named &&
      std::all_of(parameter_keys.begin(), parameter_keys.begin() + first_stray, is_given)) {
    named->refuse(
        fmt::format("every value is given too; for the preset alone, write {}: {{type: ccvt, bus: "
                    "{}, preset: {}}}",
                    field.path(), ccvt.bus.name, named->text()));
  }
  if (preset == Preset::tuned) {
    const double angular_frequency = context.angular_frequency(field["preset"]);
    const auto resonant_with = [angular_frequency](double capacitance) {
      return 1 / (angular_frequency * angular_frequency * capacitance);
    };
    if (!field.find("lp")) ccvt.lp = resonant_with(ccvt.c1 + ccvt.c2);
    if (!field.find("lf")) ccvt.lf = resonant_with(ccvt.cf);
  }
  // A typical core draws about 1 VA at its knee, and its inductance falls to 1/1000 in saturation.
  ccvt.core = SaturableCore::read_secondary(field, context, ccvt.phases, 0.01, 1e-3);
  const double nominal = ccvt.ratio * (ccvt.c1 + ccvt.c2) / ccvt.c1;
  constexpr double max_ratio_error = 0.1;
  if (context.frequency &&
      std::abs(nominal * gain(ccvt, context.angular_frequency(field)) - 1.0) < max_ratio_error) {
    ccvt.nominal_ratio = nominal;
  }
  return ccvt;
}

void Ccvt::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("there is no voltage to measure there");
  Circuit& circuit = assembly.circuit;
  Sensor& sensor = assembly.sensors[circuit.parts[part].name];
  sensor.ratio = nominal_ratio;
  sensor.nodes = assembly.connect(bus, phases);
  // Three equal linear phases are three equal modes, which stay uncoupled in a balanced network.
  // The inner nodes therefore carry modal voltages, unless the core can saturate.
  std::vector<Port> lines = to_ground(sensor.nodes);
  if (!core) lines = balanced_modes(lines);
  sensor.outputs.resize(lines.size());
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const Node tap = assembly.inner_node(part, "tap");
    const Node primary = assembly.inner_node(part, "primary");
    const Node secondary = assembly.inner_node(part, "secondary");
    const Node output = assembly.inner_node(part, "output");
    const Node filter = assembly.inner_node(part, "filter");
    for (const auto [node, share] : lines[k]) {
      const auto phase = std::ranges::find(sensor.nodes, node) - sensor.nodes.begin();
      sensor.outputs[static_cast<std::size_t>(phase)].push_back({output, share});
    }
    lines[k].push_back({tap, -1});
    circuit.add_capacitance(part, std::move(lines[k]), c1);
    circuit.add_capacitance(part, between(tap, ground), c2);
    circuit.add_series(part, between(tap, primary), rp, lp);
    circuit.add_capacitance(part, between(tap, primary), cc);
    circuit.add_capacitance(part, between(primary, ground), cp);
    circuit.add_ideal_transformer(part, between(primary, ground), between(secondary, ground),
                                  ratio);
    circuit.add_series(part, between(secondary, output), rs, ls);
    circuit.add_capacitance(part, between(output, ground), cs);
    circuit.add_series(part, between(output, filter), 0, lf);
    circuit.add_capacitance(part, between(output, filter), cf);
    circuit.add_series(part, between(filter, ground), rf, 0);
    circuit.add_series(part, between(output, ground), rb, lb);
    if (core) core->add(circuit, part, between(secondary, ground), k);
  }
}

}  // namespace bewley
