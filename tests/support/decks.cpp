#include "tests/support/decks.hpp"

#include <fmt/format.h>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley::test {
namespace {

std::string card(const std::string& start, std::size_t columns, const Texts& fields,
                 std::size_t width, int output) {
  std::string text = fmt::format("{:<{}}", start, columns);
  for (const std::string& field : fields) text += fmt::format("{:>{}}", field, width);
  return output == 0 ? text + '\n' : fmt::format("{:<79}{}\n", text, output);
}

}  // namespace

std::string row(const Texts& fields, std::size_t width) { return card("", 0, fields, width, 0); }

std::string branch(const std::string& nodes, const Texts& fields, int output, std::size_t width) {
  return card(nodes, 26, fields, width, output);
}

std::string contact(const std::string& nodes, const Texts& fields, int output) {
  return card(nodes, 14, fields, 10, output);
}

std::string source(const std::string& node, const Texts& fields) {
  return card(node, 10, fields, 10, 0);
}

std::string Deck::text() const {
  return fmt::format("BEGIN NEW DATA CASE\n{}{}{}BLANK\n{}BLANK\n{}BLANK\n{}BLANK\nBLANK\n",
                     row(times, 8), counts, branches, switches, sources, outputs);
}

Record Deck::run(const Changes& changes) const { return record_of_deck(text(), changes); }

Record record_of_deck(const std::string& text, const Changes& changes) {
  const auto file = source_text("test.atp", text);
  return simulate(read_scenario(changed(scenario_document(file), changes))).at(0);
}

}  // namespace bewley::test
