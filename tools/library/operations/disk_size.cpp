#include "tools/library/operations/disk_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace bewley {

// Each row counts twice, because it is also in the journal until the study is finished.
double bytes_needed(const Study& study, std::size_t cases) {
  const std::size_t row = 200 + 18 * study.sweep.axes().size();
  std::size_t bytes = 2 * (row * study.rows_per_case() + 16 * study.features.names().size());
  for (const RecorderLayout& layout : study.layouts)
    bytes += layout.channels.size() * layout.most_samples * sizeof(float) + 200;
  return static_cast<double>(bytes) * static_cast<double>(cases);
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"kB", "MB", "GB", "TB"};
  std::size_t unit = 0;
  for (bytes /= 1e3; bytes >= 999.5 && unit + 1 < units.size(); bytes /= 1e3) ++unit;
  return fmt::format("{:.{}f} {}", bytes, bytes < 9.95 ? 1 : 0, units.at(unit));
}

std::string describe_size(const Study& study, std::size_t cases) {
  return fmt::format("up to about {} of disk{}", format_bytes(bytes_needed(study, cases)),
                     study.keeps_waveforms && study.compression > 0 ? " before compression" : "");
}

}  // namespace bewley
