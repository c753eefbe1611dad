#include "simulation/import/import_transformers.hpp"

#include <fmt/format.h>

#include <regex>

#include "records/base/strings.hpp"
#include "simulation/import/import_lines.hpp"

namespace bewley {
namespace {

using Branch = PowerCase::Branch;

struct VectorGroup {
  std::array<std::string, 2> windings{"YN", "yn"};  ///< At `from`, and at `to`.
  int clock = 0;
  bool is_estimated = true;
  bool is_whole_shift = false;  ///< The clock stands for the case's phase shift.

  [[nodiscard]] std::string text() const {
    return fmt::format("{}{}{}", windings[0], windings[1], clock);
  }
};

VectorGroup with_delta(bool is_at_from, int clock) {
  return {
      is_at_from ? std::array<std::string, 2>{"D", "yn"} : std::array<std::string, 2>{"YN", "d"},
      clock};
}

// An autotransformer, as in YNa0, has the zero sequence of two grounded stars.
std::optional<VectorGroup> stated_group(const Branch& branch) {
  static const std::regex form("(YN|Y|D)(yn|y|d|a)(1[01]|[0-9])");
  std::smatch parts;
  if (!std::regex_match(branch.vector_group, parts, form)) return std::nullopt;
  const VectorGroup group{
      {parts[1], parts[2] == "a" ? "yn" : parts[2].str()}, std::stoi(parts[3]), false};
  const bool is_mixed = (group.windings[0] == "D") != (group.windings[1] == "d");
  return is_mixed == (group.clock % 2 == 1) ? std::optional(group) : std::nullopt;
}

class GroupChooser {
 public:
  explicit GroupChooser(ScenarioText& text) : text_(&text), neighbours_(text.data().buses.size()) {
    for (const Branch& branch : text.data().branches) {
      neighbours_[branch.from].insert({branch.to, branch.is_transformer});
      neighbours_[branch.to].insert({branch.from, branch.is_transformer});
    }
    for (const PowerCase::Generator& generator : text.data().generators)
      with_generator_.insert(generator.bus);
  }

  // A shift that the case does not have is harmless only where it closes no loop. Transformers in
  // parallel must get the same one, so they all take the group of the first.
  [[nodiscard]] VectorGroup choose(const Branch& branch) {
    const std::optional<VectorGroup> stated = stated_group(branch);
    if (const std::optional<int> clock = branch.clock(); clock && *clock % 2 == 1) {
      VectorGroup group = stated && stated->clock == *clock
                              ? *stated
                              : with_delta(has_delta_at_from(branch), *clock);
      if (group.is_estimated)
        text_->use_rule(
            "A shift by an odd multiple of 30 degrees is a star and a delta. The delta is at a "
            "generator, or else on the high side.");
      group.is_whole_shift = true;
      return group;
    }
    const bool is_spur = is_end(branch.from) || is_end(branch.to);
    const auto earlier = groups_.find(std::minmax(branch.from, branch.to));
    if (earlier != groups_.end() && is_spur)
      return earlier->second.first == branch.from ? earlier->second.second
                                                  : reversed(earlier->second.second);
    VectorGroup group;
    if (stated && (stated->clock == 0 || is_spur)) {
      group = *stated;
    } else if (is_step_up(branch, branch.from) || is_step_up(branch, branch.to) ||
               is_tertiary(branch)) {
      const bool is_at_from = branch.is_star_arm || is_step_up(branch, branch.from);
      group = with_delta(is_at_from, is_at_from ? 11 : 1);
      text_->use_rule(
          "A generator's step-up transformer is YNd1, seen from the network. So is a third winding "
          "that leads to no other bus.");
    } else {
      text_->use_rule("Any other transformer is YNyn0.");
    }
    groups_.try_emplace(std::minmax(branch.from, branch.to), branch.from, group);
    return group;
  }

  [[nodiscard]] bool has_generator(std::size_t bus) const { return with_generator_.contains(bus); }

 private:
  [[nodiscard]] double voltage(std::size_t bus) const {
    return text_->data().buses[bus].base_voltage;
  }
  [[nodiscard]] bool is_end(std::size_t bus) const { return neighbours_[bus].size() == 1; }

