#include "tools/command/arguments/options.hpp"

namespace bewley {

// CLI11 wraps a negative number round when it reads an unsigned one.
CLI::Validator whole_number(long long least, long long most) {
  return CLI::Range(least, most).description("");
}

void add_list(CLI::App& app, const std::string& flag, std::vector<std::string>& values,
              const char* help, const char* type) {
  add_value(app, flag, values, help, type)->delimiter(',')->allow_extra_args(false);
}

void add_changes(CLI::App& app, std::vector<std::string>& changes) {
  add_value(app, "--set", changes, "Change a value for this run; may be repeated", "KEY=VALUE")
      ->allow_extra_args(false);
}

void add_reading(CLI::App& app, api::ReadOptions& flags) {
  const char* const group = "Reading";
  add_value(app, "--case", flags.case_number, "Which case of a study's waveforms.h5", "N")
      ->check(whole_number(0, std::numeric_limits<int>::max()))
      ->group(group);
  const auto add_text = [&](const char* flag, auto& value, const char* type, const char* help) {
    add_value(app, flag, value, help, type)->group(group);
  };
  add_text("--vt-ratio", flags.vt_ratio, "P/S", "The voltages are secondary, with this ratio");
  add_text("--ct-ratio", flags.ct_ratio, "P/S", "The currents are secondary, with this ratio");
  add_text("--encoding", flags.encoding, "NAME", "The file's code page, such as GBK or CP1251");
  app.add_flag("--partial", flags.partial, "Read as much as a truncated COMTRADE file holds")
      ->group(group);
  add_text("--time-column", flags.time_column, "NAME",
           "The name or number of a table's time column");
  add_text("--rate", flags.rate, "HZ", "The sampling rate of a table that has no times");
  add_text("--units", flags.units, "LIST",
           "Units that a table lacks: ms,kV,kA, or one for each channel, or NAME=UNIT");
}

}  // namespace bewley
