#include "studies/sampling/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "records/base/limits.hpp"
#include "records/base/random.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/recorder_reader.hpp"
#include "studies/sampling/lines_by_length.hpp"

namespace bewley {
namespace {

std::vector<Axis> read_axes(const Field& study, const Entry& scenario) {
  std::vector<Axis> axes;
  const auto sweep = study.find("sweep");
  for (const Field& field : sweep ? sweep->members() : std::vector<Field>{}) {
    for (const Axis& earlier : axes) {
      if (!lies_within(scenario, earlier.key(), field.path())) continue;
      throw InputError(field.entry().key_place,
                       fmt::format("this would undo the sweep of {}", earlier.key()));
    }
    const Entry stated = field.entry().find("by_length") == nullptr
                             ? field.entry()
                             : lines_by_length(field, scenario);
    if (axes.emplace_back(Field(stated, field.path())).is_random() && !study.find("samples"))
      field.lacks(R"("samples" at the top of the study)");
  }
  return axes;
}

std::vector<std::string> random_keys(const std::vector<Axis>& axes) {
  std::vector<std::string> keys;
  for (const Axis& axis : axes) {
    if (axis.is_random()) keys.push_back(axis.key());
  }
  return keys;
}

}  // namespace

Sweep::Sweep(const Field& study, const Entry& scenario)
    : axes_(read_axes(study, scenario)),
      design_(study, random_keys(axes_)),
      presets_(study, scenario, axes_),
      seed_(read_seed(study)) {
  count_combinations();
  if (design_.draws() > limits::cases / combinations_) {
    study["samples"].refuse(fmt::format(
        "that makes {:.0f} cases, and the limit is {}",
        static_cast<double>(design_.draws()) * static_cast<double>(combinations_), limits::cases));
  }
  if (design_.scheme() == Design::Scheme::morris) check_morris_levels();
  sort_digits(scenario);
}

void Sweep::check_morris_levels() const {
  const auto levels = static_cast<double>(design_.levels());
  for (const Axis& axis : axes_) {
    if (!axis.is_random() || axis.is_continuous()) continue;
    std::set<std::size_t> met;
    for (std::size_t k = 0; k < design_.levels(); ++k)
      met.insert(axis.chosen((static_cast<double>(k) + 0.5) / levels));
    if (met.size() == axis.size()) continue;
    Field(axis.source(), axis.key())
        .refuse(
            fmt::format("Morris's {} levels meet only {} of its values; raise sensitivity.levels",
                        levels, met.size()));
  }
}

void Sweep::count_combinations() {
  for (const Axis& axis : axes_) {
    combinations_ *= axis.is_random() ? 1 : axis.size();
    if (combinations_ <= limits::cases) continue;
    Field(axis.source(), axis.key())
        .refuse(fmt::format("that makes at least {} cases, and the limit is {}", combinations_,
                            limits::cases));
  }
  std::size_t stride = combinations_;
  std::size_t factors = 0;
  for (const Axis& axis : axes_) {
    const std::size_t size = axis.is_random() ? 1 : axis.size();
    stride /= size;
    digits_.push_back({size, stride});
    factors_.push_back(axis.is_random() ? factors++ : factors);
  }
}

std::vector<std::string> Sweep::addresses(std::size_t axis) const {
  return presets_.has(axis) ? presets_.addresses(axis) : std::vector{axes_[axis].key()};
}

// A word, such as a fault's kind, usually changes the circuit's shape; a number seldom does.
void Sweep::sort_digits(const Entry& scenario) {
  std::vector<Digit> words;
  bool draws_circuits = false;
  for (std::size_t k = axes_.size(); k-- > 0;) {
    const bool is_recording = std::ranges::all_of(
        addresses(k),
        [&scenario](const std::string& address) { return addresses_recording(scenario, address); });
    draws_circuits = draws_circuits || (axes_[k].is_random() && !is_recording);
    (is_recording             ? variant_digits_
     : axes_[k].takes_words() ? words
                              : circuit_digits_)
        .push_back(digits_[k]);
  }
  (draws_circuits ? circuit_digits_ : variant_digits_).push_back({design_.draws(), combinations_});
  circuit_digits_.insert(circuit_digits_.end(), words.begin(), words.end());
  for (const Digit& digit : variant_digits_) variants_ *= digit.size;
}

std::size_t Sweep::index(std::size_t axis, std::size_t number) const {
  if (axes_[axis].is_random()) return axes_[axis].chosen(share(axis, number));
  return number / digits_[axis].stride % digits_[axis].size;
}

double Sweep::share(std::size_t axis, std::size_t number) const {
  return design_.share(factors_[axis], number / combinations_);
}

SweptValue Sweep::own_value(std::size_t axis, std::size_t number) const {
  const Axis& swept = axes_[axis];
  return swept.is_random() ? swept.quantile(share(axis, number)) : swept.value(index(axis, number));
}

const SweptValue* Sweep::replacement(std::size_t axis, std::size_t number) const {
  if (!presets_.may_replace(axis)) return nullptr;
  std::vector<SweptValue> words;
  words.reserve(axes_.size());
  for (std::size_t k = 0; k < axes_.size(); ++k) words.push_back(own_value(k, number));
  return presets_.replacement(axis, words);
}

SweptValue Sweep::value(std::size_t axis, std::size_t number) const {
  const SweptValue* const other = replacement(axis, number);
  return other != nullptr ? *other : own_value(axis, number);
}

std::vector<SweptValue> Sweep::values(std::size_t number) const {
  std::vector<SweptValue> all;
  all.reserve(axes_.size());
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) all.push_back(own_value(axis, number));
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    if (const SweptValue* const other = presets_.replacement(axis, all)) all[axis] = *other;
  }
  return all;
}

void Sweep::apply(std::span<const SweptValue> values, Entry& scenario) const {
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    if (!presets_.has(axis)) assign(scenario, values[axis].entry());
  }
  presets_.apply(values, scenario);
}

std::uint64_t Sweep::noise_seed(std::size_t number, std::uint64_t scenario_seed) const {
  return derive_seed(
      derive_seed(seed_, scenario_seed),
      design_.noise_draw(number / combinations_) * combinations_ + number % combinations_);
}

std::size_t Sweep::case_number(std::size_t circuit, std::size_t variant) const {
  const auto spread = [](std::size_t rest, const std::vector<Digit>& digits) {
    std::size_t number = 0;
    for (const Digit& digit : digits) {
      number += rest % digit.size * digit.stride;
      rest /= digit.size;
    }
    return number;
  };
  return spread(circuit, circuit_digits_) + spread(variant, variant_digits_);
}

}  // namespace bewley
