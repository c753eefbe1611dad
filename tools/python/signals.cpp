// The signal processing of the locators, for bewley.signal.
#include "locators/features.hpp"
#include "locators/observation/observation.hpp"
#include "locators/signal/dwt.hpp"
#include "locators/signal/sliding_phasors.hpp"
#include "locators/waves/wave_list.hpp"
#include "locators/waves/wave_speed.hpp"
#include "tools/library/api_types.hpp"
#include "tools/python/binding.hpp"

namespace bewley::python {
namespace {

Wavelet wavelet_named(const std::string& name) {
  const Entry entry = Entry::scalar("wavelet", name);
  return read_wavelet(Field(entry, entry.key));
}

py::tuple clarke(const Array& a, const Array& b, const Array& c) {
  Modes modes = clarke_modes({copy(a), copy(b), copy(c)}, 0);
  return py::make_tuple(array_of(std::move(modes.aerial[0])), array_of(std::move(modes.aerial[1])),
                        array_of(std::move(modes.ground)));
}

// The real and imaginary parts alternate.
py::object phasors(const Array& time, const Array& samples, double frequency, std::size_t window) {
  std::vector<double> parts;
  for (const Complex phasor : sliding_phasors(copy(time), copy(samples), frequency, window))
    parts.insert(parts.end(), {phasor.real(), phasor.imag()});
  return array_of(std::move(parts));
}

// The last approximation, and then the details from level 1 on.
py::list decompose(const Array& samples, const std::string& name, int levels) {
  const Wavelet wavelet = wavelet_named(name);
  Decomposition parts{copy(samples)};
  py::list all;
  for (int level = 1; level <= levels; ++level) {
    parts = released([&] { return dwt(parts.approximation, wavelet); });
    all.append(array_of(std::move(parts.detail)));
  }
  all.insert(0, array_of(std::move(parts.approximation)));
  return all;
}

std::vector<std::array<double, 3>> arrivals(const api::Record& record, const std::string& signal,
                                            const std::optional<api::Line>& line) {
  Entry settings{Entry::Kind::map};
  settings.put(Entry::scalar("signal", signal));
  const Measurand measurand = Field(settings, "")["signal"].choice<Measurand>(
      {{"voltage", Measurand::voltage}, {"current", Measurand::current}});
  Terminal terminal = Terminal::of_any_line(*record.data().record);
  WaveAnalysis waves(terminal);
  if (const std::string reason = waves.unusable_reason(); !reason.empty()) throw InputError(reason);
  if (terminal.signals(measurand) == nullptr)
    throw InputError("the record has no " + std::string(measurand_name(measurand)));
  constexpr double usual_round_trip = 1e-3;  // s, on a line of 150 km.
  const double round_trip =
      line ? 2 * line->length() / WaveSpeed::of(line->data().line).value : usual_round_trip;
  std::vector<std::array<double, 3>> all;
  for (const auto& [time, size, signal_to_noise] : list_waves(waves, measurand, round_trip))
    all.push_back({time, size, signal_to_noise});
  return all;
}

NamedFigures features(const api::Record& local, const std::optional<api::Record>& remote,
                      const api::Line& line, const std::string& kinds) {
  const Entry entry = parse_yaml(source_text("features", kinds));
  const Features chosen(Field(entry, "")["features"]);
  Observation observation({local.data().record.get()},
                          {remote ? remote->data().record.get() : nullptr}, line.data().line);
  const std::vector<std::optional<double>> values = chosen.of(observation);
  NamedFigures given;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (const std::optional<double>& value = values[k])
      given.emplace_back(chosen.names()[k], *value);
  }
  return given;
}

}  // namespace

void add_signals(py::module_& module) {
  module.attr("most_levels") = most_detail_levels;
  module.def("clarke", clarke);
  module.def("phasors", phasors);
  module.def("filters", [](const std::string& name) {
    Wavelet wavelet = wavelet_named(name);
    return py::make_tuple(array_of(std::move(wavelet.low)), array_of(std::move(wavelet.high)));
  });
  module.def("decompose", decompose);
  module.def("arrivals", arrivals, Released());
  module.def("features", features, Released());
}

}  // namespace bewley::python
