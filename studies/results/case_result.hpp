// The result of one case, as typed rows: one row per locator, or one row if there is no locator.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/dataset/packing.hpp"
#include "simulation/site/site.hpp"
#include "studies/definition/study.hpp"

namespace bewley {

/// What a case is labelled with. No locator is given it.
struct Truth {
  std::optional<double> distance;  ///< m from the local end, of the one fault on that line.
  std::optional<double> time;      ///< s: when that event begins.
  std::string event;      ///< "fault", "external", "switching" or "healthy", if it is known.
  std::string kind;       ///< Of the one fault: "AG", "lightning".
  std::string last_kind;  ///< What that fault has evolved to when the record ends.
  std::string line;       ///< The line that it is on, whether or not a recorder is there.
  std::optional<double> line_distance;  ///< m from that line's `from` end.
};

/// The values of Status, and two more.
enum class RowStatus : std::uint8_t {
  located,
  ambiguous,
  external,
  no_fault,
  unusable,
  simulated,
  failed
};
[[nodiscard]] std::string_view status_name(RowStatus status);

struct ResultRow {
  /// The figures that every study has. The details of its engine and its locators follow them.
  enum Figure : std::uint8_t {
    true_km,
    estimate_km,
    error_percent,
    uncertainty_km,
    error_of_distance_percent,
    error_km
  };

  RowStatus status = RowStatus::simulated;
  std::vector<std::optional<double>> figures;  ///< In the order of figure_columns().
  std::vector<double> candidates_km;
  std::string found_kind;
  std::string reason;
  NamedFigures own_figures;  ///< Details of an own locator for which the study has no column.
};

struct CaseResult {
  std::size_t number = 0;
  Truth truth;
  std::vector<ResultRow> rows;
  std::vector<PackedRecord> waveforms;          ///< If the study keeps them.
  std::vector<std::optional<double>> features;  ///< By the names of the study's; none if it failed.
};

/// The columns of the engine's and the locators' details, each once.
[[nodiscard]] std::vector<std::string_view> detail_columns(const Study& study);
/// All columns that hold a number.
[[nodiscard]] std::vector<std::string_view> figure_columns(const Study& study);

/// What a locator's estimate is compared with.
struct KnownFault {
  std::optional<double> distance;  ///< m
  double line_length = 0;
  std::optional<double> current;  ///< A RMS in the largest phase, from the phasor engine.
  ByName<Detour> detours;
};
/// Without an estimate, the row has the status `simulated`.
[[nodiscard]] ResultRow make_row(const Estimate* estimate, const KnownFault& fault,
                                 std::span<const std::string_view> details);

/// The reason in the row of a case that this error has stopped.
[[nodiscard]] std::string failure_reason(const InputError& error);

}  // namespace bewley
