#include "models/faults/faulted_conductors.hpp"

#include <algorithm>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

constexpr std::array<std::string_view, 20> kinds{
    "AG",     "BG",     "CG",      "AB",      "BC",        "CA",      "ABG",
    "BCG",    "CAG",    "ABC",     "ABCG",    "lightning", "none",    "A-open",
    "B-open", "C-open", "AB-open", "BC-open", "CA-open",   "ABC-open"};

std::string without_dashes(std::string_view text) {
  std::string letters = lower_case(text);
  std::erase(letters, '-');
  return letters;
}

// The letters may come in any order and with dashes: "A-C-G" is CAG.
std::string_view usual_name(const Field& field) {
  const std::string letters = without_dashes(field.text());
  for (const std::string_view kind : kinds) {
    if (std::ranges::is_permutation(letters, without_dashes(kind))) return kind;
  }
  return kinds.at(field.word(kinds));
}

void read_two_circuits(const Field& field, FaultedConductors& conductors) {
  constexpr std::string_view rule =
      "a fault between two circuits names each conductor once, with at least one of each circuit, "
      "as in A1B2 or A1C1B2G";
  std::string letters = without_dashes(field.text());
  conductors.grounded = letters.ends_with('g');
  if (conductors.grounded) letters.pop_back();
  for (std::size_t k = 0; k < letters.size(); k += 2) {
    const std::size_t phase = std::string_view("abc").find(letters[k]);
    const char circuit = letters[k + 1];
    std::vector<std::size_t>& phases = circuit == '1' ? conductors.phases : conductors.other_phases;
    if (phase > 2 || (circuit != '1' && circuit != '2') || std::ranges::count(phases, phase) > 0)
      field.refuse(rule);
    phases.insert(std::ranges::upper_bound(phases, phase), phase);
  }
  if (conductors.phases.empty() || conductors.other_phases.empty()) field.refuse(rule);
}

}  // namespace

void FaultedConductors::read_kind(const Field& field) {
  *this = {field.reference()};
  if (field.text().find_first_of("12") != std::string::npos) return read_two_circuits(field, *this);
  const std::string_view name = usual_name(field);
  for (const char letter : name) {
    if (letter >= 'A' && letter <= 'C') phases.push_back(static_cast<std::size_t>(letter - 'A'));
  }
  grounded = name.ends_with('G');
  is_open = name.ends_with("open");
}

std::string FaultedConductors::kind_name() const {
  std::string name;
  for (const std::size_t phase : phases) (name += "ABC"[phase]) += other_phases.empty() ? "" : "1";
  for (const std::size_t phase : other_phases) (name += "ABC"[phase]) += '2';
  return name + (grounded ? "G" : is_open ? "-open" : "");
}

}  // namespace bewley
