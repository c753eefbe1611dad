// A new method is a file in methods/ and a row here.
#include "locators/fit/fit_method.hpp"
#include "locators/methods/anfis_method.hpp"
#include "locators/methods/feeder_method.hpp"
#include "locators/methods/one_ended.hpp"
#include "locators/methods/park.hpp"
#include "locators/methods/tw_double.hpp"
#include "locators/methods/tw_single.hpp"
#include "locators/methods/two_ended.hpp"
#include "locators/methods/two_ended_newton.hpp"
#include "locators/methods/wavelet_method.hpp"
#include "locators/methods/wavelet_peaks.hpp"
#include "locators/registry.hpp"

namespace bewley {
namespace {

template <auto Locate>
LocatingFunction with_signal(const Field& settings) {
  return [only = read_signal(settings)](Observation& observation) {
    return Locate(observation, only);
  };
}

template <OneEnded Which>
LocatingFunction one_ended(const Field& /*settings*/) {
  return [](Observation& observation) { return locate_one_ended(observation, Which); };
}

LocatingFunction read_newton(const Field& settings) {
  const auto given = settings.find("sequence");
  const Sequence sequence = given ? given->choice<Sequence>({{"positive", Sequence::positive},
                                                             {"negative", Sequence::negative}})
                                  : Sequence::positive;
  return [sequence](Observation& observation) {
    return locate_two_ended_newton(observation, sequence);
  };
}

LocatingFunction read_wavelet_method(const Field& settings) {
  return WaveletMethod::read(settings, read_signal(settings));
}

LocatingFunction read_fit(const Field& settings) {
  const auto network = settings.find("network");
  return FitMethod{read_signal(settings), !network || network->flag()};
}

template <auto Locate>
LocatingFunction without_settings(const Field& /*settings*/) {
  return Locate;
}

LocatorRegistry register_methods() {
  using enum Evidence;
  const std::vector<std::string> features(park_features.begin(), park_features.end());
  const std::string resistance = "resistance_ohm";
  const std::string apparent = "apparent_ohm";
  // If no method locates a fault, Takagi's gives the reason. Phasors show best whether there is a
  // fault, since a fault may launch no wave. Of the phasor methods, Takagi's needs the least data.
  // clang-format off
  const std::initializer_list<Method> methods{
      {"tw-double", {two_ended_waves}, {"signal"}, {"ta_s", "delay_s"},
       with_signal<locate_tw_double>},
      {"tw-matched", {all_reflections}, {"signal"}, {"ta_s", "probability"},
       with_signal<locate_tw_matched>},
      {"tw-single", {all_reflections, 1}, {"signal"}, {"ta_s", "probability"},
       with_signal<locate_tw_single>},
      {"wavelet", {first_reflection}, {"wavelet", "level", "signal"},
       {"ta_s", "tb_s", "tau_s", "level"}, read_wavelet_method},
      {"wavelet-peaks", {.is_baseline = true}, {}, {"ta_s", "tb_s", "tau_s"},
       without_settings<locate_by_wavelet_peaks>},
      {"park", {}, {"signal"}, features, with_signal<locate_park>},
      {"anfis", {}, {"model"}, features, AnfisMethod::read,
       "model", "that needs a model, which bewley train makes"},
      {"feeder", {feeder_model}, {}, {resistance, "load_scale"}, without_settings<locate_on_feeder>},
      {.name = "fit", .role = {whole_waveform}, .settings = {"signal", "network"},
       .details = {resistance, "unexplained_percent"}, .read = read_fit,
       .uses_network = true},
      {"two-ended", {two_ended_phasors}, {}, {resistance}, without_settings<locate_two_ended>},
      {"two-ended-newton", {two_ended_phasors, 1}, {"sequence"}, {resistance, "clock_angle_deg"},
       read_newton},
      {"eriksson", {one_ended_phasors}, {}, {resistance, apparent}, one_ended<OneEnded::eriksson>},
      {"modified-takagi", {one_ended_phasors, 2}, {}, {apparent},
       one_ended<OneEnded::modified_takagi>},
      {"takagi", {one_ended_phasors, 1, true}, {}, {apparent}, one_ended<OneEnded::takagi>},
      {"novosel", {}, {}, {resistance, apparent}, one_ended<OneEnded::novosel>},
      {"reactance", {one_ended_phasors, 3}, {}, {apparent}, one_ended<OneEnded::reactance>},
      {"impedance", {}, {}, {apparent}, one_ended<OneEnded::impedance>}};
  // clang-format on
  LocatorRegistry registry;
  for (const Method& method : methods) registry.add(method);
  return registry;
}

}  // namespace

const LocatorRegistry& built_in_methods() {
  static const LocatorRegistry registry = register_methods();
  return registry;
}

}  // namespace bewley
