#include "records/channels/roles.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "records/atp/atp_names.hpp"
#include "records/base/strings.hpp"
#include "records/channels/name.hpp"

namespace bewley {
namespace {

// If a phase letter occurs more often than this in a name, only the last occurrences are tried.
constexpr std::size_t max_places = 8;

using Places = std::vector<std::size_t>;

std::string with(std::string name, const Places& places, char letter) {
  for (const std::size_t place : places) name[place] = letter;
  return name;
}

// The position of a vector index at the end of a name: "Vs:1", "Vabc(2)", "V[1]", "Vabc(1,3)" or
// "Vabc_B1_1". Any other digit may be the number of a bus or an input.
std::optional<std::size_t> index_in(std::string_view lower) {
  const std::size_t at = lower.find_last_not_of(")]");
  if (at == std::string_view::npos || at == 0 || lower[at] < '1' || lower[at] > '3')
    return std::nullopt;
  const bool is_in_brackets = at + 1 < lower.size();
  const std::string_view separators = is_in_brackets                                ? "([,"
                                      : lower.find("abc") == std::string_view::npos ? ":"
                                                                                    : ":_ .";
  const bool is_index = separators.find(lower[at - 1]) != std::string_view::npos ||
                        lower.substr(0, at).ends_with("abc");
  return is_index ? std::optional(at) : std::nullopt;
}

Places last_places_of(const std::string& name, char letter) {
  Places all;
  for (std::size_t k = name.size(); k-- > 0 && all.size() < max_places;) {
    if (name[k] == letter) all.push_back(k);
  }
  return all;
}

// The positions of `letter` in the name: each alone, each pair (as in "iSendaLinea"), and all.
std::vector<Places> places_of(const std::string& name, char letter) {
  const Places all = last_places_of(name, letter);
  std::vector<Places> choices;
  for (std::size_t k = 0; k < all.size(); ++k) {
    choices.push_back({all[k]});
    for (std::size_t n = 0; n < k; ++n) choices.push_back({all[n], all[k]});
  }
  if (all.size() > 2) choices.push_back(all);
  return choices;
}

// Uses the first letter of the signal's own name. Some programs put a path before that name.
std::optional<Measurand> measurand_by_initial(std::string_view lower) {
  const std::string_view own = trim(lower.substr(lower.find_last_of("|/\\") + 1));
  if (own.starts_with("input")) return std::nullopt;
  if (own.starts_with('i')) return Measurand::current;
  const bool is_voltage = own.starts_with('v') || own.starts_with('u') || own.starts_with('e');
  return is_voltage ? std::optional(Measurand::voltage) : std::nullopt;
}

class RoleFinder {
 public:
  explicit RoleFinder(std::span<const Channel> channels)
      : channels_(channels), roles_(channels.size()), is_decided_(channels.size()) {
    for (const Channel& channel : channels) {
      names_.push_back(plain_name(channel.name));
      readings_.push_back(read_channel_name(channel.name));
      by_name_.emplace(names_.back(), names_.size() - 1);
    }
    const auto has_field = [channels](std::string_view letter) {
      return std::ranges::any_of(channels, [letter](const Channel& channel) {
        return equal_ignoring_case(channel.phase, letter);
      });
    };
    if (has_field("y") && has_field("r")) {
      field_letters_ = "ryb";
    } else if (has_field("w") && has_field("u")) {
      field_letters_ = "uvw";
    }
  }

  std::vector<ChannelRole> find() && {
    for (std::size_t k = 0; k < roles_.size(); ++k) mark_line_to_line_family(k);
    for (std::size_t k = 0; k < roles_.size(); ++k)
      is_decided_[k] = is_decided_[k] || assign_stated_phase(k);
    for (std::size_t k = 0; k < roles_.size(); ++k) {
      const std::optional<std::size_t> place = index_of(k);
      if (place && names_[k][*place] == '1') join_family(k, {*place}, "123");
    }
    for (const std::string_view alphabet : phase_alphabets) {
      for (std::size_t k = 0; k < roles_.size() && alphabet != "123"; ++k) {
        for (const Places& places : places_of(names_[k], alphabet[0]))
          join_family(k, places, alphabet);
      }
    }
    for (std::size_t k = 0; k < roles_.size(); ++k) {
      if (!is_decided_[k] && !atp_name_of(channels_[k])) roles_[k].phase = readings_[k].phase;
      roles_[k].measurand = measurand_of(k);
    }
    return std::move(roles_);
  }

