#include "solver/strides/stride_plan.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/strides/stride_matrix.hpp"

namespace bewley {
namespace {

// With a shorter stride, the tape is faster.
constexpr std::size_t shortest_stride = 4;
// This many products in a matrix take as long as one term of the tape in full lanes.
constexpr std::size_t products_per_term = 6;
// The waves of more line ends than this do not stay in the cache of one processor.
constexpr std::size_t most_cached_ends = 256;
// The number of signals that are being prefetched at once: about as many as one bus has.
constexpr std::size_t fetch_lead = 24;

// The sums are numbered first, and then the subsystems.
class Planner {
 public:
  Planner(Partition parts, const Companion& companion, Formulas& formulas)
      : parts_(std::move(parts)), uses_(parts_.signals + 2 * companion.layout.arrivals.count) {
    const Layout& layout = companion.layout;
    plan_.program.stride = companion.stride;
    for (std::size_t end = 0; end < layout.arrivals.count; ++end) {
      const Signal earlier = parts_.signals + 2 * end;
      const Coefficient fraction = formulas.parameter(companion.parameter.delay_fractions[end / 2]);
      parts_.sums.assign(layout.arrivals[end]);
      parts_.sums.add(earlier, fraction);
      parts_.sums.add(earlier + 1,
                      formulas.sum({Coefficient::one}, {fraction, Coefficient::minus_one}));
      for (const Signal signal : {earlier, earlier + 1, layout.launches[end]}) fix(signal);
    }
    if (layout.arrivals.count > most_cached_ends) fetched_ = plan_.operands;
    for (std::size_t k = 0; k < layout.pulses.count; ++k) fix(layout.pulses[k]);
    for (Slot slot = layout.probes.first; slot < layout.size(); ++slot) fix(slot);
    fixed_ = plan_.operands;

    const std::size_t sums = parts_.sums.size();
    for (std::size_t row = 0; row < sums; ++row) uses_[parts_.sums.target(row)].producer = row;
    for (std::size_t k = 0; k < parts_.subsystems.size(); ++k) {
      for (const Signal output : parts_.subsystems[k].outputs) uses_[output].producer = sums + k;
    }
    is_ordered_.resize(sums + parts_.subsystems.size());
    order_.reserve(is_ordered_.size());
    for (Slot slot = layout.launches.first; slot < layout.size(); ++slot)
      need(uses_[slot].producer);
    for (std::size_t k = 0; k < parts_.subsystems.size(); ++k) need(sums + k);
  }

  StridePlan write() && {
    for (std::size_t k = 0; k < order_.size(); ++k) {
      if (const Subsystem* const subsystem = subsystem_of(order_[k])) {
        write_subsystem(*subsystem);
      } else if (k + 1 < order_.size() && write_two_port(order_[k], order_[k + 1])) {
        release_sources(order_[k++]);
      } else {
        write_sum(parts_.sums.target(order_[k]), parts_.sums.terms(order_[k]));
      }
      release_sources(order_[k]);
    }
    std::vector<std::uint32_t>& operands = plan_.program.operands;
    for (std::size_t k = 0; k + fetch_lead < fetches_.size(); ++k)
      operands[fetches_[k]] = operands[fetches_[k + fetch_lead]];
    return std::move(plan_);
  }

 private:
  struct Use {
    std::size_t producer = no_slot;
    std::uint32_t readers = 0;
    std::uint32_t operand = std::numeric_limits<std::uint32_t>::max();
  };

  void fix(Signal signal) { uses_[signal].operand = static_cast<std::uint32_t>(plan_.operands++); }

  std::uint32_t operand_of(Signal signal) {
    std::uint32_t& operand = uses_[signal].operand;
    if (operand < plan_.operands) return operand;
    if (vacant_.empty()) vacant_.push_back(static_cast<std::uint32_t>(plan_.operands++));
    operand = vacant_.back();
    vacant_.pop_back();
    return operand;
  }

  [[nodiscard]] const Subsystem* subsystem_of(std::size_t producer) const {
    return producer < parts_.sums.size() ? nullptr
                                         : &parts_.subsystems[producer - parts_.sums.size()];
  }

  template <class Visit>
  void for_each_source(std::size_t producer, Visit visit) const {
    if (const Subsystem* const subsystem = subsystem_of(producer)) {
      for (const Signal input : subsystem->inputs) visit(input);
    } else {
      for (const RowTerm& term : parts_.sums.terms(producer)) visit(term.index);
    }
  }

  // The recursion is shallow: at most from a launch through a wave and a subsystem to an arrival.
  void need(std::size_t producer) {
    if (producer == no_slot || is_ordered_[producer]) return;
    is_ordered_[producer] = true;
    for_each_source(producer, [this](Signal signal) {
      ++uses_[signal].readers;
      need(uses_[signal].producer);
    });
    order_.push_back(producer);
  }

  void release_sources(std::size_t producer) {
    for_each_source(producer, [this](Signal signal) {
      Use& use = uses_[signal];
      if (--use.readers == 0 && use.operand >= fixed_) vacant_.push_back(use.operand);
    });
  }

  void write_fetch(std::uint32_t operand) {
    if (operand >= fetched_) return;
    fetches_.push_back(plan_.program.operands.size());
    plan_.program.operations.push_back(StrideProgram::fetch);
    plan_.program.operands.push_back(operand);
  }

