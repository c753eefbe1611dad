#include "atp/text/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "records/base/strings.hpp"

namespace bewley::deck {

void Findings::unsupported(const Card& card, std::string feature, std::string_view detail) {
  std::string cause =
      fmt::format("not supported: {}{}{}", feature, detail.empty() ? "" : ", ", detail);
  unsupported_.push_back(
      {{card.place().source, card.place().line, 1}, std::move(feature), std::move(cause)});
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
  for (const auto& [place, feature, cause] : sorted) {
    message += place.label(cause) + '\n';
    if (std::ranges::count(features, feature) == 0) features.emplace_back(feature);
  }
  if (error_) message += error_->what() + std::string("\n");
  throw InputError(InputError(sorted[0].place, sorted[0].cause),
                   fmt::format("{}{}: refused for {} that Bewley cannot run: {}", message, title,
                               counted(sorted.size(), "card"), fmt::join(features, "; ")));
}

}  // namespace bewley::deck
