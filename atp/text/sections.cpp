#include "atp/text/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "records/base/strings.hpp"

namespace bewley::deck {
namespace {

enum class Section { request, controls, branch, switches, source, initial, output, plot };

constexpr std::array<std::pair<std::string_view, Section>, 11> sorting_cards{
    {{"/REQUEST", Section::request},
     {"/TACS", Section::controls},
     {"/MODELS", Section::controls},
     {"/BRANCH", Section::branch},
     {"/SWITCH", Section::switches},
     {"/SOURCE", Section::source},
     {"/INITIAL", Section::initial},
     {"/OUTPUT", Section::output},
     {"/PLOT", Section::plot},
     {"/STATISTICS", Section::plot},
     {"/LOAD FLOW", Section::controls}}};

bool is_setting(const Card& card) { return card.text().starts_with('$'); }

// Whether the request makes the case a run of another program.
bool is_other_program(const Card& request) {
  return request.says_any({"LINE CONSTANTS", "CABLE CONSTANTS", "CABLE PARAMETERS", "JMARTI SETUP",
                           "SEMLYEN SETUP", "NODA SETUP", "DATA BASE MODULE", "ACCESS MODULE",
                           "XFORMER", "SATURATION", "HYSTERESIS", "ZNO FITTER"});
}

bool ends_controls(const Card& card) { return card.says_any({"BLANK TACS", "BLANK MODELS"}); }

class Sorter {
 public:
  Sorter(std::vector<Card> cards, Findings& findings)
      : cards_(std::move(cards)), findings_(&findings) {}

  Sections sort() && {
    if (!take_head()) return std::move(sections_);
    for (; at_ < cards_.size(); ++at_) take(cards_[at_]);
    return std::move(sections_);
  }

 private:
  // Takes the next card into the head, with any $ cards before it.
  void keep_in_head() {
    for (bool is_kept = false; !is_kept && at_ < cards_.size(); ++at_) {
      is_kept = !is_setting(cards_[at_]);
      if (!cards_[at_].says("/REQUEST")) sections_.head.push_back(cards_[at_]);
    }
  }

  // Returns whether a circuit follows.
  bool take_head() {
    while (at_ < cards_.size() && (is_setting(cards_[at_]) || is_request(cards_[at_]))) {
      const Card& card = cards_[at_];
      if (is_other_program(card)) {
        findings_->unsupported(card, std::string(trim(card.text(1, 32))), "which is no simulation");
        return false;
      }
      if (!card.says("/REQUEST")) sections_.head.push_back(card);
      ++at_;
      if (has_continuation_card(card)) keep_in_head();
    }
    keep_in_head();
    if (at_ == cards_.size() || cards_[at_].text().starts_with('/'))
      cards_[at_ - 1].refuse(
          "a case needs two cards of miscellaneous data, starting with its step");
    keep_in_head();
    const Card second = sections_.head.back();
    if (second.number(shots_field) != 0) keep_in_head();
    if (second.number({41, 48, "IPUN", 6}) == -1) keep_in_head();
    return true;
  }

  void take(const Card& card) {
    const std::string_view text = trim(card.text());
    if (card.text().starts_with('/')) {
      select_section(card);
    } else if (card.is_blank() && !is_empty_data(card)) {
      end_section(card);
    } else if (text == "MODELS") {
      skip_models();
    } else if (card.says("TACS HYBRID") || card.says("TACS STAND ALONE")) {
      if (!card.says("TACS HYBRID")) findings_->unsupported(card, "TACS", "on its own");
      has_open_tacs_ = true;
      section_ = Section::controls;
    } else if (section_ == Section::controls) {
      if (!is_setting(card))
        findings_->unsupported(card, "TACS", fmt::format("\"{}\"", trim(card.text(1, 8))));
    } else if (section_ != Section::source || !skip_machine(card)) {
      add_to_section(card);
    }
  }

  // An empty card usually ends a section, but it may also be data whose fields are all zero. It is
  // data after the first card of an arrester, and if a later BLANK card ends the branches.
  bool is_empty_data(const Card& card) {
    if (!card.text().empty() || section_ != Section::branch || sections_.branches.empty())
      return false;
    const Card& before = sections_.branches.back();
    if (before.text().starts_with("92") && (before.contains("4444") || before.contains("5555")))
      return true;
    next_blank_ = std::max(next_blank_, at_);
    while (next_blank_ < cards_.size() &&
           (!cards_[next_blank_].says("BLANK") || ends_controls(cards_[next_blank_]))) {
      ++next_blank_;
    }
    if (next_blank_ == cards_.size()) return false;
    const std::string& comment = cards_[next_blank_].text();
    return comment.find("BRANCH") < std::min(comment.find("SWITCH"), comment.find("SOURCE"));
  }

