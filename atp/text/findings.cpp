#include "atp/text/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "records/base/strings.hpp"

namespace bewley::deck {

void Findings::unsupported(const Card& card, std::string feature, std::string_view detail) {
  unsupported_.push_back({card.place(), std::move(feature), std::string(detail)});
}

void Findings::add(const InputError& error) {
  if (!error_) error_ = error;
}

void Findings::note(const Card& card, std::string_view text) {
  constexpr std::size_t most_notes = 50;
  if (notes_.size() < most_notes) notes_.push_back(card.place().label(text));
}

void Findings::raise(std::string_view title) const {
  if (unsupported_.empty() && error_) throw InputError(*error_);
  if (unsupported_.empty()) return;
  std::vector<Unsupported> sorted = unsupported_;
  std::ranges::stable_sort(sorted, {}, [](const Unsupported& unsupported) {
    return std::tie(unsupported.place.source->name, unsupported.place.line);
  });
  std::string message;
  std::vector<std::string_view> features;
  for (const auto& [place, feature, detail] : sorted) {
    message += fmt::format("{}:{}:1: not supported: {}{}{}\n", place.source->name, place.line,
                           feature, detail.empty() ? "" : ", ", detail);
    if (std::ranges::count(features, feature) == 0) features.emplace_back(feature);
  }
  if (error_) message += error_->what() + std::string("\n");
  throw InputError(fmt::format("{}{}: refused for {} that Bewley cannot run: {}", message, title,
                               counted(sorted.size(), "card"), fmt::join(features, "; ")));
}

}  // namespace bewley::deck
