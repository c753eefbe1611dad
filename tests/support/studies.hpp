// What the tests of studies share. Their scenario is the thesis's.
#pragma once

#include "studies/definition/study.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {

/// 80 cases of 20 simulations, with noise and two lengths of record.
inline const std::string noisy_study = R"(
sweep:
  fault.kind: {choice: [AG, BC, lightning]}
  fault.distance: {uniform: [0 km, 92 km]}
  local.snr: [none, 70 dB]
  local.rate: [500 kHz, 1 MHz]
samples: 20
seed: 3
locators: [wavelet]
)";

inline Study study_of(const std::string& keys) {
  return read_study(document("scenario: " + project_file("scenarios/maninjau.yaml") + '\n' + keys));
}

/// Every case's value of one key.
inline std::vector<double> drawn(const Study& study, std::size_t axis, double unit = 1) {
  std::vector<double> all;
  all.reserve(study.sweep.cases());
  for (std::size_t k = 0; k < study.sweep.cases(); ++k)
    all.push_back(study.sweep.value(axis, k).real().value() / unit);
  return all;
}

struct StudyScratch : Scratch {
  StudyScratch() { write("line.yaml", maninjau()); }

  [[nodiscard]] Outcome run(const std::string& study, const std::string& folder = "out",
                            const std::vector<std::string>& more = {}) const {
    std::vector<std::string> arguments{
        "study", write("study.yaml", "scenario: line.yaml\n" + study), "-o", *this / folder};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return command(arguments);
  }
  [[nodiscard]] std::vector<Row> rows(const std::string& folder = "out",
                                      const std::string& name = "results.csv") const {
    return read_rows(*this / (folder + '/' + name));
  }
};

}  // namespace bewley::test
