#include "solver/nodal/phasor_equations.hpp"

#include <fmt/format.h>
#include <klu.h>

#include <algorithm>

#include "records/base/constants.hpp"
#include "records/input/units.hpp"
#include "solver/nodal/measurements.hpp"

namespace bewley {
std::vector<std::size_t> find_partners(const Companion& companion) {
  std::vector<std::size_t> partners(companion.elements.size(), no_slot);
  const auto pair = [&partners](std::size_t first) {
    partners[first] = first + 1;
    partners[first + 1] = first;
  };
  for (std::size_t k = companion.first_line_end; k < companion.first_switch; k += 2) pair(k);
  for (const NegativeSequence& machine : companion.circuit->negative_sequences) {
    if (companion.step == unstepped) pair(machine.alpha);
  }
  return partners;
}

// The pattern of the admittance matrix, and KLU's ordering and factors of it.
struct PhasorEquations::Matrix {
  /// Adds `weight` times one admittance of an element to one entry.
  struct Stamp {
    std::uint32_t admittance = 0;  ///< Twice the element's number, plus 1 for the mutual one.
    std::uint32_t entry = 0;
    double weight = 0;
  };

  Matrix(const Topology& topology, const std::vector<std::size_t>& partners,
         const std::vector<Coupling>& couplings) {
    const std::vector<Topology::Voltage>& voltages = topology.voltages;
    // The unknowns whose equations hold the current of this admittance.
    const auto rows_of = [&](std::size_t admittance) -> const Form& {
      const std::size_t k = admittance / 2;
      return voltages[k < partners.size() ? k : couplings[k - partners.size()].element].unknown;
    };
    std::vector<Form> admittances(topology.unknowns.size());  // Those that multiply each unknown.
    std::size_t count = 0;
    const auto add = [&](std::size_t admittance, std::size_t other) {
      for (const Term& term : voltages[other].unknown)
        admittances[term.index].push_back({admittance, term.weight});
      count += voltages[other].unknown.size() * rows_of(admittance).size();
    };
    for (std::size_t k = 0; k < partners.size(); ++k) {
      add(2 * k, k);
      if (partners[k] != no_slot) add(2 * k + 1, partners[k]);
    }
    for (std::size_t k = 0; k < couplings.size(); ++k)
      add(2 * (partners.size() + k), couplings[k].other);
    stamps.reserve(count);
    std::vector<std::uint32_t> entries(admittances.size());  // Per row, its entry in this column.
    for (const Form& column : admittances) {
      for (const Term& term : column) {
        for (const Term& row : rows_of(term.index)) rows.push_back(static_cast<int>(row.index));
      }
      // With unsorted rows KLU may pivot off the diagonal, and a tiny resistance loses its digits.
      const auto start = rows.begin() + column_starts.back();
      std::sort(start, rows.end());
      rows.erase(std::unique(start, rows.end()), rows.end());
      for (auto k = static_cast<std::uint32_t>(column_starts.back()); k < rows.size(); ++k)
        entries[static_cast<std::size_t>(rows[k])] = k;
      for (const auto& [admittance, weight] : column) {
        for (const Term& row : rows_of(admittance))
          stamps.push_back(
              {static_cast<std::uint32_t>(admittance), entries[row.index], weight * row.weight});
      }
      column_starts.push_back(static_cast<int>(rows.size()));
    }
    klu_defaults(&settings);
    ordering = klu_analyze(static_cast<int>(admittances.size()), column_starts.data(), rows.data(),
                           &settings);
    if (ordering == nullptr) throw std::bad_alloc();
  }
  Matrix(const Matrix&) = delete;
  Matrix& operator=(const Matrix&) = delete;
  ~Matrix() {
    klu_z_free_numeric(&factors, &settings);
    klu_free_symbolic(&ordering, &settings);
  }

  /// Factorises new values with the pivots of the previous case, if those were all on the diagonal.
  /// Returns true only if KLU would choose the same pivots for these values. The result then does
  /// not depend on the previous case. KLU takes diagonal pivots while L stays below 1 / `tol`.
  bool refactor(double* entries) {
    if (factors == nullptr || settings.noffdiag != 0 ||
        klu_z_refactor(column_starts.data(), rows.data(), entries, ordering, factors, &settings) ==
            0)
      return false;
    const auto count = static_cast<std::size_t>(factors->lnz);
    std::vector<int> pattern(count + column_starts.size());
    std::vector<double> parts(2 * count);  // The real parts of L, and then the imaginary parts.
    klu_z_extract(factors, ordering, &pattern[count], pattern.data(), parts.data(), &parts[count],
                  nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                  nullptr, nullptr, nullptr, &settings);
    return std::ranges::all_of(
        parts, [this](double part) { return 2 * std::abs(part) * settings.tol < 1; });
  }

  void factorise(const std::vector<Admittance>& admittances) {
    std::vector<Complex> entries(rows.size());
    for (const auto [number, entry, weight] : stamps) {
      const Admittance& admittance = admittances[number / 2];
      entries[entry] += weight * (number % 2 == 0 ? admittance.own : admittance.mutual);
    }
    auto* const values = reinterpret_cast<double*>(entries.data());
    if (!refactor(values)) {
      klu_z_free_numeric(&factors, &settings);
      factors = klu_z_factor(column_starts.data(), rows.data(), values, ordering, &settings);
    }
  }

