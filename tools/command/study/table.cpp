#include "tools/command/arguments/commands.hpp"
#include "tools/library/operations/printing_results.hpp"

namespace bewley {

Exit TableCommand::run(const Console& console) const {
  const std::string text = tabulate_results(results, output, PrintSettings(flags));
  if (output) {
    console.err << "wrote " << *output << '\n';
  } else {
    console.out << text;
  }
  return Exit::done;
}

}  // namespace bewley
