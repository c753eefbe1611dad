// Locates a fault from records that are already read.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "locators/terminal/terminal.hpp"

namespace bewley {

struct EndRecords;
struct Entry;
struct LineData;
struct Location;

struct LocationRequest {
  std::optional<std::string> method;
  std::optional<std::string> wavelet;
  std::optional<std::string> level;
  std::optional<std::string> signal;
  std::optional<std::string> sequence;
  std::optional<std::string> model;
  std::optional<std::string> force;
  ChannelChoice local_channels;
  ChannelChoice remote_channels;
  std::optional<std::string> report;   ///< The page to write.
  std::optional<std::string> towers;   ///< A table, in place of the line file's.
  std::optional<std::string> geojson;  ///< The map to write.
  bool is_from_far_end = false;
  /// For each end, whether a flag gave the ratio of its voltages, and of its currents.
  std::array<std::array<bool, 2>, 2> has_ratio{};

  /// Refuses an unknown method or a bad setting.
  void check() const;
};

/// Only the line's data are taken from `line_document`, even if it is a whole scenario. The first
/// of `ends` is the local one.
[[nodiscard]] Location locate(const LocationRequest& request, const Entry& line_document,
                              std::vector<EndRecords> ends);
/// The same for data that are read already. `knows_end` says that they run from the first record.
[[nodiscard]] Location locate(const LocationRequest& request, LineData data, bool knows_end,
                              std::vector<EndRecords> ends);

}  // namespace bewley
