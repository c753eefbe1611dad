#include "atp/text/library.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"

namespace bewley::deck {
namespace {

constexpr std::array<std::string_view, 5> labels{"KARD", "KARG", "KBEG", "KEND", "KTEX"};
using Header = std::array<std::vector<int>, labels.size()>;

// A row has 25 numbers to a line, and goes on in lines without a label.
Header take_header(std::vector<Card>& cards) {
  constexpr std::size_t per_line = 25;
  Header head;
  auto card = cards.begin();
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (card == cards.end() || card->text(1, 4) != labels.at(row)) {
      (card == cards.end() ? cards.back() : *card)
          .refuse(fmt::format("the row {} of the library's head is missing", labels.at(row)));
    }
    do {
      for (std::size_t k = 0; k < per_line; ++k) {
        const Columns field{5 + 3 * k, 7 + 3 * k, labels.at(row)};
        if (card->find(field)) head.at(row).push_back(card->integer(field, -99, 999));
      }
      ++card;
    } while (card != cards.end() && card->text(1, 4).empty() &&
             (row == 0 || head.at(row).size() < head[0].size()));
    // If a row's last line is full, ATP writes an extra 0. No card has that number, so drop it.
    while (row == 0 && !head[0].empty() && head[0].back() == 0) head[0].pop_back();
    while (head.at(row).size() > head[0].size() && head.at(row).back() == 0)
      head.at(row).pop_back();
    if (head.at(row).size() != head[0].size())
      std::prev(card)->refuse(fmt::format("{} must have as many numbers as KARD", labels.at(row)));
  }
  cards.erase(cards.begin(), card);
  return head;
}

}  // namespace

// When the digits are used up, names start with "~", which a deck's own nodes do not use.
std::string DummyNames::name(int number) {
  constexpr std::size_t width = 6;
  std::string usual = fmt::format("{}{:0{}}", root, counter + number, width - root.size());
  if (usual.size() == width) return usual;
  return fmt::format("~{:05X}", too_long.try_emplace(usual, too_long.size()).first->second);
}

void fill_library(std::vector<Card>& cards, const Card& call,
                  std::span<const std::string> arguments, DummyNames& dummies) {
  const Card first = cards.empty() ? call : cards[0];
  const Header head = first.text().starts_with(labels[0]) ? take_header(cards) : Header{};
  const auto& [numbers, sources, begins, ends, is_names] = head;
  const auto wanted =
      static_cast<std::size_t>(sources.empty() ? 0 : std::max(0, std::ranges::max(sources)));
  if (arguments.size() < wanted || (numbers.empty() && !arguments.empty())) {
    call.refuse(fmt::format("the included file takes {}, but this card gives {}",
                            counted(wanted, "argument"), arguments.size()));
  }
  int internal_nodes = 0;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (numbers[k] < 1 || numbers[k] > std::ssize(cards) || sources[k] == 0 || begins[k] < 1 ||
        ends[k] < begins[k])
      first.refuse(fmt::format("substitution {} of the library's head points at nothing", k + 1));
    const auto width = static_cast<std::size_t>(ends[k] - begins[k]) + 1;
    internal_nodes = std::max(internal_nodes, -sources[k]);
    std::string text = sources[k] > 0 ? arguments[static_cast<std::size_t>(sources[k] - 1)]
                                      : dummies.name(-sources[k]);
    std::ranges::replace(text, '#', ' ');
    text.resize(text.find_last_not_of(' ') + 1);
    if (fmt::formatted_size("{:.{}}", text, width) < text.size()) {
      call.refuse(fmt::format(R"(argument {} is "{}", but the included file has {} for it)",
                              sources[k], text, counted(width, "column")));
    }
    cards[static_cast<std::size_t>(numbers[k] - 1)].overwrite(
        static_cast<std::size_t>(begins[k]),
        is_names[k] != 0 ? fmt::format("{:<{}}", text, width) : fmt::format("{:>{}}", text, width));
  }
  dummies.counter += internal_nodes;
}

}  // namespace bewley::deck
