#include "models/lines/line_spectra.hpp"

#include <algorithm>
#include <functional>
#include <list>

#include "models/fitting/mode_fit.hpp"
#include "models/tower/line_constants.hpp"
#include "models/tower/physics.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Spectra = std::vector<ModeSpectrum>;

// Modes that differ only by rounding share a fit.
ModeFits share_fits(const Spectra& spectra, double frequency) {
  ModeFits fits;
  for (const ModeSpectrum& spectrum : spectra) {
    const auto nearly_equal = [&spectrum](const ModeSpectrum& other) {
      const auto is_close = [](Complex one, Complex two) {
        return std::abs(one / two - 1.0) < 1e-9;
      };
      return is_close(other.capacitance, spectrum.capacitance) &&
             std::ranges::equal(other.series, spectrum.series, is_close);
    };
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(spectra, nearly_equal) - spectra.begin());
    fits.push_back(first < fits.size() ? fits[first]
                                       : std::make_shared<const ModeFit>(spectrum, frequency));
  }
  return fits;
}

// A cache of the fits of the most recently used lines.
ModeFits cached_fits(std::vector<double> signature, double frequency,
                     const std::function<Spectra()>& make) {
  using CacheEntry = std::pair<std::vector<double>, ModeFits>;
  static std::mutex mutex;
  static std::list<CacheEntry> cache;
  constexpr std::size_t cache_size = 64;
  signature.push_back(frequency);
  const std::lock_guard lock(mutex);
  if (const auto known = std::ranges::find(cache, signature, &CacheEntry::first);
      known != cache.end()) {
    cache.splice(cache.begin(), cache, known);
  } else {
    cache.emplace_front(std::move(signature), share_fits(make(), frequency));
    if (cache.size() > cache_size) cache.pop_back();
  }
  return cache.front().second;
}

class SequenceModel {
 public:
  SequenceModel(const ModeConstants& aerial, const ModeConstants& ground_mode,
                const Surroundings& surroundings, bool has_aerial_modes)
      : earth_{surroundings.earth_resistivity, Earth::Formula::complex_depth},
        omega_(full_turn * surroundings.frequency),
        frequencies_(fitted_frequencies(surroundings.frequency)),
        height_sum_(2 * surroundings.height),
        aerial_(aerial) {
    // ln(D / d) between two phases. A cable's phases are screened from each other and the earth.
    const double log_ratio = full_turn * vacuum_permittivity / 3 *
                             (1 / ground_mode.capacitance - 1 / aerial.capacitance);
    constexpr double min_log_ratio = 0.3;
    spacing_ = log_ratio < min_log_ratio ? 0 : height_sum_ / std::sqrt(std::expm1(2 * log_ratio));
    const double air_inductance = 1 / (speed_of_light * speed_of_light * aerial.capacitance);
    const double left = aerial.inductance - earth(omega_, -1).imag() / omega_;
    // The internal inductance is 0.05 mH/km for a solid conductor, and 1/n of it for n in a bundle.
    const double most =
        std::min({has_aerial_modes ? 1e-7 : 5e-8, 0.6 * aerial.resistance / omega_, left / 2});
    internal_inductance_ = std::clamp(left - air_inductance, std::min(5e-9, most), most);
    conductor_ = Conductor::matching({aerial.resistance, omega_ * internal_inductance_}, omega_);
    slowness_ =
        std::sqrt((has_aerial_modes ? left - internal_inductance_
                                    : std::min(air_inductance, left - internal_inductance_)) *
                  aerial.capacitance);
  }

  [[nodiscard]] ModeSpectrum aerial() const {
    return spectrum(aerial_.capacitance, slowness_, [this](double omega) {
      return conductor_.internal_impedance(omega) + earth(omega, -1);
    });
  }