 private:
  [[nodiscard]] bool has_variant(std::size_t k, std::size_t place, char letter) const {
    return by_name_.contains(with(names_[k], {place}, letter));
  }

  // Whether there are three names that differ only here, one for each letter of `alphabet`.
  [[nodiscard]] bool is_one_of_three(std::size_t k, std::size_t place,
                                     std::string_view alphabet) const {
    return alphabet.find(names_[k][place]) != std::string_view::npos &&
           std::ranges::all_of(alphabet,
                               [&](char letter) { return has_variant(k, place, letter); });
  }

  // MATLAB calls the three columns of a matrix "Vs_1", "Vs_2" and "Vs_3". But "Va_1" is at bus 1.
  [[nodiscard]] std::optional<std::size_t> index_of(std::size_t k) const {
    const std::string& name = names_[k];
    if (const std::optional<std::size_t> place = index_in(name)) return place;
    if (name.size() < 3 || name[name.size() - 2] != '_') return std::nullopt;
    const std::size_t last = name.size() - 1;
    const bool has_phase = readings_[k].phase && name[readings_[k].phase_at] <= 'c';
    const bool is_matrix = is_one_of_three(k, last, "123") && !has_variant(k, last, '4');
    return is_matrix && !has_phase && !is_in_abc_set(k) ? std::optional(last) : std::nullopt;
  }

  // Whether another letter or an index tells three names apart, and so gives the phase. In "I1-2 A"
  // and "I12:1", the digits 1 and 2 are then buses and not phases.
  [[nodiscard]] bool has_phase_elsewhere(std::size_t k) const {
    return is_in_abc_set(k) || index_of(k);
  }

  // If three names differ only in AB, BC and CA, all three channels are line-to-line.
  void mark_line_to_line_family(std::size_t k) {
    if (atp_name_of(channels_[k])) return;
    for (const std::string_view alphabet : phase_alphabets) {
      for (const std::size_t first : last_places_of(names_[k], alphabet[0])) {
        for (const std::size_t second : last_places_of(names_[k], alphabet[1])) {
          const auto between = [&](std::size_t from, std::size_t to) {
            return by_name_.find(
                with(with(names_[k], {first}, alphabet[from]), {second}, alphabet[to]));
          };
          const auto end = by_name_.end();
          const auto next = between(1, 2);
          if (next == end || between(1, 1) != end) continue;
          const auto last = between(2, 0) != end ? between(2, 0) : between(0, 2);
          if (last == end || (alphabet == "123" && has_phase_elsewhere(k))) continue;
          is_decided_[k] = is_decided_[next->second] = is_decided_[last->second] = true;
        }
      }
    }
  }

  // "I12" beside "I11" is an input's number, and "VA_B" beside "VB_B" is phase A at the end B.
  // "VBY" beside "VAY" and "VCY" is phase B of the input Y, and not between blue and yellow.
  // PSCAD's "Vac:1" is an alternating voltage.
  [[nodiscard]] bool is_line_to_line(std::size_t k) const {
    const auto& pair = readings_[k].pair_at;
    if (!pair) return false;
    const auto [first, second] = *pair;
    const std::string& name = names_[k];
    const bool is_indexed = name.find_first_of(":([") != std::string::npos;
    if (is_indexed && name.substr(first, 2) == "ac") return false;
    if (has_variant(k, first, name[second])) return false;
    for (const std::string_view alphabet : phase_alphabets) {
      if (is_one_of_three(k, first, alphabet) || is_one_of_three(k, second, alphabet)) return false;
    }
    if (name[first] > '9') return true;
    return !has_phase_elsewhere(k) && (second > first + 1 || !has_variant(k, second, name[first]));
  }

  // "I1" and "I2" are sequence currents beside "I0", unless there is also an "I3".
  [[nodiscard]] bool is_sequence(std::size_t k) const {
    const NameReading& reading = readings_[k];
    if (!reading.phase || names_[k][reading.phase_at] > '9') return false;
    return has_variant(k, reading.phase_at, '0') && !has_variant(k, reading.phase_at, '3');
  }

  // "Line diff IA" beside "Line diff VA" is an ordinary current at a differential relay.
  [[nodiscard]] bool is_differential(std::size_t k) const {
    if (!readings_[k].is_differential) return false;
    const std::string& name = names_[k];
    for (std::size_t place = 0; place < name.size(); ++place) {
      if (name[place] == 'i' && (has_variant(k, place, 'v') || has_variant(k, place, 'u')))
        return false;
      if ((name[place] == 'v' || name[place] == 'u') && has_variant(k, place, 'i')) return false;
    }
    return true;
  }

