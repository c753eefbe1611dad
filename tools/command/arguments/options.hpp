// The kinds of flag that several commands have.
#pragma once

#include <CLI/CLI.hpp>

#include "tools/command/arguments/commands.hpp"

namespace bewley {

template <class Value>
CLI::Option* add_value(CLI::App& app, const std::string& flag, Value& value, const char* help,
                       const char* type) {
  return app.add_option(flag, value, help)->type_name(type);
}

template <class Value>
CLI::Option* add_file(CLI::App& app, const char* name, Value& value, const char* help) {
  return add_value(app, name, value, help, "FILE")->required();
}

[[nodiscard]] CLI::Validator whole_number(long long least, long long most);
void add_list(CLI::App& app, const std::string& flag, std::vector<std::string>& values,
              const char* help, const char* type);
void add_changes(CLI::App& app, std::vector<std::string>& changes);
void add_reading(CLI::App& app, api::ReadOptions& flags);

}  // namespace bewley
