// Noise, clipping and quantisation of a record.
#pragma once

#include <cstdint>
#include <random>
#include <span>

#include "simulation/scenario/recorder.hpp"

namespace bewley {

/// A channel's noise depends only on the seed and on the names of the record and the channel.
/// Without a stated range, the converter's range is the peak among the channels of one unit.
void add_imperfections(Record& record, const Imperfections& imperfections, std::uint64_t seed);

/// Adds the imperfections to a record that is too long to store. The noise depends on the whole
/// record's power, and the converter on its peak, so up to three passes are needed.
class Digitiser {
 public:
  Digitiser(const std::string& name, std::span<const Channel> channels,
            const Imperfections& imperfections, std::uint64_t seed);

  /// Whether this pass gives the final samples.
  [[nodiscard]] bool is_ready() const { return stage_ == Stage::ready; }
  void apply(std::size_t channel, std::span<double> samples);
  void end_pass();

 private:
  friend void add_imperfections(Record& record, const Imperfections& imperfections,
                                std::uint64_t seed);

  enum class Stage { power, peak, ready };

  struct Track {
    std::string unit;
    std::uint64_t seed = 0;
    std::mt19937_64 generator;
    double energy = 0;
    std::size_t count = 0;
    double peak = 0;
    std::optional<double> range;
  };

  void add_noise(Track& track, std::span<double> samples) const;
  void convert(const Track& track, std::span<double> samples) const;
  [[nodiscard]] bool lacks_ranges() const;

  Imperfections imperfections_;
  std::vector<Track> tracks_;
  Stage stage_;
  bool has_noise_ = false;  ///< The samples already contain the noise.
};

}  // namespace bewley
