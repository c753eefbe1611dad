#include "studies/sampling/splits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/base/random.hpp"
#include "records/base/strings.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/recorder_reader.hpp"

namespace bewley {
namespace {

bool makes_versions(const Entry& scenario, const std::string& address) {
  const auto within = [&](const std::string& outer) {
    return lies_within(scenario, address, outer);
  };
  if (addresses_recording(scenario, address) || within("time") || within("engine") ||
      within("stepping"))
    return true;
  const Entry* const components = scenario.find("components");
  return components != nullptr && std::ranges::any_of(components->children, [&](const Entry& part) {
           const std::string type =
               part.find("type") == nullptr ? "" : lower_case(part.find("type")->text);
           if (type == "line") return within(part.key + ".model") || within(part.key + ".sections");
           return (type == "ccvt" || type == "ct") && within(part.key);
         });
}

}  // namespace

Splits::Splits(const Field& study, const Entry& scenario, const Sweep& sweep)
    : seed_(read_seed(study)) {
  std::vector<std::string_view> keys;
  for (const Axis& axis : sweep.axes()) keys.emplace_back(axis.key());
  std::vector<bool> is_version(keys.size());
  if (const auto field = study.find("splits")) {
    field->allow({"seed", "versions", "only"}, split_names);
    are_stated_ = true;
    read_shares(*field);
    if (field->find("seed")) seed_ = read_seed(*field);
    const auto versions = field->find("versions");
    for (const Field& key : versions ? versions->items() : std::vector<Field>{})
      is_version[key.word(keys)] = true;
  }
  seed_ = derive_seed(seed_, "splits");
  for (std::size_t axis = 0; axis < keys.size(); ++axis) {
    const auto is_of_version = [&scenario](const std::string& address) {
      return makes_versions(scenario, address);
    };
    if (is_version[axis] || std::ranges::all_of(sweep.addresses(axis), is_of_version)) continue;
    if (sweep.axes()[axis].is_continuous()) {
      draws_events_ = true;
    } else {
      lists_.push_back(axis);
    }
  }
  // Choices alone repeat events. With a continuous draw, the sample already identifies the event.
  if (draws_events_)
    std::erase_if(lists_, [&sweep](std::size_t axis) { return sweep.axes()[axis].is_random(); });
  if (const auto only = are_stated_ ? study["splits"].find("only") : std::nullopt) {
    choose(*only, sweep);
    located_ = reported_;
  }
  const auto report = study.find("report");
  const auto where = report ? report->find("where") : std::nullopt;
  if (where && where->find(split_key) && std::ranges::count(keys, split_key) == 0)
    choose((*where)[split_key], sweep);
}

void Splits::choose(const Field& names, const Sweep& sweep) {
  Choice chosen;
  for (const Field& name : names.items()) chosen.set(name.word(split_names));
  reported_ &= chosen;
  for (std::size_t number = 0; number < sweep.cases(); ++number) {
    if (is_reported(sweep, number)) return;
  }
  names.refuse(located_.all() ? "no case is in that split" : "no case of that split is located");
}

std::string Splits::reported_names() const {
  std::vector<std::string_view> names;
  for (std::size_t k = 0; k < split_names.size() && !reported_.all(); ++k) {
    if (reported_[k]) names.push_back(split_names.at(k));
  }
  return fmt::format("{}", fmt::join(names, " and "));
}

void Splits::read_shares(const Field& field) {
  if (std::ranges::none_of(
          split_names, [&field](std::string_view name) { return field.find(name).has_value(); }))
    return;
  for (std::size_t k = 0; k < split_names.size(); ++k)
    shares_.at(k) =
        field.find_real(split_names.at(k), Dimension::none, Sign::not_negative).value_or(0);
  if (!field.find("train")) shares_[0] = std::max(0.0, 1 - shares_[1] - shares_[2]);
  if (const double sum = shares_[0] + shares_[1] + shares_[2]; std::abs(sum - 1) > 1e-6)
    field.lacks(fmt::format("shares that add up to 100 %, and these make {:g} %", 100 * sum));
}

std::size_t Splits::group(const Sweep& sweep, std::size_t number) const {
  std::size_t group = draws_events_ ? number / sweep.combinations() / sweep.design().runs() : 0;
  constexpr std::size_t exact_in_double = (std::size_t{1} << 53U) - 1;
  for (const std::size_t axis : lists_) {
    const std::size_t index =
        sweep.replacement(axis, number) != nullptr ? 0 : sweep.index(axis, number);
    group = (group * sweep.axes()[axis].size() + index) % exact_in_double;
  }
  return group;
}

// Each twenty groups are shuffled over twenty strata, so a small dataset has the right shares too.
std::size_t Splits::of(const Sweep& sweep, std::size_t number) const {
  const std::size_t group = this->group(sweep, number);
  constexpr std::size_t block = 20;
  const std::uint64_t seed = derive_seed(seed_, group / block);
  const double share =
      (static_cast<double>(shuffled(group % block, block, seed)) + share_of(seed)) / block;
  return share < shares_[0] ? 0 : share < shares_[0] + shares_[1] ? 1 : 2;
}

}  // namespace bewley
