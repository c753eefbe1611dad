// A record's three-phase sets of voltages and currents: those that are found, and those that the
// user names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/channels/roles.hpp"
#include "records/record.hpp"

namespace bewley {

class Field;

[[nodiscard]] std::string_view measurand_name(Measurand measurand);
/// "V" or "A". It is empty for any other measurand.
[[nodiscard]] std::string measurand_unit(Measurand measurand);

struct ChannelSet {
  struct Term {
    std::size_t channel = 0;
    double sign = 1;
  };

  Measurand measurand = Measurand::voltage;
  std::vector<std::vector<Term>> phases;  ///< Three, or one; each a sum of channels.
  bool is_qualified = false;              ///< See mark_qualified_sets().

  [[nodiscard]] std::string label(const Record& record) const;
};

/// Returns the sets in file order. A single phase counts only if its measurand has no other.
[[nodiscard]] std::vector<ChannelSet> find_channel_sets(const Record& record);

/// ATP's output may come from all over a network. Keeps the first voltage set that has currents at
/// its nodes, and those currents. Returns that voltage set if any other set was dropped.
[[nodiscard]] std::optional<ChannelSet> keep_first_station(const Record& record,
                                                           std::vector<ChannelSet>& sets);

/// If a record has "IA", then a longer name that starts or ends with "IA" is seldom the line's own
/// current. Examples are "IAR" from the remote end, "IAW" of one breaker, and the harmonic "IA_H2".
void mark_qualified_sets(const Record& record, std::vector<ChannelSet>& sets);

/// Reads "IAW+IAX,IBW+IBX,ICW+ICX" or "-4,-5,-6": names or numbers from 1, with their signs.
[[nodiscard]] ChannelSet name_channel_set(const Record& record, Measurand measurand,
                                          std::string_view names);

/// The key `signal` of a method or a feature. Nothing if both measurands are to be used.
[[nodiscard]] std::optional<Measurand> read_signal(const Field& settings);

}  // namespace bewley
