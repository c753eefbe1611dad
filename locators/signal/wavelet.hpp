// The analysis filters of orthonormal wavelets (I. Daubechies, Ten Lectures on Wavelets, 1992).
// Names, order and signs follow PyWavelets.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace bewley {

class Field;

struct Wavelet {
  std::vector<double> low;
  std::vector<double> high;

  /// The one filter that gives the detail at `level` from the signal, without decimation.
  [[nodiscard]] std::vector<double> detail_filter(int level) const;
};

[[nodiscard]] std::optional<Wavelet> find_wavelet(std::string_view name);
/// Refuses an unknown name.
[[nodiscard]] Wavelet read_wavelet(const Field& name);
[[nodiscard]] inline Wavelet usual_wavelet() { return find_wavelet("db4").value(); }

}  // namespace bewley