  [[nodiscard]] ModeSpectrum ground_mode(const ModeConstants& mode) const {
    const double conductor_part = std::min(
        {1.0, mode.resistance / aerial_.resistance, mode.inductance / (2 * internal_inductance_)});
    const double resistance = mode.resistance - conductor_part * aerial_.resistance;
    const double inductance = mode.inductance - conductor_part * internal_inductance_;
    const double front_inductance = slowness_ * slowness_ / mode.capacitance;
    const Complex earth_impedance = earth(omega_, 2);
    const double earth_part =
        std::max(0.0, std::min(resistance / earth_impedance.real(),
                               omega_ * (inductance - front_inductance) / earth_impedance.imag()));
    const double rest = resistance - earth_part * earth_impedance.real();
    const double front = inductance - earth_part * earth_impedance.imag() / omega_;
    return spectrum(mode.capacitance, std::sqrt(front * mode.capacitance), [&](double omega) {
      return rest + conductor_part * conductor_.internal_impedance(omega) +
             earth_part * earth(omega, 2);
    });
  }

 private:
  [[nodiscard]] Complex earth(double omega, double mutuals) const {
    return earth_.impedance(height_sum_, 0, omega) +
           mutuals * earth_.impedance(height_sum_, spacing_, omega);
  }

  [[nodiscard]] ModeSpectrum spectrum(double capacitance, double slowness,
                                      const std::function<Complex(double)>& loss) const {
    ModeSpectrum made{{}, capacitance, slowness};
    for (const double omega : frequencies_)
      made.series.push_back(Complex(0, omega * slowness * slowness / capacitance) + loss(omega));
    return made;
  }

  Earth earth_;
  double omega_;
  std::vector<double> frequencies_;
  double height_sum_;
  ModeConstants aerial_;
  double spacing_ = 0;
  double internal_inductance_ = 0;  ///< H/m, at power frequency.
  Conductor conductor_;
  double slowness_ = 0;
};

// A single phase returns through the earth. At least half of its resistance is in the conductor.
ModeSpectrum single_phase(const ModeConstants& mode, const Surroundings& surroundings) {
  const double earth_part = full_turn * surroundings.frequency * vacuum_permeability / 8;
  ModeConstants own = mode;
  own.resistance = std::max(mode.resistance - earth_part, mode.resistance / 2);
  return SequenceModel(own, mode, surroundings, false).ground_mode(mode);
}

}  // namespace

ModeFits fits_of_tower(const Tower& tower, std::optional<std::size_t> circuit,
                       const LineModes& modes, double frequency) {
  std::vector<double> signature = tower.signature();
  signature.push_back(circuit ? static_cast<double>(*circuit) : -1);
  return cached_fits(std::move(signature), frequency, [&] {
    const Matrix shares = modes.all_shares();
    // Averaged over the transpositions, L and C make a front a little slower than light.
    const auto own = [circuit](const PhaseData& both) {
      return circuit ? circuit_of(both, *circuit) : both;
    };
    const PhaseData front = own(front_constants_of(tower));
    const PhaseData stated = own(constants_of(tower, frequency));
    Spectra spectra;
    for (std::size_t k = 0; k < shares.size(); ++k) {
      const double capacitance = modes.constants[k].capacitance;
      spectra.push_back(
          {{}, capacitance, std::sqrt(project(front.inductance, shares[k]) * capacitance)});
    }
    for (const double omega : fitted_frequencies(frequency)) {
      const PhaseData data = own(constants_of(tower, omega / full_turn));
      for (std::size_t k = 0; k < shares.size(); ++k) {
        const double lumped = project(stated.resistance, shares[k]) - modes.constants[k].resistance;
        spectra[k].series.emplace_back(project(data.resistance, shares[k]) - lumped,
                                       omega * project(data.inductance, shares[k]));
      }
    }
    return spectra;
  });
}

ModeFits fits_of_sequences(std::span<const ModeConstants> modes, const Surroundings& surroundings) {
  std::vector<double> signature{-1, surroundings.earth_resistivity, surroundings.height};
  for (const auto& [resistance, inductance, capacitance] : modes)
    signature.insert(signature.end(), {resistance, inductance, capacitance});
  return cached_fits(std::move(signature), surroundings.frequency, [&] {
    if (modes.size() == 1) return Spectra{single_phase(modes[0], surroundings)};
    Spectra spectra;
    for (std::size_t first = 0; first < modes.size(); first += 3) {
      const SequenceModel model(modes[first], modes[ground_mode_index], surroundings, true);
      spectra.insert(spectra.end(), 2, model.aerial());
      spectra.push_back(model.ground_mode(modes[first + ground_mode_index]));
    }
    return spectra;
  });
}

}  // namespace bewley
