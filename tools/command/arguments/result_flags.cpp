#include "tools/command/arguments/result_flags.hpp"

#include "records/base/limits.hpp"

namespace bewley {
namespace {

// The type LIST takes several values with commas between them, and KEY=VALUE may be repeated.
struct PrintFlag {
  const char* name;
  std::string_view type;
  const char* help;
};

void add_print_flags(CLI::App& app, PrintFlags& values, const char* group,
                     std::initializer_list<PrintFlag> flags) {
  for (const auto& [name, type, help] : flags) {
    CLI::Option* const option =
        add_value(app, std::string("--") + name, values[name], help, std::string(type).c_str());
    option->allow_extra_args(false)->group(group);
    if (type == "LIST") {
      option->delimiter(',');
    } else if (type != "KEY=VALUE") {
      option->expected(1);
    }
  }
}

void add_comparison(CLI::App& app, PrintFlags& values) {
  add_print_flags(
      app, values, "A study's results",
      {{"by", "LIST", "Swept keys, or split, by which the cases are grouped"},
       {"methods", "LIST", "The locators to compare; takagi=Takagi renames one. By default, all"},
       {"split", "LIST", "Only the cases of train, validation or test"},
       {"where", "KEY=VALUE", "Only the cases with this value; may be repeated"},
       {"of", "COLUMN", "error_percent (the default), absolute_error_km, or another column"},
       {"bins", "N", "The number of parts into which a distribution is cut"}});
}

}  // namespace

void add_flags(CLI::App& app, ScoreCommand& command) {
  app.description("Run locators on a saved dataset, without simulating again");
  add_file(app, "dataset", command.dataset, "A study's folder, or its waveforms.h5");
  add_value(app, "-o,--output", command.folder,
            "Where to write; by default, scores beside the dataset", "DIR");
  add_list(app, "--locators", command.locators,
           "Methods, and CSV files with the columns case and estimate_km", "LIST");
  add_list(app, "--split", command.splits, "Only the cases of train, validation or test", "LIST");
  add_list(app, "--features", command.features, "Kinds of features to save in features.csv",
           "LIST");
  add_changes(app, command.changes);
  add_value(app, "-j,--jobs", command.threads, "Threads; one per core unless told", "N")
      ->check(whole_number(1, limits::threads));
  app.add_flag("--resume", command.resume, "Go on from the cases that an earlier run has kept");
  app.add_flag("--overwrite", command.overwrite, "Replace what the folder holds");
  app.footer(R"(Examples:
  bewley score results/dataset --locators tw-double,tw-single
  bewley score results/dataset --locators network.csv,takagi --split test -o compared
  bewley score results/dataset --set "locators=[{method: wavelet, wavelet: haar, force: true}]")");
}

void add_flags(CLI::App& app, PlotCommand& command) {
  app.description("Draw a study's results, records or scans as PNG, SVG or PDF");
  add_file(app, "files", command.files,
           "A study's folder, records of any format, or CSV files from bewley scan");
  add_file(app, "-o,--output", command.output, "A .png, .svg or .pdf file");
  add_print_flags(app, command.flags, "Options",
                  {{"kind", "NAME",
                    "Of results: error, cdf, box, heat or sensitivity. Of records: waveforms, "
                    "wavelet or lattice"},
                   {"width", "LENGTH", "As it will be printed; 160mm by default"},
                   {"height", "LENGTH", "By default, what the panels need"},
                   {"title", "TEXT", "By default, there is none"},
                   {"xlabel", "TEXT", "Replaces the words under the figure"},
                   {"ylabel", "TEXT", "Replaces the words beside the first panel"}});
  add_comparison(app, command.flags);
  add_print_flags(
      app, command.flags, "A study's results",
      {{"statistic", "NAME", "mean (the default), median, p95 or worst"},
       {"scale", "NAME", "Of the errors: log or linear. By default, log if they span decades"}});
  add_print_flags(
      app, command.flags, "Records",
      {{"channels", "LIST", "Names or numbers; by default, all"},
       {"from", "TIME", "The first time to draw, as 9.9ms"},
       {"to", "TIME", "The last"},
       {"signal", "NAME", "For the wavelet details: voltage or current"},
       {"wavelet", "NAME", "haar, or one of the db, sym or coif families; db4 by default"},
       {"level", "N", "Draws the details of the levels from 1 to N"},
       {"method", "NAME", "For the lattice diagram: the method that locates the fault"}});
  add_value(app, "--line", command.line, "For the lattice diagram: a line file, or a scenario",
            "FILE")
      ->group("Records");
  add_reading(app, command.reading);
  app.footer(R"(Examples:
  bewley plot results/dataset --by fault.resistance -o error.pdf --width 85mm
  bewley plot results/dataset --kind cdf --split test -o cdf.pdf
  bewley plot results/dataset --kind heat --by fault.distance,fault.kind -o heat.pdf
  bewley plot fault.h5 -o fault.pdf --from 9.9ms --to 11ms
  bewley plot fault.h5 --kind wavelet --level 3 -o details.pdf
  bewley plot fault.h5 --kind lattice --line scenarios/maninjau.yaml -o lattice.pdf
  bewley plot both.h5:local both.h5:remote --channels va,ia -o ends.png --width 85mm
  bewley plot response.csv -o response.svg)");
}

void add_flags(CLI::App& app, TableCommand& command) {
  app.description("Compare a study's locators in a table for LaTeX, Markdown or CSV");
  add_value(app, "results", command.results, "The folder of a finished study", "DIR")->required();
  add_value(app, "-o,--output", command.output,
            "A .tex, .md or .csv file; without it, the table is printed", "FILE");
  add_print_flags(app, command.flags, "Options",
                  {{"kind", "NAME", "error (the default) or sensitivity"}});
  add_comparison(app, command.flags);
  app.footer(R"(Examples:
  bewley table results/dataset --split test -o methods.tex
  bewley table results/dataset --by fault.kind --of absolute_error_km --methods tw-double=Waves)");
}

}  // namespace bewley
