#include "records/channels/name.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

constexpr auto none = std::string_view::npos;
using Pair = std::array<std::size_t, 2>;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_in_word(char letter) { return is_digit(letter) || (letter >= 'a' && letter <= 'z'); }
// The letter for a voltage or a current.
bool is_symbol(char letter) { return letter == 'v' || letter == 'u' || letter == 'i'; }

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

// A run of ASCII letters and digits, in lower case.
struct Word {
  std::string_view text;
  std::size_t at = 0;

  [[nodiscard]] Word after(std::size_t count) const { return {text.substr(count), at + count}; }
  /// Without the "l" of "l1".
  [[nodiscard]] Word unnumbered() const {
    return text.size() > 1 && text[0] == 'l' && is_digit(text[1]) ? after(1) : *this;
  }
};

std::vector<Word> words_of(std::string_view lower) {
  std::vector<Word> words;
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const std::size_t start = at;
    while (at < lower.size() && is_in_word(lower[at])) ++at;
    if (at > start) words.push_back({lower.substr(start, at - start), start});
  }
  return words;
}

// Reads "a", "r" or "l1". A suffix for ground, a winding or a circuit may follow: "ag", "aw", "a2".
std::optional<std::size_t> phase_in(const Word& whole, bool allows_digits) {
  const std::string_view word = whole.unnumbered().text;
  const bool is_numbered = word.size() < whole.text.size();
  if (word.empty() || word.size() > 3) return std::nullopt;
  const std::string_view alphabet = is_numbered ? "123" : allows_digits ? "abcrst123" : "abcrst";
  const std::size_t at = alphabet.find(word[0]);
  const std::string_view suffixes = is_digit(word[0]) ? "gne" : "gnewxyzst0123456789";
  if (at == none || word.find_first_not_of(suffixes, 1) != none) return std::nullopt;
  return at % 3;
}

bool are_two_phases(char first, char second) {
  return first != second && std::ranges::any_of(phase_alphabets, [&](std::string_view alphabet) {
           return alphabet.find(first) != none && alphabet.find(second) != none;
         });
}

// Reads "ab", "12", "l12" or "l1l2". A suffix for a winding or a circuit may follow.
std::optional<Pair> pair_in(const Word& whole) {
  const Word first = whole.unnumbered();
  if (first.text.size() < 2) return std::nullopt;
  const Word second = first.after(1).unnumbered();
  const std::string_view suffixes = is_digit(second.text[0]) ? "" : "wxyzst0123456789";
  if (!are_two_phases(first.text[0], second.text[0]) || second.text.size() > 3 ||
      second.text.find_first_not_of(suffixes, 1) != none) {
    return std::nullopt;
  }
  return Pair{first.at, second.at};
}

// Reads two words of one phase each, with only a separator between them: "a-b" or "ul1-ul2".
std::optional<Pair> pair_across(std::string_view lower, const Word& left, Word right) {
  const Word first = left.unnumbered();
  const std::size_t end = left.at + left.text.size();
  const std::string_view between = trim(lower.substr(end, right.at - end));
  if (!is_one_of(between, {"", "-", "_", "/", ",", ".", "\u2013", "\u2212"})) return std::nullopt;
  if (right.text.size() > 1 && is_symbol(right.text[0])) right = right.after(1);
  const Word second = right.unnumbered();
  if (first.text.size() != 1 || second.text.size() != 1 ||
      !are_two_phases(first.text[0], second.text[0])) {
    return std::nullopt;
  }
  return Pair{first.at, second.at};
}

bool is_magnitude_or_angle(std::string_view word) {
  constexpr std::size_t longest_symbol = 4;  // As in "ul1erms".
  return std::ranges::any_of(
      std::array<std::string_view, 6>{"mag", "magnitude", "rms", "trms", "ang", "angle"},
      [word](std::string_view ending) {
        if (!word.ends_with(ending)) return false;
        const Word symbol{word.substr(0, word.size() - ending.size())};
        return symbol.text.empty() ||
               (is_symbol(word[0]) && symbol.text.size() <= longest_symbol &&
                (symbol.text.size() == 1 || phase_in(symbol.after(1), true)));
      });
}

