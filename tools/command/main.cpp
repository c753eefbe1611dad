#include <iostream>

#include "records/system/process.hpp"
#include "tools/command/command_line.hpp"

int main(int count, char** arguments) {
  bewley::keep_freed_memory();
  try {
    const bewley::Console console{std::cout, std::cerr, bewley::error_output_is_terminal(),
                                  &bewley::handle_signals()};
    return static_cast<int>(bewley::run_command_line({arguments + 1, arguments + count}, console));
  } catch (const std::exception& error) {
    std::cerr << "bewley: internal error: " << error.what() << '\n';
    constexpr int software_error = 70;
    return software_error;
  }
}
