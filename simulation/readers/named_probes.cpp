#include "simulation/readers/named_probes.hpp"

#include "records/base/strings.hpp"

namespace bewley {
namespace {

// "SEND-LINE" stands for SENDA-LINEA, SENDB-LINEB and SENDC-LINEC.
std::vector<Reference> read_taps(const Field& recorder, std::string_view key) {
  const auto field = recorder.find(key);
  if (!field) return {};
  std::vector<Reference> taps;
  for (const Field& item : field->items()) taps.push_back(item.reference());
  if (taps.size() != 1 && taps.size() != 3) field->refuse("it must name one phase or three");
  if (field->entry().kind == Entry::Kind::list) return taps;
  taps.resize(3, Reference(taps[0]));
  for (std::size_t phase = 0; phase < 3; ++phase) {
    std::string& name = taps[phase].name;
    const std::size_t dash = name.find('-');
    if (!name.ends_with('-')) name += "ABC"[phase];
    if (dash != std::string::npos && dash > 0) name.insert(dash, 1, "ABC"[phase]);
  }
  return taps;
}

std::string deck_name(const Reference& tap, std::string_view prefix) {
  return upper_case(std::string_view(tap.name).substr(tap.name.starts_with(prefix) ? 2 : 0));
}

Probe deck_voltage(const Assembly& assembly, const Reference& tap) {
  const std::string name = deck_name(tap, "v:");
  const auto find = [&assembly](const std::string& node) {
    const auto found = assembly.named_nodes.find(node);
    return node.empty()                          ? ground
           : found == assembly.named_nodes.end() ? std::nullopt
                                                 : std::optional(found->second);
  };
  for (std::size_t end = 1; end <= name.size(); ++end) {
    if (end < name.size() && name[end] != '-') continue;
    const std::optional<Node> from = find(name.substr(0, end));
    const std::optional<Node> to = find(name.substr(std::min(end + 1, name.size())));
    if (from && to) return VoltageProbe{between(*from, *to)};
  }
  tap.refuse("the deck has no such node" + suggestion(name, assembly.named_nodes));
}

Probe deck_current(const Assembly& assembly, const Reference& tap) {
  const std::string name = deck_name(tap, "i:");
  std::vector<std::string_view> known;
  for (const auto& [channel, probe] : assembly.named_currents) {
    known.push_back(std::string_view(channel.name).substr(2));
    CurrentProbe current = std::get<CurrentProbe>(probe);
    if (known.back() == name) return current;
    current.sign = -current.sign;
    if (channel.nodes[1] + '-' + channel.nodes[0] == name) return current;
  }
  tap.refuse("no switch or single branch of the deck joins those nodes" + suggestion(name, known));
}

}  // namespace

std::vector<NamedProbe> read_named_probes(const Field& recorder, const Assembly& network) {
  if (!recorder.find("voltages") && !recorder.find("currents"))
    recorder.lacks(R"("voltages" or "currents")");
  std::vector<NamedProbe> probes;
  std::size_t phase = 0;
  for (const Reference& tap : read_taps(recorder, "voltages"))
    probes.push_back(
        {{std::string(voltage_channels.at(phase++)), "V"}, deck_voltage(network, tap)});
  phase = 0;
  for (const Reference& tap : read_taps(recorder, "currents"))
    probes.push_back(
        {{std::string(current_channels.at(phase++)), "A"}, deck_current(network, tap)});
  return probes;
}

}  // namespace bewley