// In "87L diff relay IA", the word "diff" describes the relay, and the current is an ordinary one.
bool says_differential(std::string_view lower, const std::vector<Word>& words) {
  const auto has = [&words](std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(words,
                               [wanted](const Word& word) { return is_one_of(word.text, wanted); });
  };
  constexpr std::array<std::string_view, 4> in_other_scripts{"диф", "Диф", "差流", "差动"};
  return (has({"diff", "dif", "differential", "diferencial", "restr", "restraint", "restraining",
               "bias", "operate", "operating"}) &&
          !has({"relay", "prot", "protection"})) ||
         std::ranges::any_of(in_other_scripts,
                             [lower](auto word) { return lower.find(word) != none; });
}

// These words mark a derived channel even if its name also has a phase, as in "IA harmonic".
bool says_derived(std::string_view word) {
  return is_one_of(word,
                   {"seq", "sequence", "harm", "harmonic", "thd", "incremental", "avg", "average"});
}

// "VA L-L", "V_LL_A" or "Line-to-line voltage A".
bool says_line_to_line(const std::vector<Word>& words) {
  std::string joined = " ";
  for (const Word& word : words) joined.append(word.text).append(" ");
  constexpr auto phrases =
      std::to_array<std::string_view>({" ll ", " l l ", " line to line ", " line line ",
                                       " phase to phase ", " phase phase ", " ph ph ", " phph "});
  return std::ranges::any_of(phrases,
                             [&joined](auto phrase) { return joined.find(phrase) != none; });
}

// "dva", "diza", "idiffa", "iadiff", "idl1", "iop", "3i2", "vpos", "valpha" or "idq0".
bool is_derived_symbol(const Word& word) {
  const std::string_view text = word.text;
  if (text.size() < 2) return false;
  if (text[0] == 'd' && is_symbol(text[1]))
    return text.size() == 2 || phase_in(word.after(text[2] == 'z' ? 3 : 2), true);
  if (text[0] == '3') return is_symbol(text[1]) && is_one_of(text.substr(2), {"1", "2"});
  if (text == "id" || (text.starts_with("id") && phase_in(word.after(2), true))) return true;
  if (!is_symbol(text[0])) return false;
  const std::string_view rest = text.substr(1);
  if (is_one_of(rest, {"pos", "neg", "seq", "posseq", "negseq", "alpha", "beta", "alphabeta", "dq",
                       "dq0", "012", "120"})) {
    return true;
  }
  // These quantities exist for each phase, so a phase may stand before or after them.
  constexpr auto kinds =
      std::to_array<std::string_view>({"dif", "diff", "bias", "rest", "restr", "rst", "stab", "op",
                                       "pol", "mem", "ll", "pp", "delta", "rms"});
  return std::ranges::any_of(kinds, [rest](std::string_view kind) {
    if (rest.starts_with(kind)) return rest == kind || phase_in({rest.substr(kind.size())}, true);
    return rest.ends_with(kind) && phase_in({rest.substr(0, rest.size() - kind.size())}, true);
  });
}

bool is_residual_word(std::string_view word) {
  if (is_one_of(word, {"residual", "neutral", "zero", "ground", "earth"})) return true;
  if (word.starts_with('3')) word.remove_prefix(1);
  return word.size() > 1 && is_symbol(word[0]) &&
         is_one_of(word.substr(1), {"0", "o", "n", "e", "g", "en", "ne", "ee", "res", "sum"});
}

class NameReader {
 public:
  explicit NameReader(std::string_view name) : lower_(plain_name(name)), words_(words_of(lower_)) {}
  NameReader(const NameReader&) = delete;
  NameReader& operator=(const NameReader&) = delete;

  NameReading read() {
    const auto any = [this](auto test) { return std::ranges::any_of(words_, test, &Word::text); };
    found_.is_magnitude_or_angle = any(is_magnitude_or_angle);
    found_.is_differential = says_differential(lower_, words_);
    found_.is_derived =
        any(says_derived) || says_line_to_line(words_) || lower_.find("\u0394") != none;
    // A word such as "ia" decides the phase. The other words are then names of stations and lines.
    std::optional<NameReading> with_pair;
    for (std::size_t k = 0; k < words_.size(); ++k) {
      if (!read_symbol(k)) continue;
      const std::optional<Pair> pair = found_.pair_at;
      // A station's name may look like a pair, as in "Ust IA".
      if (!pair || (*pair)[1] >= words_[k].at + words_[k].text.size()) return found_;
      if (!with_pair) with_pair = found_;
    }
    if (with_pair) return *with_pair;
    // Simulink's "V-I Measurement" may be either.
    if (lower_.find("v-i") != none) found_.measurand.reset();
    found_.is_derived = found_.is_derived || std::ranges::any_of(words_, is_derived_symbol);
    read_separate_words();
    found_.is_residual = !found_.phase && any(is_residual_word);
    return found_;
  }

