// A circuit under construction from a deck's cards: what their readers share.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>

#include "atp/cards/settings.hpp"
#include "models/assembly/assembly.hpp"

namespace bewley::deck {

/// The two nodes of a branch or a switch, and what its last column asks for.
struct Terminals {
  const Card* card = nullptr;
  std::string from;
  std::string to;
  int output = 0;  ///< 1 current, 2 voltage, 3 both, 4 power and energy.

  [[nodiscard]] std::string label() const { return from + '-' + to; }
};

/// In the order of ATP's output.
enum class OutputGroup { across, node, pair, switch_current, nonlinear_current, branch_current };

struct Output {
  OutputGroup group = OutputGroup::node;
  NamedProbe named;
  /// For a power or an energy, the number that the voltage and the current it is made of share.
  std::optional<std::size_t> product;
};

/// Takes a branch's card of initial conditions.
using Charger = std::function<void(const Card&)>;

class Builder {
 public:
  Builder(const Settings& case_settings, Rules stepping, Findings& case_findings);

  // The cards of one section, without $UNITS and $VINTAGE, which act as they are passed.
  void begin(std::span<const Card> section);
  [[nodiscard]] const Card* peek();
  /// Refuses `owner` if the section ends before `what`.
  const Card& next(const Card& owner, std::string_view what);
  /// Calls `read` with each card that an earlier call has not taken. Errors go to the findings.
  void for_each_card(std::span<const Card> section, const std::function<void(const Card&)>& read);

  [[nodiscard]] Circuit& circuit() { return assembly.circuit; }
  /// A number that may have implied decimals, of which it then warns.
  [[nodiscard]] double number(const Card& card, const Columns& field);
  /// Made by its first use.
  Node node(const std::string& name);
  [[nodiscard]] std::optional<Node> find_node(const std::string& name) const;
  Port port(const Terminals& terminals) {
    return between(node(terminals.from), node(terminals.to));
  }
  PartIndex add_part(std::string_view kind, const Terminals& terminals);

  /// Makes the current of `part` known, and adds the outputs that its card asks for.
  void offer(const Terminals& terminals, PartIndex part, OutputGroup group);
  void add_voltage_output(OutputGroup group, const std::string& from,
                          const std::optional<std::string>& to);
  /// Those of the branch with that name. Returns whether there is one.
  bool ask_by_name(const std::string& name, int output);
  /// The next branch that is offered has this name.
  void name_next(std::string name) { next_name_ = std::move(name); }

  const Settings* settings;
  Rules rules;
  Findings* findings;
  Units units;
  bool is_wide = false;       ///< $VINTAGE, 1
  bool uses_inverse = false;  ///< USE AR
  Assembly assembly;
  std::vector<Output> outputs;
  std::multimap<std::string, Charger> chargers;  ///< By the label of their terminals.

 private:
  struct Offered {
    Terminals terminals;
    PartIndex part;
    OutputGroup group;
  };

  void obey(const Card& card);
  void add_outputs(const Offered& branch, int output);
  [[nodiscard]] NamedProbe current_of(const Offered& branch);

  std::span<const Card> cards_;
  bool was_wide_ = false;
  std::size_t products_ = 0;
  std::string next_name_;
  std::map<std::string, Offered> named_;
};

/// Column 80, or that field of a free-format card.
[[nodiscard]] int read_output_request(const Card& card, std::size_t position);

}  // namespace bewley::deck