  void add_to_section(const Card& card) {
    if (section_ == Section::request) sections_.head.insert(sections_.head.begin(), card);
    if (section_ == Section::branch) sections_.branches.push_back(card);
    if (section_ == Section::switches) sections_.switches.push_back(card);
    if (section_ == Section::source) sections_.sources.push_back(card);
    if (section_ == Section::initial) sections_.initial.push_back(card);
    if (section_ != Section::output) return;
    sections_.outputs.push_back(card);
    // A bare request for all voltages needs no BLANK after it.
    if (next_to_end_ == Section::output && card.text(1, 8) == " 1")
      section_ = next_to_end_ = Section::plot;
  }

  void select_section(const Card& card) {
    for (const auto& [words, section] : sorting_cards) {
      if (!card.says(words)) continue;
      section_ = section;
      return;
    }
    card.refuse(
        "no section has this name; the usual ones are /BRANCH, /SWITCH, /SOURCE and /OUTPUT");
  }

  void end_section(const Card& card) {
    if (has_open_tacs_ || has_open_models_) {
      (has_open_tacs_ ? has_open_tacs_ : has_open_models_) = false;
    } else if (!ends_controls(card) && !card.says("BLANK INITIAL")) {
      next_to_end_ = next_to_end_ == Section::branch     ? Section::switches
                     : next_to_end_ == Section::switches ? Section::source
                     : next_to_end_ == Section::source   ? Section::output
                                                         : Section::plot;
    }
    section_ = next_to_end_;
  }

  // Moves to the card that ends a block. Returns whether there is one.
  template <class IsEnd>
  bool skip_until(IsEnd is_end) {
    const auto end =
        std::find_if(cards_.begin() + static_cast<std::ptrdiff_t>(at_), cards_.end(), is_end);
    if (end != cards_.end()) at_ = static_cast<std::size_t>(end - cards_.begin());
    return end != cards_.end();
  }

  void skip_models() {
    const std::size_t first = at_;
    if (!skip_until([](const Card& card) { return card.says("ENDMODELS"); }))
      cards_[first].refuse("MODELS has no ENDMODELS");
    has_open_models_ = true;
    if (at_ == first + 1) return;
    std::vector<std::string_view> names;
    for (std::size_t k = first; k < at_; ++k) {
      const std::string_view text = trim(cards_[k].text());
      if (text.starts_with("MODEL ")) names.push_back(split(trim(text.substr(6)), ' ')[0]);
    }
    findings_->unsupported(
        cards_[first], "MODELS",
        fmt::format("up to ENDMODELS{}{}", names.empty() ? "" : ": ", fmt::join(names, " ")));
  }

  // Skips a machine's cards, which include BLANK cards. Returns false if `card` is not a machine.
  bool skip_machine(const Card& card) {
    const std::string_view type = card.text(1, 2);
    if (type == "19") {
      findings_->unsupported(card, "universal machine", "source type 19");
      const auto is_last = [](const Card& each) {
        return each.is_blank() && (each.contains("U.M") || each.contains(" UM"));
      };
      while (
          skip_until(is_last) && at_ + 1 < cards_.size() &&
          std::any_of(cards_.begin() + static_cast<std::ptrdiff_t>(at_) + 1, cards_.end(), is_last))
        ++at_;
      return true;
    }
    if (type.size() != 2 || type[0] != '5') return false;
    findings_->unsupported(card, type == "56" ? "induction machine" : "synchronous machine",
                           fmt::format("source type {} at {}", type, card.text(3, 8)));
    while (skip_until([](const Card& each) { return each.says("FINISH"); }) &&
           cards_[at_].says("FINISH PART") && at_ + 1 < cards_.size())
      ++at_;
    return true;
  }

  std::vector<Card> cards_;
  Findings* findings_;
  Sections sections_;
  std::size_t at_ = 0;
  std::size_t next_blank_ = 0;  ///< The search position for the next BLANK card.
  Section section_ = Section::branch;
  Section next_to_end_ = Section::branch;
  bool has_open_tacs_ = false;
  bool has_open_models_ = false;
};

}  // namespace

bool is_request(const Card& card) {
  const std::string_view text = trim(card.text());
  return card.says("/REQUEST") || (!card.is_blank() && text[0] >= 'A' && text[0] <= 'Z');
}

bool has_continuation_card(const Card& request) {
  return request.says_any({"CHANGE PRINTOUT FREQUENCY", "CHANGE PLOT FREQUENCY",
                           "ABSOLUTE TACS DIMENSIONS", "RELATIVE TACS DIMENSIONS"}) ||
         (request.says("BEGIN PEAK VALUE SEARCH") && request.contains("-1"));
}

Sections sort_cards(std::vector<Card> cards, Findings& findings) {
  return Sorter(std::move(cards), findings).sort();
}

}  // namespace bewley::deck
