// Runs a study's cases on one thread and stores nothing. It prints the seconds that they took, and
// the seconds of their set-up. The benchmark uses it to compare the ways of stepping.
//
//   bewley_paths STUDY strides|batches|one-lane [KEY=VALUE]...
#include <iostream>

#include "records/system/process.hpp"
#include "studies/sweep/runner.hpp"
#include "studies/sweep/survey.hpp"
#include "tools/library/operations/inputs.hpp"

int main(int count, char** words) try {
  using namespace bewley;
  const std::vector<std::string> arguments(words + 1, words + count);
  const std::string& path = arguments.at(1);
  keep_freed_memory();
  Study study = read_study(read_yaml_file(arguments[0]),
                           parse_changes({arguments.begin() + 2, arguments.end()}));
  study.keeps_waveforms = false;
  survey(study);
  const Resources resources{1, path == "one-lane" ? std::optional(1U) : std::nullopt,
                            path == "strides"};
  const std::vector<bool> done(study.sweep.cases());
  const auto start = std::chrono::steady_clock::now();
  const StudyOutcome outcome =
      run_cases(study, Workload(study.sweep, {}, done), resources, [](const CaseResult&) {});
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << time.count() << ' ' << outcome.set_up_time.count() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
