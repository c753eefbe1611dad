#include "records/base/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

// Longer lines are cut to this many bytes on each side of the caret.
constexpr std::size_t quoted_half_width = 100;

std::string_view line_at(const Place& place) {
  std::string_view rest = place.source->text;
  for (int line = 1; line < place.line; ++line) {
    const std::size_t end = rest.find('\n');
    if (end == std::string_view::npos) return {};
    rest.remove_prefix(end + 1);
  }
  return rest.substr(0, rest.find('\n'));
}

std::size_t caret_offset(const Place& place, std::string_view line) {
  return std::min(line.size(), static_cast<std::size_t>(std::max(place.column, 1) - 1));
}

// The number of edits between two words. Swapping two neighbours is one typing error, so one edit.
std::size_t edit_distance(const std::string& first, const std::string& second) {
  std::vector<std::size_t> older(second.size() + 1);
  std::vector<std::size_t> old(second.size() + 1);
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= first.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= second.size(); ++j) {
      const std::size_t change = first[i - 1] == second[j - 1] ? 0 : 1;
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + change});
      if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string Place::label(std::string_view cause) const {
  return source ? fmt::format("{}{}: {}", source->name, position(), cause) : std::string(cause);
}

std::string Place::position() const {
  if (line == 0) return "";
  const std::string_view text = line_at(*this);
  return fmt::format(":{}:{}", line,
                     count_characters(text.substr(0, caret_offset(*this, text))) + 1);
}

std::string Place::quote(std::string_view cause) const {
  if (!source || line == 0) return label(cause);
  const std::string_view text = line_at(*this);
  if (trim(text).empty()) return label(cause);
  const std::size_t caret = caret_offset(*this, text);
  std::size_t begin = caret > quoted_half_width ? caret - quoted_half_width : 0;
  std::size_t end = std::min(text.size(), caret + quoted_half_width);
  while (begin < caret && continues_character(text[begin])) ++begin;
  while (end < text.size() && continues_character(text[end])) ++end;
  std::string shown(text.substr(begin, end - begin));
  std::ranges::replace_if(
      shown, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  const std::string indent(count_characters(text.substr(begin, caret - begin)), ' ');
  return fmt::format("{}\n{}\n{}^", label(cause), shown, indent);
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  if (known.empty()) return "; there is none";
  const std::string typed = lower_case(word);
  std::string_view nearest;
  std::size_t least = typed.size() / 3 + 1;  // Beyond a third of the word, a guess only misleads.
  for (const std::string_view candidate : known) {
    const std::size_t distance = edit_distance(typed, lower_case(candidate));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  if (!nearest.empty()) return fmt::format("; did you mean \"{}\"?", nearest);
  constexpr std::size_t most_listed = 80;  // A large deck has thousands of names.
  if (known.size() > most_listed) return "";
  return fmt::format("; the choices are {}", fmt::join(known, ", "));
}

}  // namespace bewley
