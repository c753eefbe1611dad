#include "reports/study/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"
#include "reports/tables/text_table.hpp"
#include "studies/analysis/statistics.hpp"

namespace bewley {
namespace {

constexpr std::string_view error_column = "error_percent";

enum class Outcome { agrees, differs, untested };

struct Finding {
  Outcome outcome = Outcome::untested;
  std::string evidence;
};

// How well one group of cases is located.
struct Score {
  std::size_t cases = 0;
  std::size_t located = 0;
  std::optional<Spread> errors;

  /// `error_of(number)` gives a case's error, if it has one.
  template <class Error>
  static Score of(const Cases& group, const Error& error_of) {
    std::vector<double> values;
    for (const std::size_t number : group) {
      if (const std::optional<double> error = error_of(number)) values.push_back(*error);
    }
    return {group.size(), values.size(), Spread::of(values)};
  }

  // A mean leaves out the refused cases, so refusing the hard ones must not win.
  [[nodiscard]] bool beats(const Score& other) const {
    if (!errors || located * other.cases < other.located * cases) return false;
    return !other.errors || errors->mean < other.errors->mean;
  }

  [[nodiscard]] std::string text() const {
    if (!errors) return "none of " + counted(cases, "case") + " located";
    const std::string figures = fmt::format("{:.3f} ({:.3f})", errors->mean, errors->worst);
    return located == cases ? figures
                            : fmt::format("{} with {} of {} located", figures, located, cases);
  }
};

Finding test(const Claim& claim, const Study& study, const Published* published,
             const StudyResults& results) {
  const auto found = std::ranges::find(study.locators, claim.method, &Locator::name);
  if (found == study.locators.end())
    return {Outcome::untested, fmt::format(R"(The study has no locator "{}".)", claim.method)};
  const auto locator = static_cast<std::size_t>(found - study.locators.begin());
  const auto here = [&](std::size_t number) {
    return results.figure(number, locator, error_column);
  };
  const auto in_paper = [&](std::size_t number) {
    return published != nullptr ? published->figure(study, number, locator, error_column)
                                : std::nullopt;
  };

  Cases cases = claim.cases.cases();
  if (cases.empty()) return {Outcome::untested, "No case has " + claim.cases.text() + '.'};
  if (!claim.rivals) std::erase_if(cases, [&](std::size_t number) { return !in_paper(number); });
  if (cases.empty()) return {Outcome::untested, "The paper has no row for these cases."};
  const Cases rivals = claim.rivals ? claim.rivals->cases() : cases;
  if (claim.rivals && rivals.empty())
    return {Outcome::untested, "No case has " + claim.rivals->text() + '.'};

  const Score own = Score::of(cases, here);
  const Score other = claim.rivals ? Score::of(rivals, here) : Score::of(rivals, in_paper);
  std::string evidence = fmt::format("{}: {} against {}{}", claim.method, own.text(),
                                     claim.rivals ? "" : "the paper's ", other.text());
  const Score own_in_paper = Score::of(cases, in_paper);
  const Score other_in_paper = Score::of(rivals, in_paper);
  if (claim.rivals && own_in_paper.located == cases.size() &&
      other_in_paper.located == rivals.size()) {
    evidence += fmt::format("; paper: {} against {}", own_in_paper.text(), other_in_paper.text());
  }
  return {own.beats(other) ? Outcome::agrees : Outcome::differs, evidence + '.'};
}

}  // namespace

std::vector<Claim> read_claims(const Field& field, const Study& study, const Published* published) {
  std::vector<Claim> claims;
  for (const Field& item : field.items()) {
    item.allow({"text", "method", "cases", "better_than"});
    Claim claim{item["text"].text(), item["method"].text(), CaseFilter(study)};
    if (const auto cases = item.find("cases")) claim.cases.add(*cases);
    const Field rivals = item["better_than"];
    if (rivals.entry().kind == Entry::Kind::map) {
      claim.rivals.emplace(claim.cases).add(rivals);
    } else if (!equal_ignoring_case(rivals.entry().text, "paper")) {
      rivals.refuse(R"(it must be "paper", or a map of swept keys and their values)");
    } else if (published == nullptr && study.document.find("published") == nullptr) {
      rivals.refuse(R"(the study has no "published" table)");
    }
    claims.push_back(std::move(claim));
  }
  return claims;
}

std::string judge_claims(const std::vector<Claim>& claims, const Study& study,
                         const Published* published, const StudyResults& results) {
  std::array<std::string, 3> lists;  // One for each outcome.
  for (const Claim& claim : claims) {
    const auto [outcome, evidence] = test(claim, study, published, results);
    lists.at(static_cast<std::size_t>(outcome)) += wrapped(claim.text, 2) + wrapped(evidence, 4);
  }
  constexpr std::array headings{"Agrees with the paper:\n", "Does not agree with the paper:\n",
                                "Not tested:\n"};
  std::string text;
  for (std::size_t k = 0; k < lists.size(); ++k) {
    if (!lists.at(k).empty()) text += headings.at(k) + lists.at(k);
  }
  if (!lists[0].empty() || !lists[1].empty())
    text += "The figures are mean (worst) errors in % of the line.\n";
  return text;
}

}  // namespace bewley
