// What the tests share.
#pragma once

#include <complex>
#include <filesystem>
#include <functional>
#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "records/base/constants.hpp"
#include "records/input/document.hpp"
#include "records/record.hpp"

namespace bewley::test {

using Changes = std::vector<std::string>;
using Waveform = std::function<double(double)>;
inline constexpr double pi = std::numbers::pi;
inline constexpr double omega = 2 * pi * 50;  ///< Of the networks in the tests.

/// A file of the project.
std::string project_file(const std::string& name);
/// A file in the folder that BEWLEY_TEST_DATA names.
std::string public_file(const std::string& name);
bool has_public_data();
std::string read_file(const std::filesystem::path& path);

/// A folder that is removed with all in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string operator/(const std::string& name) const;
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;  // NOLINT(*nodiscard)
  [[nodiscard]] std::vector<std::string> names(const std::string& folder = ".") const;

 private:
  std::filesystem::path path_;
};

/// As if from a file called test.yaml, with `--set` changes.
Entry document(const std::string& yaml, const Changes& changes = {});
/// The first recorder's record.
Record record_of(const std::string& yaml, const Changes& changes = {});
/// The text of the thesis's scenario.
const std::string& maninjau();

const std::vector<double>& values(const Record& record, const std::string& channel);
double largest(const std::vector<double>& values);
double largest_difference(const std::vector<double>& first, const std::vector<double>& second);
/// Over the samples at `from` and after.
double largest_error(const Record& record, const std::string& channel, const Waveform& exact,
                     double from = 0);
/// The peak phasor of the record's last cycle, which must be a whole number of samples.
Complex last_phasor(const Record& record, const std::string& channel, double frequency);

/// The message of the InputError that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()>& action);
bool contains(const std::string& text, const std::string& part);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};
Outcome command(std::vector<std::string> arguments, bool terminal = false);

using Row = std::map<std::string, std::string>;
std::vector<Row> read_rows(const std::string& path);

}  // namespace bewley::test

/// Fails with both texts in the message.
#define CHECK_CONTAINS(text, part)                                    \
  [](const std::string& whole_text, const std::string& wanted_part) { \
    BOOST_TEST(bewley::test::contains(whole_text, wanted_part),       \
               '"' << wanted_part << "\" is not in: " << whole_text); \
  }(text, part)
