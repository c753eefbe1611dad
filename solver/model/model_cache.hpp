// Compiles each structure once for each position of its switches, and shares it among the cases.
#pragma once

#include <chrono>
#include <cstddef>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "solver/model/compiled_model.hpp"
#include "solver/nodal/phasor_equations.hpp"

namespace bewley {

/// A cache belongs to one thread. No result depends on what it holds.
class ModelCache {
 public:
  /// How the requests for a CompiledModel were met.
  struct Counts {
    std::size_t compiled = 0;                    ///< With a new structure.
    std::size_t evaluated = 0;                   ///< With a known structure and new values.
    std::size_t reused = 0;                      ///< With a known model.
    std::chrono::steady_clock::duration time{};  ///< The time that all these requests took.
  };

  explicit ModelCache(CompileOptions options = {}) : options_(options) {}

  /// Refuses a circuit that has no solution with these switches closed.
  [[nodiscard]] std::shared_ptr<const CompiledModel> model(const Companion& companion,
                                                           const std::vector<bool>& closed);
  [[nodiscard]] PhasorModel phasor_model(const Companion& companion,
                                         const std::vector<bool>& closed);
  [[nodiscard]] std::vector<Node> floating_nodes(const Companion& companion,
                                                 const std::vector<bool>& closed);
  [[nodiscard]] std::vector<Node> unfed_nodes(const Companion& companion,
                                              const std::vector<bool>& closed);
  [[nodiscard]] const Counts& counts() const { return counts_; }

 private:
  struct Entry {
    StructureKey key;
    std::vector<bool> closed;
    std::optional<std::vector<Node>> floating_nodes;
    std::optional<std::vector<Node>> unfed_nodes;
    std::shared_ptr<const PhasorEquations> phasor_equations;
    /// The latest model of each structure. There are several if some coefficient is zero in only
    /// some of the cases.
    std::list<std::shared_ptr<const CompiledModel>> models;
    std::size_t bytes = 0;
  };

  std::shared_ptr<const CompiledModel> provide(const Companion& companion,
                                               const std::vector<bool>& closed);
  Entry& find(const Companion& companion, const std::vector<bool>& closed);
  /// Counts the memory of the first entry again, and drops the entries that were used longest ago.
  void limit_memory();

  CompileOptions options_;
  std::list<Entry> entries_;  ///< The most recently used entry is first.
  std::size_t bytes_ = 0;
  Counts counts_;
};

}  // namespace bewley