  /// Puts the voltages in the place of the currents. Returns false if the matrix is singular.
  bool solve(std::vector<Complex>& currents) {
    if (factors == nullptr) return false;
    klu_z_solve(ordering, factors, static_cast<int>(currents.size()), 1,
                reinterpret_cast<double*>(currents.data()), &settings);
    return true;
  }

  std::vector<Stamp> stamps;
  std::vector<int> column_starts{0};
  std::vector<int> rows;
  klu_common settings{};
  klu_symbolic* ordering = nullptr;
  klu_numeric* factors = nullptr;  ///< Of the latest case.
};

Admittance line_admittance(Complex characteristic_admittance, Complex propagation) {
  const Complex scale = characteristic_admittance / (1.0 - propagation * propagation);
  return {scale * (1.0 + propagation * propagation), -2.0 * scale * propagation};
}

std::vector<Admittance> admittances_of(const Companion& companion, Complex derivative,
                                       const std::function<Admittance(std::size_t)>& of_line) {
  const Circuit& circuit = *companion.circuit;
  std::vector<Admittance> all;
  all.reserve(companion.elements.size());
  for (const Inductor& coil : circuit.inductors)
    all.push_back({1.0 / (coil.resistance + derivative * coil.inductance)});
  for (const Capacitor& capacitor : circuit.capacitors)
    all.push_back({derivative * capacitor.capacitance});
  for (std::size_t k = 0; k < circuit.lines.size(); ++k) all.insert(all.end(), 2, of_line(k));
  while (all.size() < companion.elements.size())
    all.push_back({companion.elements[all.size()].conductance});
  return all;
}

PhasorEquations::PhasorEquations(const Companion& companion, const std::vector<bool>& closed,
                                 bool records, std::vector<Coupling> couplings)
    : topology_(companion, closed),
      formulas_(companion.parameters, records),
      measurement_(measurements(companion, topology_, formulas_)),
      partners_(find_partners(companion)),
      couplings_(std::move(couplings)) {
  add_dependent_variables(topology_, formulas_, dependent_);
  if (!topology_.unknowns.empty())
    matrix_ = std::make_unique<Matrix>(topology_, partners_, couplings_);
}

PhasorEquations::~PhasorEquations() = default;

bool PhasorEquations::solve_unknowns(const Companion& companion,
                                     const std::vector<Admittance>& admittances, bool is_factorised,
                                     std::vector<Complex>& phasors) const {
  std::vector<Complex> injected(topology_.unknowns.size());
  const std::vector<Topology::Voltage>& voltages = topology_.voltages;
  for (std::size_t k = 0; k < voltages.size(); ++k) {
    Complex current = admittances[k].own * value_of(voltages[k].given, phasors);
    if (partners_[k] != no_slot)
      current += admittances[k].mutual * value_of(voltages[partners_[k]].given, phasors);
    if (const Slot given = companion.elements[k].given; given != no_slot) current += phasors[given];
    for (const Term& row : voltages[k].unknown) injected[row.index] -= row.weight * current;
  }
  for (std::size_t k = 0; k < couplings_.size(); ++k) {
    const auto [element, other] = couplings_[k];
    const Complex current =
        admittances[partners_.size() + k].own * value_of(voltages[other].given, phasors);
    for (const Term& row : voltages[element].unknown) injected[row.index] -= row.weight * current;
  }
  if (matrix_ && !is_factorised) matrix_->factorise(admittances);
  bool is_solved = !matrix_ || matrix_->solve(injected);
  for (std::size_t k = 0; k < injected.size(); ++k) {
    phasors[topology_.unknowns[k]] = injected[k];
    is_solved = is_solved && std::isfinite(injected[k].real()) && std::isfinite(injected[k].imag());
  }
  return is_solved;
}

std::vector<Complex> PhasorEquations::solve(const Companion& companion,
                                            const Coefficients& coefficients, double frequency,
                                            const std::vector<Admittance>& admittances,
                                            bool is_factorised) const {
  const Circuit& circuit = *companion.circuit;
  std::vector<Complex> phasors(companion.layout.size());
  PartIndex driver = 0;
  for (std::size_t k = 0; k < circuit.sources.size(); ++k) {
    const auto* const sinusoid = std::get_if<Sinusoid>(&circuit.sources[k].waveform);
    if (sinusoid == nullptr || sinusoid->frequency != frequency) continue;
    phasors[companion.elements[companion.first_source + k].given] = sinusoid->peak;
    driver = circuit.sources[k].part;
  }
  if (!solve_unknowns(companion, admittances, is_factorised, phasors)) {
    circuit.refuse(driver,
                   fmt::format("drives a lossless resonance at {}, so there is no steady state",
                               format_quantity(frequency, Dimension::frequency)));
  }
  dependent_.apply(coefficients, phasors);
  // A history current is the part of an element's current that its conductance does not give.
  const auto voltage = [&](std::size_t k) {
    return value_of(*companion.elements[k].port, phasors);
  };
  for (std::size_t k = 0; k < companion.first_switch; ++k) {
    const Element& element = companion.elements[k];
    phasors[element.given] = (admittances[k].own - element.conductance) * voltage(k);
    if (partners_[k] != no_slot)
      phasors[element.given] += admittances[k].mutual * voltage(partners_[k]);
  }
  for (std::size_t k = 0; k < couplings_.size(); ++k) {
    phasors[companion.elements[couplings_[k].element].given] +=
        admittances[partners_.size() + k].own * voltage(couplings_[k].other);
  }
  measurement_.apply(coefficients, phasors);
  return phasors;
}

}  // namespace bewley