  [[nodiscard]] bool is_step_up(const Branch& branch, std::size_t bus) const {
    return has_generator(bus) && is_end(bus) &&
           voltage(bus) <= voltage(bus == branch.from ? branch.to : branch.from);
  }

  [[nodiscard]] bool is_tertiary(const Branch& branch) const {
    return branch.is_star_arm && is_end(branch.from) &&
           std::ranges::all_of(neighbours_[branch.to], [&](const auto& other) {
             return other.first == branch.from || voltage(other.first) > voltage(branch.from);
           });
  }

  [[nodiscard]] bool has_delta_at_from(const Branch& branch) const {
    if (branch.is_star_arm || has_generator(branch.from) != has_generator(branch.to))
      return branch.is_star_arm || has_generator(branch.from);
    return voltage(branch.from) > voltage(branch.to);
  }

  [[nodiscard]] static VectorGroup reversed(const VectorGroup& group) {
    return {{upper_case(group.windings[1]), lower_case(group.windings[0])},
            (12 - group.clock) % 12,
            true};
  }

  ScenarioText* text_;
  std::vector<std::set<std::pair<std::size_t, bool>>>
      neighbours_;  ///< Each with whether a transformer leads to it.
  std::set<std::size_t> with_generator_;
  std::map<std::pair<std::size_t, std::size_t>, std::pair<std::size_t, VectorGroup>>
      groups_;  ///< Each with its `from`.
};

// A transformer of two windings cannot have a negative reactance, so a capacitor takes that part.
void add_transformer(ScenarioText& text, const Branch& branch, const VectorGroup& group) {
  const PowerCase& data = text.data();
  constexpr double least_reactance = 1e-6;
  Complex impedance = branch.impedance;
  std::string secondary = text.bus(branch.to);
  if (impedance.imag() < 0 && !branch.is_star_arm) {
    secondary = text.add_bus(branch.name + "_secondary", branch.to);
    add_series_impedance(text, branch.name + "_capacitor", {secondary, text.bus(branch.to)},
                         branch.to, {0, 2 * impedance.imag()});
    impedance = std::conj(impedance);
  }
  if (impedance.imag() == 0) impedance.imag(least_reactance);
  const double rating =
      branch.rating > 0 && branch.rating * std::abs(impedance) < 1 ? branch.rating : 1;
  std::string given = fmt::format(
      "type: transformer, primary: {}, secondary: {}, primary_voltage: {} kV, secondary_voltage: "
      "{} kV, power: {}, impedance: {}",
      text.bus(branch.from), secondary,
      number_text(branch.ratio * data.buses[branch.from].base_voltage / 1e3),
      number_text(data.buses[branch.to].base_voltage / 1e3), text.power(rating, "MVA"),
      per_unit_text(impedance * rating));
  if (branch.shift != 0 && !group.is_whole_shift)
    given += fmt::format(", phase_shift: {} deg", number_text(branch.shift / degree));
  const std::string key = "vector_group: " + group.text();
  text.add(branch.name, group.is_estimated ? given : given + ", " + key,
           group.is_estimated ? key : "");
  text.add_shunt(branch.from, {0, branch.charging / 2 / (branch.ratio * branch.ratio)});
  text.add_shunt(branch.to, {0, branch.charging / 2});
}

}  // namespace

void add_transformers(ScenarioText& text) {
  GroupChooser chooser(text);
  std::set<std::size_t> ungrounded;
  for (const Branch& branch : text.data().branches) {
    if (!branch.is_transformer) continue;
    const VectorGroup group = chooser.choose(branch);
    add_transformer(text, branch, group);
    text.use_rule("A transformer has the same impedance in each sequence, and no core.");
    const bool passes_zero = group.windings[0] == "YN" && group.windings[1] == "yn";
    if (!passes_zero && !(group.windings[0] == "YN" && group.windings[1] == "d"))
      ungrounded.insert(branch.from);
    if (!passes_zero && !(group.windings[0] == "D" && group.windings[1] == "yn"))
      ungrounded.insert(branch.to);
  }
  for (const std::size_t bus : ungrounded) {
    if (chooser.has_generator(bus)) continue;
    text.use_rule("A bus that a transformer does not ground has a stray capacitance of 1 nF.");
    text.add("stray_" + text.bus(bus), "type: bus-capacitance, bus: " + text.bus(bus),
             "capacitance: 1 nF");
  }
}

}  // namespace bewley
