#include "tools/command/command_line.hpp"

#include <algorithm>
#include <new>

#include "records/base/error.hpp"
#include "records/base/version.hpp"
#include "tools/command/arguments/flags.hpp"
#include "tools/command/setup/completion.hpp"

namespace bewley {
namespace {

Words words_of(const CLI::App& app) {
  Words words{app.get_name(), app.get_description()};
  for (const CLI::Option* const option : app.get_options()) {
    for (const std::string& name : option->get_lnames())
      words.flags.push_back({name, option->get_description()});
  }
  for (const CLI::App* const command : app.get_subcommands({}))
    words.commands.push_back(words_of(*command));
  return words;
}

void add_completion(CLI::App& program, const Console& console) {
  CLI::App& app = *program.add_subcommand("completion", "Print a shell's completion script");
  const CLI::Option* const shell = app.add_option("shell", "Which shell")
                                       ->type_name("TEXT")
                                       ->required()
                                       ->check(CLI::IsMember({"bash", "zsh", "fish"}));
  app.footer("Examples:\n  source <(bewley completion bash)");
  app.callback([&program, &console, shell] {
    console.out << completion_script(shell->as<std::string>(), words_of(program));
  });
}

void refuse_unknown_command(const CLI::App& program, const std::string& word) {
  std::vector<std::string_view> names;
  for (const CLI::App* const command : program.get_subcommands({})) {
    names.emplace_back(command->get_name());
  }
  if (word.starts_with('-') || std::ranges::count(names, word) > 0) return;
  throw InputError("bewley: unknown command \"" + word + '"' + suggestion(word, names));
}

Exit parse_and_run(std::vector<std::string> arguments, const Console& console) {
  CLI::App program(
      "Simulates electromagnetic transients on power lines, and locates faults on them.", "bewley");
  program.set_version_flag("--version", "bewley " + std::string(program_version()));
  program.require_subcommand(1);
  Exit status = Exit::done;
  add_commands(program, console, status);
  add_completion(program, console);
  program.footer(R"(Examples:
  bewley init all scenarios
  bewley study scenarios/thesis.yaml
  bewley simulate scenarios/maninjau.yaml -o fault.h5
  bewley locate fault.h5 --line scenarios/maninjau.yaml
  bewley COMMAND --help

Exit status: 0 done; 1 no answer, or cases failed; 2 bad input or usage.)");
  if (arguments.empty()) {
    console.err << program.help();
    return Exit::bad_input;
  }
  refuse_unknown_command(program, arguments[0]);
  try {
    std::ranges::reverse(arguments);  // CLI11 takes them from the back.
    program.parse(arguments);
  } catch (const CLI::ParseError& error) {
    return program.exit(error, console.out, console.err) == 0 ? Exit::done : Exit::bad_input;
  }
  return status;
}

}  // namespace

Exit run_command_line(std::vector<std::string> arguments, const Console& console) {
  try {
    const Exit status = parse_and_run(std::move(arguments), console);
    if (!console.out.flush()) throw InputError("bewley: the standard output cannot be written");
    return status;
  } catch (const InputError& error) {
    console.err << error.what() << '\n';
  } catch (const std::bad_alloc&) {
    console.err << "bewley: out of memory; try a shorter window, a lower rate or fewer --jobs\n";
  }
  return Exit::bad_input;
}

}  // namespace bewley
