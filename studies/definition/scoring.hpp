// A study that takes its records from a saved dataset, and simulates nothing.
#pragma once

#include <filesystem>

#include "studies/definition/study.hpp"

namespace bewley {

/// The dataset's own study, with other locators, features or reports as `changes` give them.
/// Refuses a change that would need other waveforms.
[[nodiscard]] Study read_scoring(const std::filesystem::path& dataset,
                                 std::span<const Entry> changes,
                                 std::span<const OwnFunction> functions = {});

/// Notes on the study's tables of estimates that lack cases. Refuses a table whose cases evidently
/// count from 1.
[[nodiscard]] std::vector<std::string> check_estimate_tables(const Study& study);

}  // namespace bewley
