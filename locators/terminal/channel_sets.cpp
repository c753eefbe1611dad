#include "locators/terminal/channel_sets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "records/atp/atp_names.hpp"
#include "records/base/error.hpp"
#include "records/base/strings.hpp"
#include "records/input/fields.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

// Extra text with a number names another circuit, as in "IA2" and "Line 2 IA". The exception is the
// number of a harmonic, as in "IA_H2".
bool is_qualifier(std::string_view text) {
  const std::size_t digit = text.find_first_of("0123456789");
  const std::string_view word = text.substr(0, digit);
  return digit == std::string_view::npos || word.ends_with('h') || word.ends_with("hm");
}

struct Phased {
  std::size_t channel;
  std::size_t phase;
};

// Three adjacent channels of different phases are a set. The rest are grouped in file order.
std::vector<std::array<std::size_t, 3>> triples_in(const std::vector<Phased>& channels) {
  std::vector<std::array<std::size_t, 3>> triples;
  std::array<std::vector<std::size_t>, 3> rest;
  for (std::size_t k = 0; k < channels.size(); ++k) {
    if (k + 2 < channels.size() && channels[k].phase == 0 &&
        channels[k + 1].phase + channels[k + 2].phase == 3) {
      std::array<std::size_t, 3>& triple = triples.emplace_back();
      for (const Phased& each : {channels[k], channels[k + 1], channels[k + 2]})
        triple.at(each.phase) = each.channel;
      k += 2;
    } else {
      rest.at(channels[k].phase).push_back(channels[k].channel);
    }
  }
  for (std::size_t k = 0; k < std::min({rest[0].size(), rest[1].size(), rest[2].size()}); ++k) {
    triples.push_back({rest[0][k], rest[1][k], rest[2][k]});
  }
  return triples;
}

std::optional<std::size_t> find_channel(const Record& record, std::string_view name) {
  for (std::size_t k = 0; k < record.channels.size(); ++k) {
    if (equal_ignoring_case(record.channels[k].name, name)) return k;
  }
  const auto number = try_whole_number(name, 1, std::ssize(record.channels));
  return number ? std::optional(static_cast<std::size_t>(*number - 1)) : std::nullopt;
}

}  // namespace

std::string measurand_unit(Measurand measurand) {
  return measurand == Measurand::voltage ? "V" : measurand == Measurand::current ? "A" : "";
}

std::string_view measurand_name(Measurand measurand) {
  return measurand == Measurand::voltage   ? "voltages"
         : measurand == Measurand::current ? "currents"
                                           : "waves";
}

std::string ChannelSet::label(const Record& record) const {
  std::string text;
  for (const std::vector<Term>& phase : phases) {
    if (!text.empty()) text += ", ";
    for (const Term& term : phase) {
      text += (term.sign < 0           ? "-"
               : &term == phase.data() ? ""
                                       : "+") +
              record.channels[term.channel].name;
    }
  }
  return text;
}

std::vector<ChannelSet> find_channel_sets(const Record& record) {
  const std::vector<ChannelRole> roles = roles_of(record.channels);
  std::vector<ChannelSet> sets;
  for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    std::map<std::size_t, std::array<std::size_t, 3>> triples;  // By their channel of phase A.
    std::vector<Phased> others;
    for (std::size_t k = 0; k < roles.size(); ++k) {
      const ChannelRole& role = roles[k];
      if (role.measurand != measurand || !role.phase) continue;
      if (role.family) {
        triples[*role.family].at(*role.phase) = k;
      } else {
        others.push_back({k, *role.phase});
      }
    }
    for (const auto& triple : triples_in(others)) triples[triple[0]] = triple;
    for (const auto& [a, triple] : triples)
      sets.push_back({measurand, {{{a}}, {{triple[1]}}, {{triple[2]}}}});
    if (triples.empty() && others.size() == 1) sets.push_back({measurand, {{{others[0].channel}}}});
  }
  return sets;
}

std::optional<ChannelSet> keep_first_station(const Record& record, std::vector<ChannelSet>& sets) {
  const auto nodes_of = [&record](const ChannelSet& set) {
    return atp_name_of(record.channels[set.phases[0][0].channel]).value_or(AtpName{}).nodes;
  };
  for (const ChannelSet& voltages : sets) {
    const std::vector<std::string> nodes = nodes_of(voltages);
    if (voltages.measurand != Measurand::voltage || nodes.empty()) continue;
    std::vector<ChannelSet> kept{voltages};
    std::ranges::copy_if(sets, std::back_inserter(kept), [&](const ChannelSet& set) {
      return set.measurand == Measurand::current && std::ranges::count(nodes_of(set), nodes[0]) > 0;
    });
    if (kept.size() == sets.size()) break;
    if (kept.size() == 1) continue;
    sets = std::move(kept);
    return sets[0];
  }
  return std::nullopt;
}

void mark_qualified_sets(const Record& record, std::vector<ChannelSet>& sets) {
  const auto name_of = [&record](const ChannelSet& set) {
    return lower_case(record.channels[set.phases[0][0].channel].name);
  };
  std::array<std::set<std::string, std::less<>>, 3> names;  // By measurand.
  for (const ChannelSet& set : sets)
    names.at(static_cast<std::size_t>(set.measurand)).insert(name_of(set));
  const auto is_plain = [&](const ChannelSet& set) {
    const auto& others = names.at(static_cast<std::size_t>(set.measurand));
    const std::string whole = name_of(set);
    const std::string_view name = whole;
    for (std::size_t cut = 1; cut < name.size(); ++cut) {
      const std::string_view start = name.substr(0, cut);
      const std::string_view end = name.substr(cut);
      if ((others.contains(start) && is_qualifier(end)) ||
          (others.contains(end) && is_qualifier(start))) {
        return false;
      }
    }
    return true;
  };
  for (ChannelSet& set : sets) set.is_qualified = !is_plain(set);
}

ChannelSet name_channel_set(const Record& record, Measurand measurand, std::string_view names) {
  ChannelSet set{measurand};
  for (const std::string_view phase : split(names, ',')) {
    std::vector<ChannelSet::Term>& terms = set.phases.emplace_back();
    for (const std::string_view part : split(phase, '+')) {
      std::string_view name = trim(part);
      const bool is_negative = name.starts_with('-') && !find_channel(record, name);
      if (is_negative) name.remove_prefix(1);
      const std::optional<std::size_t> channel = find_channel(record, name);
      if (!channel) {
        std::vector<std::string_view> known;
        known.reserve(record.channels.size());
        for (const Channel& each : record.channels) known.emplace_back(each.name);
        throw InputError(fmt::format(R"({}: there is no channel "{}"{})", record.name, name,
                                     suggestion(name, known)));
      }
      terms.push_back({*channel, is_negative ? -1.0 : 1.0});
    }
  }
  if (set.phases.size() != 1 && set.phases.size() != 3) {
    throw InputError(fmt::format(R"({}: "{}" must name the {} of phases A, B and C)", record.name,
                                 names, measurand_name(measurand)));
  }
  return set;
}

std::optional<Measurand> read_signal(const Field& settings) {
  const auto signal = settings.find("signal");
  if (!signal) return std::nullopt;
  return signal->choice<std::optional<Measurand>>(
      {{"voltage", Measurand::voltage}, {"current", Measurand::current}, {"both", std::nullopt}});
}

}  // namespace bewley
