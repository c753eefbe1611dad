// A user's program that brings its own locators to a study. It sees only the installed header.
#include <bewley/bewley.hpp>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

namespace {

namespace api = bewley::api;
using Remote = std::optional<api::Record>;

api::Estimate borrowed(const api::Record& local, const Remote& remote, const api::Line& line) {
  api::LocateOptions options;
  options.remote = remote;
  options.settings = {{"method", "wavelet"}};
  return line.locate(local, options).estimate;
}

api::Estimate third(const api::Record& /*local*/, const Remote& /*remote*/, const api::Line& line) {
  api::Estimate estimate{line.length() / 3};
  estimate.details["henry_per_km"] = 1e3 * line.positive().inductance.value_or(0);
  return estimate;
}

api::Estimate broken(const api::Record& local, const Remote& /*remote*/,
                     const api::Line& /*line*/) {
  return {local.values("vd").at(0)};
}

}  // namespace

// The arguments are a study and a folder. It leaves results in FOLDER/study and FOLDER/scores.
int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments, arguments + count);
  api::StudyOptions options;
  options.locators = {{"borrowed", borrowed}, {"third", third}, {"broken", broken}};
  std::cout << api::study(api::Source::file(words.at(1)), words.at(2) + "/study", options).notes;
  options.changes = {"locators=[wavelet]"};
  std::cout << api::score(words.at(2) + "/study", words.at(2) + "/scores", options).notes;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