  // Recorders often fill in a phase field for line-to-line and residual channels too, so the name
  // has priority over the field. But if three channels have the same name, only the field is used.
  [[nodiscard]] bool is_no_phase_quantity(std::size_t k) const {
    const NameReading& reading = readings_[k];
    if (reading.is_derived || reading.is_magnitude_or_angle || is_differential(k) ||
        is_not_single_phase(channels_[k].phase))
      return true;
    const auto [first, end] = by_name_.equal_range(names_[k]);
    if (std::distance(first, end) >= 3 && !channels_[k].phase.empty()) return false;
    return is_line_to_line(k) || is_sequence(k) || (reading.is_residual && !has_phase_elsewhere(k));
  }

  // Whether the name is one of three that differ in a, b and c, as "IBURA1 in" is.
  [[nodiscard]] bool is_in_abc_set(std::size_t k) const {
    for (std::size_t place = 0; place < names_[k].size(); ++place) {
      if (is_one_of_three(k, place, "abc")) return true;
    }
    return false;
  }

  // Sets the phase from the phase field or from an ATP name. Returns true if that decides the
  // phase, or if the channel is not a phase quantity.
  bool assign_stated_phase(std::size_t k) {
    if (const std::optional<AtpName> name = atp_name_of(channels_[k])) {
      roles_[k].phase = atp_phase(*name);
      return roles_[k].phase.has_value();
    }
    if (is_no_phase_quantity(k)) return true;
    const std::string field = lower_case(channels_[k].phase);
    const std::size_t at = field.size() == 1 ? field_letters_.find(field) : std::string::npos;
    roles_[k].phase = at != std::string::npos ? at : phase_in_field(field);
    return roles_[k].phase.has_value();
  }

  // Groups channel `k`, as phase A, with the two whose names have the other phases at `places`.
  void join_family(std::size_t k, const Places& places, std::string_view alphabet) {
    if (is_decided_[k]) return;
    std::array<std::size_t, 3> members{k};
    for (std::size_t phase = 1; phase < 3; ++phase) {
      const auto [first, end] = by_name_.equal_range(with(names_[k], places, alphabet[phase]));
      const auto free = std::find_if(first, end, [&](const auto& entry) {
        return !is_decided_[entry.second] && channels_[entry.second].unit == channels_[k].unit;
      });
      if (free == end) return;
      members.at(phase) = free->second;
    }
    for (std::size_t phase = 0; phase < 3; ++phase) {
      roles_[members.at(phase)] = {std::nullopt, phase, k};
      is_decided_[members.at(phase)] = true;
    }
  }

  [[nodiscard]] std::optional<Measurand> measurand_of(std::size_t k) const {
    const Channel& channel = channels_[k];
    if (const auto name = atp_name_of(channel)) {
      if (name->quantity == AtpQuantity::voltage) return Measurand::voltage;
      return name->quantity == AtpQuantity::current ? std::optional(Measurand::current)
                                                    : std::nullopt;
    }
    if (readings_[k].is_magnitude_or_angle) return std::nullopt;
    if (channel.unit == "V") return Measurand::voltage;
    if (channel.unit == "A") return Measurand::current;
    const std::string unit = lower_case(channel.unit);
    if (!unit.empty() && unit != "pu" && unit != "p.u." && unit != "none") return std::nullopt;
    // All three channels of a family measure what the name of phase A says.
    const std::size_t first = roles_[k].family.value_or(k);
    const NameReading& reading = readings_[first];
    if (reading.measurand) return reading.measurand;
    const auto by_initial = roles_[k].family ? measurand_by_initial(names_[first]) : std::nullopt;
    if (by_initial || (roles_[k].family && !reading.phase)) return by_initial;
    return roles_[k].phase ? std::optional(Measurand::wave) : std::nullopt;
  }

  std::span<const Channel> channels_;
  std::vector<ChannelRole> roles_;
  std::vector<bool> is_decided_;
  std::vector<std::string> names_;  ///< As plain_name gives them.
  std::vector<NameReading> readings_;
  std::multimap<std::string, std::size_t> by_name_;
  std::string_view field_letters_ = "abc";  ///< The letters in this record's phase fields.
};

}  // namespace

std::vector<ChannelRole> roles_of(std::span<const Channel> channels) {
  return RoleFinder(channels).find();
}

}  // namespace bewley