  // Returns false, and writes nothing, unless both are sums of the same two signals.
  bool write_two_port(std::size_t first, std::size_t second) {
    const Rows& sums = parts_.sums;
    if (second >= sums.size() || sums.terms(first).size() != 2 ||
        !std::ranges::is_permutation(sums.terms(first), sums.terms(second), {}, &RowTerm::index,
                                     &RowTerm::index))
      return false;
    const std::array sources{sums.terms(first)[0].index, sums.terms(first)[1].index};
    for (const std::size_t row : {first, second}) {
      write_fetch(operand_of(sums.target(row)));
      const std::span<const RowTerm> terms = sums.terms(row);
      const std::size_t leading = terms[0].index == sources[0] ? 0 : 1;
      plan_.weights.insert(plan_.weights.end(), {terms[leading].weight, terms[1 - leading].weight});
    }
    plan_.program.operations.push_back(StrideProgram::two_port);
    for (const Signal signal : {sums.target(first), sums.target(second), sources[0], sources[1]})
      plan_.program.operands.push_back(operand_of(signal));
    return true;
  }

  // A long sum goes in pieces, each of which adds to what the target holds.
  void write_sum(Signal signal, std::span<const RowTerm> rest) {
    StrideProgram& program = plan_.program;
    const std::uint32_t target = operand_of(signal);
    write_fetch(rest.empty() ? target : std::min(target, operand_of(rest[0].index)));
    for (std::size_t carried = 0; carried == 0 || !rest.empty(); carried = 1) {
      const auto terms = rest.first(std::min(rest.size(), longest_row - carried));
      rest = rest.subspan(terms.size());
      program.operations.push_back(static_cast<std::uint8_t>(terms.size() + carried));
      program.operands.push_back(target);
      if (carried == 1) {
        program.operands.push_back(target);
        plan_.weights.push_back(Coefficient::one);
      }
      for (const RowTerm& term : terms) {
        program.operands.push_back(operand_of(term.index));
        plan_.weights.push_back(term.weight);
      }
    }
  }

  [[nodiscard]] SubsystemShape shape_of(const Subsystem& subsystem) const {
    const std::size_t lanes = std::min(widest_lanes(), plan_.program.stride);
    return {static_cast<std::uint32_t>(subsystem.states.size()),
            static_cast<std::uint32_t>((subsystem.states.size() + lanes - 1) / lanes * lanes),
            static_cast<std::uint32_t>(subsystem.inputs.size()),
            static_cast<std::uint32_t>(subsystem.outputs.size())};
  }

  void write_subsystem(const Subsystem& subsystem) {
    StrideProgram& program = plan_.program;
    program.subsystems.push_back(shape_of(subsystem));
    program.operations.push_back(StrideProgram::subsystem);
    for (const Signal input : subsystem.inputs) program.operands.push_back(operand_of(input));
    for (const Signal output : subsystem.outputs) program.operands.push_back(operand_of(output));
    plan_.subsystems.push_back(subsystem);
  }

  Partition parts_;
  std::vector<Use> uses_;  ///< Per signal.
  std::vector<bool> is_ordered_;
  std::vector<std::size_t> order_;
  std::size_t fixed_ = 0;
  std::size_t fetched_ = 0;           ///< The operands below this are fetched ahead.
  std::vector<std::size_t> fetches_;  ///< The positions of the fetches among the operands.
  std::vector<std::uint32_t> vacant_;
  StridePlan plan_;
};

bool is_cheaper(const Partition& parts, const Equations& equations, std::size_t stride) {
  std::size_t products = 0;
  for (const Subsystem& subsystem : parts.subsystems) {
    products += (subsystem.states.size() + stride * subsystem.outputs.size()) *
                (subsystem.states.size() + stride * subsystem.inputs.size());
  }
  std::size_t terms = 0;
  for (const Rows* const stage : equations.stages()) terms += stage->term_count();
  return products / stride + parts.sums.term_count() <= products_per_term * terms;
}

}  // namespace

StrideValues StridePlan::values(const Coefficients& coefficients) const {
  std::size_t size = 0;
  for (const SubsystemShape& shape : program.subsystems) size += shape.size(program.stride);
  StrideValues values{coefficients.of(weights), LaneArray(size)};
  double* matrix = values.matrices.data();
  std::vector<double> workspace;
  for (std::size_t k = 0; k < subsystems.size(); ++k) {
    write_stride_matrix(subsystems[k], coefficients, program.subsystems[k], program.stride, matrix,
                        workspace);
    matrix += program.subsystems[k].size(program.stride);
  }
  return values;
}

std::optional<StridePlan> plan_strides(const Equations& equations, const Companion& companion,
                                       Formulas& formulas) {
  if (companion.stride < shortest_stride) return std::nullopt;
  const std::optional<StateSpace> space = multiply_out(equations, companion.layout, formulas);
  if (!space) return std::nullopt;
  std::optional<Partition> parts = find_subsystems(*space, companion.layout, formulas);
  if (!parts || !is_cheaper(*parts, equations, companion.stride)) return std::nullopt;
  return Planner(std::move(*parts), companion, formulas).write();
}

}  // namespace bewley
