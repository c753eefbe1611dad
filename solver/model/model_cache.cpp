#include "solver/model/model_cache.hpp"

#include <algorithm>

namespace bewley {
namespace {

constexpr std::size_t most_bytes = std::size_t{16} << 20U;
// However large a network is, it keeps a few positions of its switches.
constexpr std::size_t least_entries = 4;
constexpr std::size_t most_structures_per_entry = 8;

}  // namespace

ModelCache::Entry& ModelCache::find(const Companion& companion, const std::vector<bool>& closed) {
  const StructureKey& key = companion.key.value();
  const auto found = std::ranges::find_if(
      entries_, [&](const Entry& entry) { return entry.closed == closed && entry.key == key; });
  if (found == entries_.end()) {
    entries_.push_front({key, closed});
    limit_memory();
  } else {
    entries_.splice(entries_.begin(), entries_, found);
  }
  return entries_.front();
}

void ModelCache::limit_memory() {
  Entry& entry = entries_.front();
  bytes_ -= entry.bytes;
  constexpr std::size_t phasor_bytes_per_word = 100;  // An estimate.
  entry.bytes = entry.key.words.size() *
                (entry.phasor_equations ? phasor_bytes_per_word : sizeof(std::uint64_t));
  for (const auto& model : entry.models) entry.bytes += model->bytes();
  bytes_ += entry.bytes;
  for (; bytes_ > most_bytes && entries_.size() > least_entries; entries_.pop_back())
    bytes_ -= entries_.back().bytes;
}

std::shared_ptr<const CompiledModel> ModelCache::provide(const Companion& companion,
                                                         const std::vector<bool>& closed) {
  auto& models = find(companion, closed).models;
  for (auto known = models.begin(); known != models.end(); ++known) {
    const Formulas& formulas = (*known)->structure->formulas;
    if ((*known)->coefficients.are_of(companion.parameters)) {
      ++counts_.reused;
    } else if (std::optional<Coefficients> values = formulas.evaluate(companion.parameters)) {
      ++counts_.evaluated;
      *known = std::make_shared<const CompiledModel>((*known)->structure, *std::move(values),
                                                     companion.layout);
    } else {
      continue;
    }
    models.splice(models.begin(), models, known);
    return models.front();
  }
  const auto structure = std::make_shared<CompiledStructure>(companion, closed, options_);
  ++counts_.compiled;
  models.push_front(std::make_shared<const CompiledModel>(structure, structure->formulas.finish(),
                                                          companion.layout));
  while (models.size() > 1 && (models.size() > most_structures_per_entry ||
                               models.size() * models.front()->bytes() > most_bytes))
    models.pop_back();
  limit_memory();
  return models.front();
}

std::shared_ptr<const CompiledModel> ModelCache::model(const Companion& companion,
                                                       const std::vector<bool>& closed) {
  const auto start = std::chrono::steady_clock::now();
  std::shared_ptr<const CompiledModel> model = provide(companion, closed);
  counts_.time += std::chrono::steady_clock::now() - start;
  return model;
}

PhasorModel ModelCache::phasor_model(const Companion& companion, const std::vector<bool>& closed) {
  std::shared_ptr<const PhasorEquations>& equations = find(companion, closed).phasor_equations;
  if (auto values = equations ? equations->formulas().evaluate(companion.parameters) : std::nullopt)
    return {equations, *std::move(values)};
  const auto compiled = std::make_shared<PhasorEquations>(companion, closed, options_.is_shared);
  if (options_.is_shared) equations = compiled;
  limit_memory();
  return {compiled, compiled->formulas().finish()};
}

std::vector<Node> ModelCache::floating_nodes(const Companion& companion,
                                             const std::vector<bool>& closed) {
  std::optional<std::vector<Node>>& nodes = find(companion, closed).floating_nodes;
  if (!nodes) nodes = bewley::floating_nodes(companion, closed);
  return *nodes;
}

std::vector<Node> ModelCache::unfed_nodes(const Companion& companion,
                                          const std::vector<bool>& closed) {
  std::optional<std::vector<Node>>& nodes = find(companion, closed).unfed_nodes;
  if (!nodes) nodes = bewley::unfed_nodes(companion);
  return *nodes;
}

}  // namespace bewley
