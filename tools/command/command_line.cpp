#include <CLI/CLI.hpp>
#include <algorithm>
#include <new>

#include "records/base/error.hpp"
#include "records/base/limits.hpp"
#include "records/base/version.hpp"
#include "tools/command/command_line.hpp"
#include "tools/command/setup/completion.hpp"

namespace bewley {
namespace {

// CLI11 wraps a negative number round when it reads an unsigned one.
CLI::Validator whole_number(long long least, long long most) {
  return CLI::Range(least, most).description("");
}

void add_changes(CLI::App& app, std::vector<std::string>& changes) {
  app.add_option("--set", changes, "Change a value for this run; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
}

void add_reading(CLI::App& app, api::ReadOptions& flags) {
  const char* const group = "Reading";
  app.add_option("--case", flags.case_number, "Which case of a study's waveforms.h5")
      ->check(whole_number(0, std::numeric_limits<int>::max()))
      ->type_name("N")
      ->group(group);
  const auto add_text = [&](const char* flag, auto& value, const char* type, const char* help) {
    app.add_option(flag, value, help)->type_name(type)->group(group);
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

void add_writing(CLI::App& app, WriteFlags& flags) {
  const char* const group = "Writing COMTRADE";
  app.add_option("--revision", flags.revision, "1999 or 2013; 1999 where that can hold the format")
      ->check(CLI::IsMember({1999, 2013}).description(""))
      ->type_name("YEAR")
      ->group(group);
  app.add_option("--data-format", flags.data_format,
                 "ascii, binary (unless told), binary32 or float32")
      ->type_name("NAME")
      ->group(group);
}

CLI::App* add_command(CLI::App& program, InfoCommand& command) {
  CLI::App& app = *program.add_subcommand("info", "Describe a record and its channels");
  app.add_option("record", command.record, "A COMTRADE, PL4 or HDF5 record, or a table")
      ->required()
      ->type_name("FILE");
  app.add_flag("--json", command.json, "Print it as JSON");
  add_reading(app, command.reading);
  app.footer(R"(Examples:
  bewley info relay.cfg
  bewley info recorder.ZIC --json)");
  return &app;
}

CLI::App* add_command(CLI::App& program, ConvertCommand& command) {
  CLI::App& app = *program.add_subcommand("convert", "Write a record in another format");
  app.add_option("record", command.input, "A COMTRADE, PL4 or HDF5 record, or a table")
      ->required()
      ->type_name("FILE");
  app.add_option("output,-o,--output", command.output, "A .csv, .h5, .cfg, .cff, .pl4 or .mat file")
      ->type_name("FILE");
  app.add_flag("--status", command.status, "Put the status channels into a CSV file too");
  app.add_option("--frequency", command.frequency, "The power frequency to state")->type_name("HZ");
  add_reading(app, command.reading);
  add_writing(app, command.writing);
  app.footer(R"(Examples:
  bewley convert relay.cfg -o relay.csv
  bewley convert case.pl4 -o case.mat
  bewley convert fault.h5:local -o replay.cfg --frequency 50 --revision 2013 --data-format float32)");
  return &app;
}

CLI::App* add_command(CLI::App& program, SimulateCommand& command) {
  CLI::App& app =
      *program.add_subcommand("simulate", "Run a scenario or an ATP deck, and save its waveforms");
  app.add_option("scenario", command.scenario,
                 "A scenario file, an ATP deck, or an .h5 file to make again")
      ->required()
      ->type_name("FILE");
  app.add_option("-o,--output", command.output,
                 "A .h5, .csv, .cfg, .cff, .pl4 or .mat file; without it, a summary")
      ->type_name("FILE");
  add_changes(app, command.changes);
  app.add_option("--case", command.case_number, "Which case of a deck, a study or its waveforms.h5")
      ->type_name("N");
  app.add_option("--stepping", command.stepping,
                 "atp (unless told, for a deck) or bewley (for a scenario)")
      ->type_name("RULES");
  app.add_option("--engine", command.engine,
                 "nodal (a fixed step; unless told) or ida (a variable one)")
      ->type_name("NAME");
  app.add_flag("--verify", command.verify, "Run both engines, and report how far they differ");
  add_writing(app, command.writing);
  app.footer(R"(Examples:
  bewley simulate scenarios/maninjau.yaml -o fault.h5
  bewley simulate scenarios/maninjau.yaml --verify --set time.end=12ms --set local.antialias=100kHz
  bewley simulate results/thesis/waveforms.h5 --case 9 -o again.h5 --set local.rate=250kHz
  bewley simulate scenarios/deck/line_fault.atp -o fault.pl4 --set KM=45
  bewley simulate scenarios/maninjau.yaml -o fault.csv --set fault.kind=BC --set fault.distance=60km)");
  return &app;
}

void add_channels(CLI::App& app, LocateCommand& command) {
  const char* const group = "Channels";
  const auto add = [&](const char* flag, std::optional<std::string>& value, const char* help,
                       const char* type) {
    app.add_option(flag, value, help)->type_name(type)->group(group);
  };
  add("--voltages", command.local_channels.voltages, "Names or numbers, or none", "A,B,C");
  add("--currents", command.local_channels.currents, "The same; IAW+IAX adds, and -IA reverses",
      "A,B,C");
  add("--remote-voltages", command.remote_channels.voltages, "In the remote record", "A,B,C");
  add("--remote-currents", command.remote_channels.currents, "In the remote record", "A,B,C");
  add("--remote-vt-ratio", command.remote_vt_ratio, "If it differs from --vt-ratio", "P/S");
  add("--remote-ct-ratio", command.remote_ct_ratio, "If it differs from --ct-ratio", "P/S");
}

CLI::App* add_command(CLI::App& program, LocateCommand& command) {
  CLI::App& app =
      *program.add_subcommand("locate", "Find a fault's distance from one record or two");
  app.add_option("record", command.record,
                 "A COMTRADE, PL4 or HDF5 record, or a table; FILE:NAME picks a recorder")
      ->required()
      ->type_name("FILE");
  app.add_option("remote", command.remote, "The record from the line's other end")
      ->type_name("FILE");
  app.add_option("--line", command.line,
                 "A line file, or a scenario with the line or feeder; a study's case has its own")
      ->type_name("FILE");
  app.add_flag("--from-far-end", command.is_from_far_end,
               "The first record is from the end that the line file gives last");
  app.add_option("--method", command.method, "One method; without it, all that apply")
      ->type_name("NAME");
  app.add_option("--signal", command.signal, "For the wave methods: voltage, current or both")
      ->type_name("NAME");
  app.add_option("--wavelet", command.wavelet, "db1 to db38, sym4 or coif4; db4 unless told")
      ->type_name("NAME");
  app.add_option("--level", command.level,
                 "Of the wavelet detail; unless told, the finest clear one")
      ->type_name("N");
  app.add_option("--sequence", command.sequence, "For two-ended-newton: positive or negative")
      ->type_name("NAME");
  app.add_option("--model", command.model, "For anfis: a model from bewley train")
      ->type_name("FILE");
  app.add_option("--oscillography", command.oscillography,
                 "Slow records of the same fault, for the phasors")
      ->expected(1, 2)
      ->type_name("LOCAL [REMOTE]");
  app.add_flag("--json", command.json, "Print the answer as JSON");
  app.add_option("--report", command.report,
                 "Save a page with the waveforms and how each method did")
      ->type_name("FILE.html");
  add_channels(app, command);
  add_reading(app, command.reading);
  app.footer(
      R"(Methods: tw-double, tw-single, wavelet, park, anfis, feeder, two-ended, two-ended-newton, eriksson,
modified-takagi, takagi, novosel, reactance, impedance.

Examples:
  bewley locate local.cfg remote.cfg --line line.yaml
  bewley locate local.cfg --line line.yaml --method takagi --currents IAW+IAX,IBW+IBX,ICW+ICX --json
  bewley locate a_tw.ZIC b_tw.ZIC --oscillography a.ZIC b.ZIC --line line.yaml
  bewley locate case.pl4:SEND case.pl4:RECV --line line.yaml
  bewley locate results/thesis/waveforms.h5 --case 9)");
  return &app;
}

CLI::App* add_command(CLI::App& program, StudyCommand& command) {
  CLI::App& app = *program.add_subcommand("study", "Simulate and locate every case of a sweep");
  app.add_option("study", command.study, "A study file")->required()->type_name("FILE");
  app.add_option("-o,--output", command.folder, "Where to write; results/NAME unless told")
      ->type_name("DIR");
  add_changes(app, command.changes);
  app.add_option("-j,--jobs", command.threads, "Threads; one per core unless told")
      ->check(whole_number(1, limits::threads))
      ->type_name("N");
  app.add_option("--lanes", command.lanes, "Most cases that one core steps at once; 1 to 8")
      ->check(whole_number(1, 8))
      ->type_name("N");
  app.add_flag("--resume", command.resume, "Go on from the cases that an earlier run has kept");
  app.add_flag("--overwrite", command.overwrite, "Replace what the folder holds");
  app.add_option("--shard", command.shard, "Run only this one of N shares, for bewley merge")
      ->type_name("I/N");
  app.footer(R"(Examples:
  bewley study scenarios/thesis.yaml
  bewley study scenarios/thesis.yaml -o noisy --set local.snr=70dB --set waveforms=false
  bewley study scenarios/thesis.yaml -o near --set "fault.distance=[5 km, 10 km]" --jobs 1
  bewley study scenarios/dataset.yaml --set samples=100000 --resume
  mpirun -n 16 bewley study scenarios/dataset.yaml)");
  return &app;
}

CLI::App* add_command(CLI::App& program, MergeCommand& command) {
  CLI::App& app = *program.add_subcommand("merge", "Join a study's shards into its results");
  app.add_option("folders", command.folders, "Where the shards wrote")
      ->required()
      ->type_name("DIR");
  app.add_option("-o,--output", command.output, "Where to write; the first folder unless told")
      ->type_name("DIR");
  app.add_flag("--overwrite", command.overwrite, "Replace the results that are there");
  app.footer(R"(Examples:
  bewley study scenarios/dataset.yaml -o big --shard 1/2
  bewley study scenarios/dataset.yaml -o big --shard 2/2
  bewley merge big)");
  return &app;
}

void add_list(CLI::App& app, const char* flag, std::vector<std::string>& values, const char* help,
              const char* type) {
  app.add_option(flag, values, help)->type_name(type)->delimiter(',')->allow_extra_args(false);
}

CLI::App* add_command(CLI::App& program, PlotCommand& command) {
  CLI::App& app = *program.add_subcommand("plot", "Draw records or scans as PNG, SVG or PDF");
  app.add_option("files", command.files, "Records of any format, or CSV files from bewley scan")
      ->required()
      ->type_name("FILE");
  app.add_option("-o,--output", command.output, "A .png, .svg or .pdf file")
      ->required()
      ->type_name("FILE");
  add_list(app, "--channels", command.channels, "Names or numbers; all unless told", "LIST");
  app.add_option("--from", command.from, "The first time to draw, as 9.9ms")->type_name("TIME");
  app.add_option("--to", command.to, "The last")->type_name("TIME");
  app.add_option("--width", command.width, "As it will be printed; 160mm unless told")
      ->type_name("LENGTH");
  app.add_option("--height", command.height, "45mm a panel unless told")->type_name("LENGTH");
  app.add_option("--title", command.title, "None unless told")->type_name("TEXT");
  add_reading(app, command.reading);
  app.footer(R"(Examples:
  bewley plot fault.h5 -o fault.pdf --from 9.9ms --to 11ms
  bewley plot both.h5:local both.h5:remote --channels va,ia -o ends.png --width 85mm
  bewley plot response.csv -o response.svg)");
  return &app;
}

void add_faults(CLI::App& app, FaultFlags& flags) {
  add_list(app, "--at,--distance", flags.places, "Places along a line, as 30km or 25%", "LIST");
  add_list(app, "--kind", flags.kinds, "Kinds of fault, as AG,BC,ABC", "LIST");
  add_list(app, "--resistance", flags.resistances, "Fault resistances, in ohm", "LIST");
}

CLI::App* add_command(CLI::App& program, FaultsCommand& command) {
  CLI::App& app =
      *program.add_subcommand("faults", "Calculate fault currents and voltages in phasors");
  app.add_option("scenario", command.scenario, "A scenario file")->required()->type_name("FILE");
  add_list(app, "--line", command.faults.lines,
           "Faults along these lines, at every 10 % unless told", "LIST");
  add_list(app, "--bus", command.faults.buses, "Faults at these buses", "LIST");
  add_faults(app, command.faults);
  add_changes(app, command.changes);
  app.add_option("-o,--output", command.output, "Save the fault currents as CSV")
      ->type_name("FILE");
  app.add_option("--phasors", command.phasors, "Save the recorders' phasors as CSV, for locate")
      ->type_name("FILE");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  app.footer(
      R"(Without flags it takes the scenario's fault, or if there is none, ABC and AG at every bus.

Examples:
  bewley faults scenarios/unsynchronised/network.yaml --phasors phasors.csv
  bewley faults scenarios/semanu/before.yaml --line semanu-bantul-1 --kind ABC,AG -o currents.csv)");
  return &app;
}

CLI::App* add_command(CLI::App& program, RelayCommand& command) {
  CLI::App& app =
      *program.add_subcommand("relay", "Set distance relays, and check their coordination");
  app.add_option("networks", command.networks, "A scenario, or two to compare")
      ->required()
      ->expected(1, 2)
      ->type_name("FILE");
  add_list(app, "--relay", command.relays, "By name or as BUS:LINE; the scenario's own unless told",
           "LIST");
  add_faults(app, command.faults);
  add_changes(app, command.changes);
  app.add_option("-o,--output", command.folder,
                 "Save the tables as CSV in this folder, with report.html")
      ->type_name("DIR");
  app.add_option("--report", command.report, "Save a page with the R-X plane and the times")
      ->type_name("FILE.html");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  app.footer(R"(Examples:
  bewley relay scenarios/semanu/before.yaml scenarios/semanu/after.yaml
  bewley relay scenarios/semanu/before.yaml --relay Bantul:bantul-godean --set rules.zone1=0.85
  bewley relay scenarios/substations.yaml --relay A:line --kind AG --resistance 0,20)");
  return &app;
}

CLI::App* add_command(CLI::App& program, TrainCommand& command) {
  CLI::App& app = *program.add_subcommand("train", "Fit an ANFIS model to a table or a study");
  app.add_option("source", command.source,
                 "A CSV table, a study's folder of results, or a study to run")
      ->required()
      ->type_name("FILE");
  app.add_option("-o,--output", command.output, "Where to save the model")->type_name("FILE");
  add_list(app, "--inputs", command.inputs, "Columns; all that start with dt_ unless told", "LIST");
  for (const auto& [key, help, type] :
       {std::tuple("target", "The column to predict; true_km or distance_km unless told", "NAME"),
        {"functions", "Membership functions per input; 5 unless told", "N"},
        {"epochs", "100 unless told", "N"},
        {"smoothing", "Pulls the rules toward one plane; 1e-7 unless told", "X"},
        {"folds", "Parts that are held out in turn; 5 unless told", "N"},
        {"test", "A table to hold out instead", "FILE"}})
    app.add_option(std::string("--") + key, command.settings[key], help)->type_name(type);
  app.add_option("--where", command.conditions, "Only the rows with this value; may be repeated")
      ->type_name("COLUMN=VALUE")
      ->allow_extra_args(false);
  add_changes(app, command.changes);
  app.add_flag("--json", command.json, "Print the errors as JSON");
  app.footer(R"(Examples:
  bewley train scenarios/published/cilegon_anfis.csv --functions 3
  bewley train results/cilegon --where local.rate=1MHz -o model.yaml)");
  return &app;
}

CLI::App& add_calculation(CLI::App& program, Calculation& command, const char* name,
                          const char* purpose, const char* file) {
  CLI::App& app = *program.add_subcommand(name, purpose);
  app.add_option("file", command.file, file)->required()->type_name("FILE");
  add_changes(app, command.changes);
  app.add_option("-o,--output", command.output, "Save the tables as CSV")->type_name("FILE");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  return app;
}

CLI::App* add_command(CLI::App& program, ScanCommand& command) {
  CLI::App& app = add_calculation(program, command, "scan",
                                  "Calculate the frequency response between two points",
                                  "A scenario file or an ATP deck");
  for (const auto& [key, help, type] :
       {std::tuple("from", "The bus or phase to drive; the only CCVT's bus unless told", "POINT"),
        {"to", "The bus, phase or sensor to measure; without it, the impedance at --from", "POINT"},
        {"drive", "voltage or current", "NAME"},
        {"sequence", "In which a whole bus is driven: positive (unless told) or zero", "NAME"},
        {"start", "10 Hz unless told", "HZ"},
        {"stop", "1 MHz unless told", "HZ"},
        {"points", "100 to a decade unless told", "N"}})
    app.add_option(std::string("--") + key, command.settings[key], help)->type_name(type);
  app.footer(R"(Examples:
  bewley scan scenarios/ccvt/response.yaml -o response.csv
  bewley scan scenarios/ccvt/response.yaml --set cvt.stray=false
  bewley scan scenarios/maninjau.yaml --from A --to B --sequence zero --stop 20kHz)");
  return &app;
}

CLI::App* add_command(CLI::App& program, LineConstantsCommand& command) {
  CLI::App& app = add_calculation(program, command, "line-constants",
                                  "Calculate a line's constants from its tower",
                                  "A geometry, or a line file or scenario with one");
  add_list(app, "--frequency", command.frequencies, "The file's own unless told", "LIST");
  app.add_option("--per", command.unit, "The unit of length; km unless told")->type_name("UNIT");
  app.add_option("--line", command.line, "Which of a scenario's lines")->type_name("NAME");
  app.footer(R"(Examples:
  bewley line-constants scenarios/towers/ieee601.yaml --per mi
  bewley line-constants scenarios/towers/double_circuit.yaml --frequency 50,10kHz,1MHz --set transposed=true)");
  return &app;
}

CLI::App* add_command(CLI::App& program, StrayCommand& command) {
  CLI::App& app =
      add_calculation(program, command, "stray", "Calculate a divider column's stray capacitance",
                      "The column and its electrodes");
  app.footer(R"(Examples:
  bewley stray scenarios/ccvt/column.yaml
  bewley stray scenarios/ccvt/column.yaml --set column.c1=500pF --set column.c2=4.5nF -o stray.csv)");
  return &app;
}

CLI::App* add_command(CLI::App& program, CheckCommand& command) {
  CLI::App& app = *program.add_subcommand("check", "Check files without running them");
  app.add_option("files", command.files,
                 "Scenarios, ATP decks, studies, line files, towers or columns")
      ->required()
      ->type_name("FILE");
  add_changes(app, command.changes);
  app.footer(R"(Examples:
  bewley check scenarios/maninjau.yaml scenarios/thesis.yaml
  bewley check scenarios/maninjau.yaml --set line.model=pi --set line.sections=20)");
  return &app;
}

CLI::App* add_command(CLI::App& program, InitCommand& command) {
  CLI::App& app = *program.add_subcommand("init", "Copy a shipped scenario or study to start from");
  app.add_option("name", command.name, "Which one; maninjau unless told")->type_name("NAME");
  app.add_option("folder,-o,--output", command.folder, "Where to; here unless told")
      ->type_name("DIR");
  app.add_flag("--list", command.list, "Print their names");
  app.footer(R"(Examples:
  bewley init --list
  bewley init thesis && bewley study thesis.yaml
  bewley init all scenarios)");
  return &app;
}

CLI::App* add_command(CLI::App& program, SchemaCommand& /*command*/) {
  return program.add_subcommand("schema", "Print the JSON Schema of the YAML files, for editors")
      ->footer("Examples:\n  bewley schema > bewley.schema.json");
}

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

struct CompletionCommand {
  const CLI::App* program = nullptr;
  std::string shell;

  [[nodiscard]] Exit run(const Console& console) const {
    console.out << completion_script(shell, words_of(*program));
    return Exit::done;
  }
};

CLI::App* add_command(CLI::App& program, CompletionCommand& command) {
  command.program = &program;
  CLI::App& app = *program.add_subcommand("completion", "Print a shell's completion script");
  app.add_option("shell", command.shell, "Which shell")
      ->required()
      ->check(CLI::IsMember({"bash", "zsh", "fish"}));
  app.footer("Examples:\n  source <(bewley completion bash)");
  return &app;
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
  std::tuple<SimulateCommand, LocateCommand, StudyCommand, MergeCommand, FaultsCommand,
             RelayCommand, TrainCommand, ScanCommand, LineConstantsCommand, StrayCommand,
             CheckCommand, InfoCommand, ConvertCommand, PlotCommand, InitCommand, SchemaCommand,
             CompletionCommand>
      commands;
  std::apply(
      [&](auto&... command) {
        (add_command(program, command)->callback([&] { status = command.run(console); }), ...);
      },
      commands);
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
