#include "tools/command/arguments/flags.hpp"

#include "records/base/limits.hpp"
#include "tools/command/arguments/result_flags.hpp"

namespace bewley {
namespace {

void add_writing(CLI::App& app, WriteFlags& flags) {
  const char* const group = "Writing COMTRADE";
  add_value(app, "--revision", flags.revision, "1999 or 2013; 1999 where that can hold the format",
            "YEAR")
      ->check(CLI::IsMember({1999, 2013}).description(""))
      ->group(group);
  add_value(app, "--data-format", flags.data_format,
            "ascii, binary (unless told), binary32 or float32", "NAME")
      ->group(group);
}

void add_flags(CLI::App& app, InfoCommand& command) {
  app.description("Describe a record and its channels");
  add_file(app, "record", command.record, "A COMTRADE, CEV, PL4 or HDF5 record, or a table");
  app.add_flag("--json", command.json, "Print it as JSON");
  add_value(app, "--line-file", command.line_file,
            "Save the line's data from an SEL relay's settings", "FILE");
  add_reading(app, command.reading);
  app.footer(R"(Examples:
  bewley info relay.cfg
  bewley info recorder.ZIC --json)");
}

void add_flags(CLI::App& app, ConvertCommand& command) {
  app.description("Write a record in another format");
  add_file(app, "record", command.input, "A COMTRADE, CEV, PL4 or HDF5 record, or a table");
  add_value(app, "output,-o,--output", command.output, "A .csv, .h5, .cfg, .cff, .pl4 or .mat file",
            "FILE");
  app.add_flag("--status", command.status, "Put the status channels into a CSV file too");
  add_value(app, "--frequency", command.frequency, "The power frequency to state", "HZ");
  add_reading(app, command.reading);
  add_writing(app, command.writing);
  app.footer(R"(Examples:
  bewley convert relay.cfg -o relay.csv
  bewley convert case.pl4 -o case.mat
  bewley convert fault.h5:local -o replay.cfg --frequency 50 --revision 2013 --data-format float32)");
}

void add_flags(CLI::App& app, SimulateCommand& command) {
  app.description("Run a scenario or an ATP deck, and save its waveforms");
  add_file(app, "scenario", command.scenario,
           "A scenario file, an ATP deck, or an .h5 file to make again");
  add_value(app, "-o,--output", command.output,
            "A .h5, .csv, .cfg, .cff, .pl4 or .mat file; without it, a summary", "FILE");
  add_changes(app, command.changes);
  add_value(app, "--case", command.case_number, "Which case of a deck, a study or its waveforms.h5",
            "N");
  add_value(app, "--stepping", command.stepping,
            "atp (unless told, for a deck) or bewley (for a scenario)", "RULES");
  add_value(app, "--engine", command.engine,
            "nodal (a fixed step; unless told) or ida (a variable one)", "NAME");
  app.add_flag("--verify", command.verify, "Run both engines, and report how far they differ");
  add_writing(app, command.writing);
  app.footer(R"(Examples:
  bewley simulate scenarios/maninjau.yaml -o fault.h5
  bewley simulate scenarios/maninjau.yaml --verify --set time.end=12ms --set local.antialias=100kHz
  bewley simulate results/thesis/waveforms.h5 --case 9 -o again.h5 --set local.rate=250kHz
  bewley simulate scenarios/deck/line_fault.atp -o fault.pl4 --set KM=45
  bewley simulate scenarios/maninjau.yaml -o fault.csv --set fault.kind=BC --set fault.distance=60km)");
}

void add_flags(CLI::App& app, AtpCommand& command) {
  app.description("Run a deck as ATP does, and leave its .lis and .pl4 or .pch beside it");
  add_value(app, "arguments", command.words,
            "[both | disk] DECK [s | NAME]. both also prints the listing; NAME renames the results",
            "TEXT")
      ->required();
  app.add_flag("-r,-R")->description("Replace earlier results; that is also done without it");
  app.footer(R"(Examples:
  bewley atp both scenarios/deck/line_fault.atp s -r
  bewley atp scenarios/deck/line_fault.atp)");
}

void add_channels(CLI::App& app, LocateCommand& command) {
  const char* const group = "Channels";
  const auto add = [&](const char* flag, std::optional<std::string>& value, const char* help,
                       const char* type) { add_value(app, flag, value, help, type)->group(group); };
  add("--voltages", command.local_channels.voltages, "Names or numbers, or none", "A,B,C");
  add("--currents", command.local_channels.currents, "The same; IAW+IAX adds, and -IA reverses",
      "A,B,C");
  add("--parallel-currents", command.local_channels.other_circuit,
      "Of the parallel circuit, or its residual current", "A,B,C");
  add("--remote-voltages", command.remote_channels.voltages, "In the remote record", "A,B,C");
  add("--remote-currents", command.remote_channels.currents, "In the remote record", "A,B,C");
  add("--remote-vt-ratio", command.remote_vt_ratio, "If it differs from --vt-ratio", "P/S");
  add("--remote-ct-ratio", command.remote_ct_ratio, "If it differs from --ct-ratio", "P/S");
}

void add_flags(CLI::App& app, LocateCommand& command) {
  app.description("Find a fault's distance from the records of one or more ends");
  add_file(app, "record", command.record,
           "A COMTRADE, CEV, PL4 or HDF5 record, or a table; FILE:NAME picks a recorder");
  add_value(app, "remote", command.others, "The records from the line's other ends", "FILE");
  add_value(app, "--line", command.line,
            "A line file, or a scenario with the line or feeder; a study's case has its own",
            "FILE");
  app.add_flag("--all", command.shows_all,
               "Also list each method that has no answer, with its reason");
  app.add_flag("--from-far-end", command.is_from_far_end,
               "The first record is from the end that the line file gives last");
  add_value(app, "--method", command.method, "One method; without it, all that apply", "NAME");
  add_value(app, "--signal", command.signal, "For the wave methods: voltage, current or both",
            "NAME");
  add_value(app, "--wavelet", command.wavelet,
            "haar, or one of the db, sym or coif families; db4 by default", "NAME");
  add_value(app, "--level", command.level,
            "Of the wavelet detail; unless told, the finest clear one", "N");
  add_value(app, "--sequence", command.sequence, "For two-ended-newton: positive or negative",
            "NAME");
  add_value(app, "--model", command.model, "For anfis: a model from bewley train", "FILE");
  app.add_flag_callback(
      "--force", [&command] { command.force = "true"; },
      "Give the best guess even where the method would refuse");
  add_value(app, "--oscillography", command.oscillography,
            "Slow records of the same fault, for the phasors", "LOCAL [REMOTE]...");
  add_value(app, "--parallel", command.parallel, "The parallel circuit's record at the local bus",
            "FILE");
  add_value(app, "--towers", command.towers, "A table of the towers and their coordinates",
            "FILE.csv");
  add_value(app, "--geojson", command.geojson, "Save the place and the towers near it for a map",
            "FILE");
  app.add_flag("--json", command.json, "Print the answer as JSON");
  add_value(app, "--report", command.report,
            "Save a page with the waveforms and how each method did", "FILE.html");
  add_channels(app, command);
  add_reading(app, command.reading);
  app.footer(
      R"(Methods: tw-double, tw-single, wavelet, wavelet-peaks, park, anfis, feeder, fit, two-ended,
two-ended-newton, eriksson, modified-takagi, takagi, novosel, reactance, impedance.

Examples:
  bewley locate local.cfg remote.cfg --line line.yaml
  bewley locate local.cfg --line line.yaml --method takagi --currents IAW+IAX,IBW+IBX,ICW+ICX --json
  bewley locate a_tw.ZIC b_tw.ZIC --oscillography a.ZIC b.ZIC --line line.yaml
  bewley locate tee.h5:local tee.h5:remote tee.h5:third --line scenarios/lines/networks/tee.yaml
  bewley locate case.pl4:SEND case.pl4:RECV --line line.yaml
  bewley locate results/thesis/waveforms.h5 --case 9)");
}

void add_flags(CLI::App& app, EventsCommand& command) {
  app.description("Pair and locate a folder of records");
  add_value(app, "folder", command.folder, "The records, also in folders below it", "DIR")
      ->required();
  add_value(app, "--lines", command.lines,
            "A folder of line files, or one line file; the records' folder unless told", "DIR");
  add_value(app, "-o,--output", command.output, "Where to write; results/NAME unless told", "DIR");
  add_value(app, "--clock-error", command.clock_error,
            "The most by which a clock may be wrong; 600 s unless told", "TIME");
  add_value(app, "-j,--jobs", command.threads, "Threads; one per core unless told", "N")
      ->check(whole_number(1, limits::threads));
  app.add_flag("--overwrite", command.overwrite,
               "Locate every event again, and not only the new ones");
  app.add_flag("--json", command.json, "Print the table as JSON");
  app.footer(R"(Examples:
  bewley events records --lines lines
  bewley events records --lines line.yaml -o faults --clock-error 0)");
}

void add_flags(CLI::App& app, CalibrateCommand& command) {
  app.description("Improve a line file from past records");
  add_file(app, "records", command.records,
           "Records, or folders of them; they are paired as by events");
  add_value(app, "--line", command.line, "The line file to start from", "FILE")->required();
  add_value(app, "--fault", command.places,
            "A fault's known distance from the local end; may be repeated", "RECORD=KM")
      ->allow_extra_args(false);
  add_value(app, "-o,--output", command.output, "Where to save the better line file", "FILE");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  app.footer(R"(Examples:
  bewley calibrate records --line line.yaml -o better.yaml
  bewley calibrate a.cfg b.cfg --line line.yaml --fault a.cfg=61.3km)");
}

void add_flags(CLI::App& app, StudyCommand& command) {
  app.description("Simulate and locate every case of a sweep");
  add_file(app, "study", command.study, "A study file");
  add_value(app, "-o,--output", command.folder, "Where to write; results/NAME unless told", "DIR");
  add_changes(app, command.changes);
  add_value(app, "-j,--jobs", command.threads, "Threads; one per core unless told", "N")
      ->check(whole_number(1, limits::threads));
  add_value(app, "--lanes", command.lanes, "Most cases that one core steps at once; 1 to 8", "N")
      ->check(whole_number(1, 8));
  app.add_flag("--resume", command.resume, "Go on from the cases that an earlier run has kept");
  app.add_flag("--overwrite", command.overwrite, "Replace what the folder holds");
  add_value(app, "--shard", command.shard, "Run only this one of N shares, for bewley merge",
            "I/N");
  app.footer(R"(Examples:
  bewley study scenarios/thesis.yaml
  bewley study scenarios/thesis.yaml -o noisy --set local.snr=70dB --set waveforms=false
  bewley study scenarios/thesis.yaml -o near --set "fault.distance=[5 km, 10 km]" --jobs 1
  bewley study scenarios/dataset.yaml --set samples=100000 --resume
  mpirun -n 16 bewley study scenarios/dataset.yaml)");
}

void add_flags(CLI::App& app, MergeCommand& command) {
  app.description("Join a study's shards into its results");
  add_value(app, "folders", command.folders, "Where the shards wrote", "DIR")->required();
  add_value(app, "-o,--output", command.output, "Where to write; the first folder unless told",
            "DIR");
  app.add_flag("--overwrite", command.overwrite, "Replace the results that are there");
  app.footer(R"(Examples:
  bewley study scenarios/dataset.yaml -o big --shard 1/2
  bewley study scenarios/dataset.yaml -o big --shard 2/2
  bewley merge big)");
}

void add_faults(CLI::App& app, FaultFlags& flags) {
  add_list(app, "--at,--distance", flags.places, "Places along a line, as 30km or 25%", "LIST");
  add_list(app, "--kind", flags.kinds, "Kinds of fault, as AG,BC,ABC", "LIST");
  add_list(app, "--resistance", flags.resistances, "Fault resistances, in ohm", "LIST");
}

void add_flags(CLI::App& app, FaultsCommand& command) {
  app.description("Calculate fault currents and voltages in phasors");
  add_file(app, "scenario", command.scenario, "A scenario file");
  add_list(app, "--line", command.faults.lines,
           "Faults along these lines, at every 10 % unless told", "LIST");
  add_list(app, "--bus", command.faults.buses, "Faults at these buses", "LIST");
  add_faults(app, command.faults);
  add_changes(app, command.changes);
  add_value(app, "-o,--output", command.output, "Save the fault currents as CSV", "FILE");
  add_value(app, "--phasors", command.phasors, "Save the recorders' phasors as CSV, for locate",
            "FILE");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  app.footer(
      R"(Without flags it takes the scenario's fault, or if there is none, ABC and AG at every bus.

Examples:
  bewley faults scenarios/unsynchronised/network.yaml --phasors phasors.csv
  bewley faults scenarios/semanu/before.yaml --line semanu-bantul-1 --kind ABC,AG -o currents.csv)");
}

void add_flags(CLI::App& app, RelayCommand& command) {
  app.description("Set distance relays, and check their coordination");
  add_file(app, "networks", command.networks, "A scenario, or two to compare")->expected(1, 2);
  add_list(app, "--relay", command.relays, "By name or as BUS:LINE; the scenario's own unless told",
           "LIST");
  add_faults(app, command.faults);
  add_changes(app, command.changes);
  add_value(app, "-o,--output", command.folder,
            "Save the tables as CSV in this folder, with report.html", "DIR");
  add_value(app, "--report", command.report, "Save a page with the R-X plane and the times",
            "FILE.html");
  app.add_flag("--json", command.json, "Print the tables as JSON");
  app.footer(R"(Examples:
  bewley relay scenarios/semanu/before.yaml scenarios/semanu/after.yaml
  bewley relay scenarios/semanu/before.yaml --relay Bantul:bantul-godean --set rules.zone1=0.85
  bewley relay scenarios/substations.yaml --relay A:line --kind AG --resistance 0,20)");
}

void add_flags(CLI::App& app, TrainCommand& command) {
  app.description("Fit an ANFIS model to a table or a study");
  add_file(app, "source", command.source,
           "A CSV table, a study's folder of results, or a study to run");
  add_value(app, "-o,--output", command.output, "Where to save the model", "FILE");
  add_list(app, "--inputs", command.inputs, "Columns; all that start with dt_ unless told", "LIST");
  for (const auto& [key, help, type] :
       {std::tuple("target", "The column to predict; true_km or distance_km unless told", "NAME"),
        {"functions", "Membership functions per input; 5 unless told", "N"},
        {"epochs", "100 unless told", "N"},
        {"smoothing", "Pulls the rules toward one plane; 1e-7 unless told", "X"},
        {"folds", "Parts that are held out in turn; 5 unless told", "N"},
        {"test", "A table to hold out instead", "FILE"}})
    add_value(app, std::string("--") + key, command.settings[key], help, type);
  add_value(app, "--where", command.conditions, "Only the rows with this value; may be repeated",
            "COLUMN=VALUE")
      ->allow_extra_args(false);
  add_changes(app, command.changes);
  app.add_flag("--json", command.json, "Print the errors as JSON");
  app.footer(R"(Examples:
  bewley train scenarios/published/cilegon_anfis.csv --functions 3
  bewley train results/cilegon --where local.rate=1MHz -o model.yaml)");
}

void add_calculation(CLI::App& app, Calculation& command, const char* file) {
  add_file(app, "file", command.file, file);
  add_changes(app, command.changes);
  add_value(app, "-o,--output", command.output, "Save the tables as CSV", "FILE");
  app.add_flag("--json", command.json, "Print the tables as JSON");
}

void add_flags(CLI::App& app, FlowCommand& command) {
  app.description("Solve the load flow of a scenario or a case");
  add_calculation(app, command, "A scenario file, a PSS/E .raw file or a MATPOWER .m file");
  app.add_flag("--limits", command.has_limits, "Keep the PV sources within their reactive limits");
  app.footer(R"(Examples:
  bewley flow scenarios/grids/ieee9.yaml
  bewley flow scenarios/grids/ieee14.yaml --set load_flow.loading=1.2 --limits -o flow.csv)");
}

void add_flags(CLI::App& app, ImportCommand& command) {
  app.description("Write a PSS/E or MATPOWER case as a scenario");
  add_file(app, "case", command.file, "A .raw file of revision 33 to 35, or a .m file");
  add_value(app, "-o,--output", command.output, "The scenario to write; without it, it is printed",
            "FILE");
  app.add_flag("--machines", command.has_machines,
               "Write generators and inverters with typical data, and not sources");
  add_value(app, "--dynamics", command.dynamics,
            "The same, with the machines of this PSS/E .dyr file", "FILE");
  add_value(app, "--frequency", command.frequency,
            "In place of the case's; 60 Hz if the case has none", "HZ");
  app.footer(R"(Examples:
  bewley import case.m -o grid.yaml --frequency 50
  bewley import case.raw --dynamics case.dyr -o grid.yaml)");
}

void add_flags(CLI::App& app, ScanCommand& command) {
  app.description("Calculate the frequency response between two points");
  add_calculation(app, command, "A scenario file or an ATP deck");
  for (const auto& [key, help, type] :
       {std::tuple("from", "The bus or phase to drive; the only CCVT's bus unless told", "POINT"),
        {"to", "The bus, phase or sensor to measure; without it, the impedance at --from", "POINT"},
        {"drive", "voltage or current", "NAME"},
        {"sequence", "In which a whole bus is driven: positive (unless told) or zero", "NAME"},
        {"start", "10 Hz unless told", "HZ"},
        {"stop", "1 MHz unless told", "HZ"},
        {"points", "100 to a decade unless told", "N"}})
    add_value(app, std::string("--") + key, command.settings[key], help, type);
  app.footer(R"(Examples:
  bewley scan scenarios/ccvt/response.yaml -o response.csv
  bewley scan scenarios/ccvt/response.yaml --set cvt.stray=false
  bewley scan scenarios/maninjau.yaml --from A --to B --sequence zero --stop 20kHz)");
}

void add_flags(CLI::App& app, LineConstantsCommand& command) {
  app.description("Calculate a line's constants from its tower");
  add_calculation(app, command, "A geometry, or a line file or scenario with one");
  add_list(app, "--frequency", command.frequencies, "The file's own unless told", "LIST");
  add_value(app, "--per", command.unit, "The unit of length; km unless told", "UNIT");
  add_value(app, "--line", command.line, "Which of a scenario's lines", "NAME");
  app.footer(R"(Examples:
  bewley line-constants scenarios/towers/ieee601.yaml --per mi
  bewley line-constants scenarios/towers/double_circuit.yaml --frequency 50,10kHz,1MHz --set transposed=true)");
}

void add_flags(CLI::App& app, StrayCommand& command) {
  app.description("Calculate a divider column's stray capacitance");
  add_calculation(app, command, "The column and its electrodes");
  app.footer(R"(Examples:
  bewley stray scenarios/ccvt/column.yaml
  bewley stray scenarios/ccvt/column.yaml --set column.c1=500pF --set column.c2=4.5nF -o stray.csv)");
}

void add_flags(CLI::App& app, CheckCommand& command) {
  app.description("Check files without running them");
  add_file(app, "files", command.files,
           "Scenarios, ATP decks, studies, line files, towers or columns");
  add_changes(app, command.changes);
  app.footer(R"(Examples:
  bewley check scenarios/maninjau.yaml scenarios/thesis.yaml
  bewley check scenarios/maninjau.yaml --set line.model=pi --set line.sections=20)");
}

void add_flags(CLI::App& app, InitCommand& command) {
  app.description("Copy a shipped scenario or study to start from");
  add_value(app, "name", command.name, "Which one; maninjau unless told", "NAME");
  add_value(app, "folder,-o,--output", command.folder, "Where to; here unless told", "DIR");
  app.add_flag("--list", command.list, "Print their names");
  app.footer(R"(Examples:
  bewley init --list
  bewley init thesis && bewley study thesis.yaml
  bewley init all scenarios)");
}

void add_flags(CLI::App& app, SchemaCommand& /*command*/) {
  app.description("Print the JSON Schema of the YAML files, for editors");
  app.footer("Examples:\n  bewley schema > bewley.schema.json");
}

template <class Command>
void add_command(CLI::App& program, const char* name, const Console& console, Exit& status) {
  const auto command = std::make_shared<Command>();
  CLI::App& app = *program.add_subcommand(name);
  add_flags(app, *command);
  app.callback([command, &console, &status] { status = command->run(console); });
}

}  // namespace

void add_commands(CLI::App& program, const Console& console, Exit& status) {
  add_command<SimulateCommand>(program, "simulate", console, status);
  add_command<AtpCommand>(program, "atp", console, status);
  add_command<LocateCommand>(program, "locate", console, status);
  add_command<EventsCommand>(program, "events", console, status);
  add_command<CalibrateCommand>(program, "calibrate", console, status);
  add_command<StudyCommand>(program, "study", console, status);
  add_command<MergeCommand>(program, "merge", console, status);
  add_command<ScoreCommand>(program, "score", console, status);
  add_command<FlowCommand>(program, "flow", console, status);
  add_command<ImportCommand>(program, "import", console, status);
  add_command<FaultsCommand>(program, "faults", console, status);
  add_command<RelayCommand>(program, "relay", console, status);
  add_command<TrainCommand>(program, "train", console, status);
  add_command<ScanCommand>(program, "scan", console, status);
  add_command<LineConstantsCommand>(program, "line-constants", console, status);
  add_command<StrayCommand>(program, "stray", console, status);
  add_command<CheckCommand>(program, "check", console, status);
  add_command<InfoCommand>(program, "info", console, status);
  add_command<ConvertCommand>(program, "convert", console, status);
  add_command<PlotCommand>(program, "plot", console, status);
  add_command<TableCommand>(program, "table", console, status);
  add_command<InitCommand>(program, "init", console, status);
  add_command<SchemaCommand>(program, "schema", console, status);
}

}  // namespace bewley