 private:
  [[nodiscard]] std::optional<Pair> pair_from(const Word& word, std::size_t index) const {
    if (const std::optional<Pair> pair = pair_in(word)) return pair;
    return index + 1 < words_.size() ? pair_across(lower_, word, words_[index + 1]) : std::nullopt;
  }

  // True for a word such as "ia", "twul1e" or "vab".
  bool read_symbol(std::size_t index) {
    Word word = words_[index];
    const bool is_wave = word.text.starts_with("tw");
    if (is_wave) word = word.after(2);
    if (word.text.starts_with("volt")) word.text = "v";
    if (word.text.starts_with("curr")) word.text = "i";
    if (word.text.empty() || !is_symbol(word.text[0])) {
      if (is_wave && !found_.measurand) found_.measurand = Measurand::wave;
      return false;
    }
    const Word rest = word.after(1);
    const std::optional<std::size_t> phase = phase_in(rest, true);
    const std::optional<Pair> pair = pair_from(rest, index);
    if (phase || pair || rest.text.empty())
      found_.measurand = word.text[0] == 'i' ? Measurand::current : Measurand::voltage;
    if (!phase && !pair) return false;
    found_.phase = phase;
    found_.phase_at = rest.unnumbered().at;
    found_.pair_at = pair;
    return true;
  }

  // Finds a phase that is a separate word. In "Line A-B current C", the pair names the line.
  void read_separate_words() {
    std::optional<NameReading> in_pair;
    for (std::size_t k = 0; k < words_.size(); ++k) {
      const Word word = words_[k].after(words_[k].text.starts_with("tw") ? 2 : 0);
      // Bare digits are phases only straight after the symbol, as in "U 12".
      const bool follows_symbol =
          k > 0 && words_[k - 1].text.size() == 1 && is_symbol(words_[k - 1].text[0]);
      if (word.text.empty() || (is_digit(word.text[0]) && !follows_symbol)) continue;
      NameReading reading = found_;
      reading.phase = word.text.size() <= 2 ? phase_in(word, false) : std::nullopt;
      reading.phase_at = word.unnumbered().at;
      reading.pair_at = pair_from(word, k);
      if (reading.pair_at) {
        if (!in_pair) in_pair = reading;
        if (!pair_in(word)) ++k;
      } else if (reading.phase) {
        found_ = reading;
        return;
      }
    }
    found_ = in_pair.value_or(found_);
  }

  std::string lower_;
  std::vector<Word> words_;
  NameReading found_;
};

std::string plain_field(std::string_view field) {
  std::string plain = plain_name(field);
  std::erase_if(plain, [](char letter) { return !is_in_word(letter); });
  return plain;
}

}  // namespace

std::string plain_name(std::string_view name) {
  constexpr std::array<std::string_view, 6> cyrillic{"А", "В", "С", "а", "в", "с"};
  std::string plain;
  while (!name.empty()) {
    const auto size =
        std::ranges::find_if(name,
                             [&](char letter) { return is_ascii(letter) != is_ascii(name[0]); }) -
        name.begin();
    const std::string_view run = name.substr(0, static_cast<std::size_t>(size));
    name.remove_prefix(run.size());
    std::string phases;  // A run of one or two Cyrillic phase letters, of two bytes each.
    for (std::size_t at = 0; at < run.size() && run.size() <= 4; at += 2) {
      const auto* const letter = std::ranges::find(cyrillic, run.substr(at, 2));
      if (letter != cyrillic.end()) phases += "abc"[(letter - cyrillic.begin()) % 3];
    }
    plain += 2 * phases.size() == run.size() ? phases : lower_case(run);
  }
  return plain;
}

NameReading read_channel_name(std::string_view name) { return NameReader(name).read(); }

std::optional<std::size_t> phase_in_field(std::string_view field) {
  return phase_in({plain_field(field)}, false);
}

bool is_not_single_phase(std::string_view field) {
  const std::string plain = plain_field(field);
  return pair_in({plain}) ||
         is_one_of(plain, {"n", "g", "e", "ng", "ne", "en", "res", "pos", "neg"});
}

}  // namespace bewley
