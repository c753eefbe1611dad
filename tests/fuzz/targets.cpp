#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/files/record_files.hpp"
#include "records/input/text.hpp"
#include "records/sel/line_settings.hpp"
#include "records/tower_table.hpp"
#include "simulation/cases/case_readers.hpp"
#include "simulation/cases/dynamics_reader.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"

namespace bewley::test {
namespace {

using Seeds = std::vector<std::string>;

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

template <class Work>
bool accepts(const Work& work) {
  try {
    work();
    return true;
  } catch (const InputError& error) {
    require(contains(error.what(), "input."), error.what());  // It names the file.
    return false;
  }
}

bool take_record(const Scratch& folder, const std::string& bytes, const std::string& ending) {
  return accepts([&] {
    const Record record = read_record(folder.write("input." + ending, bytes));
    require(!record.time.empty() || !record.phasors.empty(), "an empty record");
    require(std::ranges::all_of(record.time, [](double time) { return std::isfinite(time); }),
            "a time that is no number");
    require(std::ranges::is_sorted(record.time), "time runs backwards");
    for (const Channel& channel : record.channels)
      require(channel.values.size() == record.time.size(), "a channel of another length");
    for (const StatusChannel& channel : record.statuses)
      require(channel.values.size() == record.time.size(), "a status of another length");
  });
}

bool take_event_report(const Scratch& folder, const std::string& bytes) {
  return take_record(folder, bytes, "cev") && accepts([&] {
           static_cast<void>(sel::line_file_of(folder / "input.cev", {.frequency = 50}, ""));
         });
}

bool take_towers(const Scratch& folder, const std::string& bytes) {
  LineData line;
  line.length = 1000;
  change_layout(line).legs = {{"north", line.length, line.length}};
  return accepts([&] {
    add_towers(line, read_text_file(folder.write("input.csv", bytes)));
    const std::optional<FaultSite> site = site_of_fault(line, 400, 300);
    require(!site || std::abs(site->position.latitude) <= 90,
            "a position that is not on the earth");
  });
}

bool take_deck(const Scratch& folder, const std::string& bytes) {
  return accepts([&] {
    const Entry document = scenario_document(read_text_file(folder.write("input.atp", bytes)));
    if (find_programs(document).at(0)) return static_cast<void>(run_deck_program(document));
    const Scenario scenario = read_scenario(document);
    require(std::isfinite(scenario.run.end), "a run without an end");
  });
}

// The section stands in a small deck, which is also run. A valid loop may take minutes under the
// sanitizers, so a deck that may have one is only read.
bool take_controls(const Scratch& folder, const std::string& section) {
  const std::string deck =
      "BEGIN NEW DATA CASE\n   1.E-4   1.E-3\n       1       1\n" + section + R"(
  GEN   BUS                   1.   10.
  CT                          4.
  POS                         5.
  NEG                         6.
BLANK
  BUS   CT                                            MEASURING
BLANK
14GEN           100.       50.                                     -1.
BLANK
  BUS
BLANK
)";
  const std::string words = lower_case(section);
  const bool may_loop =
      contains(words, "while") || contains(words, "redo") || contains(words, "for");
  return accepts([&] {
    const Scenario scenario =
        read_scenario(scenario_document(read_text_file(folder.write("input.atp", deck))));
    if (!may_loop) static_cast<void>(simulate(scenario));
  });
}

void check_case(const PowerCase& data) {
  require(data.base_power > 0, "a case without a base");
  for (const PowerCase::Branch& branch : data.branches) {
    require(data.buses.at(branch.from).is_in_service && data.buses.at(branch.to).is_in_service,
            "a branch to a bus that is out of service");
  }
}

bool take_dynamics(const Scratch& folder, const std::string& bytes) {
  PowerCase data = read_power_case(project_file("tests/data/cases/features.raw"));
  return accepts([&] {
    const auto machines = read_dynamics(read_text_file(folder.write("input.dyr", bytes)), data);
    require(machines.size() == data.generators.size(), "not one machine for each generator");
  });
}

bool take_quantity(const Scratch& /*folder*/, const std::string& text) {
  const std::optional<Quantity> read = try_quantity(text);
  if (!read) return false;
  require(std::isfinite(read->value.real()) && std::isfinite(read->value.imag()), "no number");
  const Quantity again = parse_quantity(format_exactly(*read));
  require(again.value == read->value && again.dimension == read->dimension &&
              again.per_length == read->per_length,
          "it is not read back as it is written");
  return true;
}

std::string simulated(const Scratch& folder, const std::string& ending, const Changes& flags = {}) {
  Changes arguments{"simulate", project_file("scenarios/maninjau.yaml"),
                    "--set",    "local.rate=500 Hz",
                    "-o",       folder / ("seed." + ending)};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  require(command(arguments).status == 0, "a seed could not be made");
  return read_file(arguments[5]);
}

Seeds comtrade_seeds(const Scratch& folder) {
  Seeds all{R"(--- file type: CFG ---
Bay 7,Relay,1999
3,2A,1D
1,VA,A,,kV,0.01,0.5,12.5,-32767,32767,1500,1,S
2,IA,A,,A,2.5,0,,-32767,32767,400,5,P
1,Trip,,,0
50
2
4000,2
1000,3
02/03/2024,7:05:09.000250
02/03/2024,7:05:09.000500
ASCII
1
--- file type: DAT ASCII ---
1,0,10,-4,0
2,250,20,99999,1
3,1250,30,8,1
)"};
  for (const char* const format : {"ascii", "binary", "binary32", "float32"})
    all.push_back(simulated(folder, "cff", {"--data-format", format}));
  return all;
}

Seeds pl4_seeds(const Scratch& folder) {
  return {simulated(folder, "pl4"), R"(      Time    V-node    V-bran    I-bran
               BUS A     BUS A       FAR
                           FAR     TERRA
       0.0       1.5        7.       -2.
       .25       2.5        8.       -3.
    -9999.
)"};
}

Seeds csv_seeds(const Scratch& folder) {
  return {simulated(folder, "csv"),
          "Bay 7\r\n\r\nTime;\"VA [kV]\";local.ia\r\nms;;A\r\n0,5;1,25;\r\n# note\r\n1;2;-3e2\r\n",
          "X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-2e-3,1e-6\n0,1.5,2\n1,2.5,3\n",
          "# Zeit/ms U_L1_kV Vabc(1)\n0.5 1 2\n1.5 3 4\n2.5 5 6\n",
          "2024-03-01T12:00:00.25Z\t1\n2024-03-01T12:00:00.5Z\t2\n",
          R"(recorder,channel,frequency_hz,before_rms,before_deg,during_rms,during_deg
local,va,50,86602.5,0,31250.8,-12.4
)"};
}

Seeds event_report_seeds(const Scratch& /*folder*/) {
  return {read_file(project_file("tests/data/records/report.cev"))};
}

Seeds tower_seeds(const Scratch& /*folder*/) {
  return {"tower,latitude,longitude\n1,50,8\n2,50.004,8\n3,50.009,8\n",
          "line;tower;distance_km;lat;lon\nnorth;A;0,1;-5,5;179,999\nnorth;B;0,9;-5,5;-179,994\n"};
}

Seeds deck_seeds(const Scratch& /*folder*/) {
  return {read_file(project_file("scenarios/deck/line_fault.atp"))};
}

// The part of an example from the line after `first` to the word `last`.
std::string section_of(const std::string& example, const std::string& first,
                       const std::string& last) {
  std::string text = read_file(project_file("scenarios/deck/" + example));
  text = text.substr(text.find(first) + first.size() + 1);
  text.resize(text.find(last));
  for (const std::string parameter : {"ALPHA_____", "PICKUP____"}) {
    if (contains(text, parameter))
      text.replace(text.find(parameter), parameter.size(), "       30.");
  }
  return text;
}

Seeds tacs_seeds(const Scratch& /*folder*/) {
  Seeds all{section_of("six_pulse.atp", "TACS HYBRID", "/BRANCH"),
            R"(90GEN                        50.                                   -1.
91CT
14WAVE            3.       60.       30.                           -1.
23PULSE           2.      .001     .0005
 2Y       +GEN    -Z      +WAVE                       2.   -5.    5.
        1.       .01
        1.       .02     1.E-4
88Z       =SQRT(ABS(Y))*(PULSE.GT.1.AND..NOT.CT.LE.0) + $
 SIN(OMEGAR*TIMEX)**2
77Y               .5
33Y     Z
)"};
  for (int code = 50; code <= 66; ++code) {
    all.push_back("90GEN\n98Y     " + std::to_string(code) +
                  "+GEN    -PI     +TIMEX                     50.    1.    2.DELTATGEN\n" +
                  (code < 55 || code > 57 ? ""
                                          : "             -2.              3.\n              4.    "
                                            "          5.\n           9999.\n") +
                  "33Y\n");
  }
  return all;
}

Seeds models_seeds(const Scratch& /*folder*/) {
  return {section_of("relay.atp", "/MODELS\nMODELS", "ENDMODELS"), R"(INPUT bus {v(BUS)}
MODEL outer
  CONST n {val: 3}
  DATA gain {dflt: 2}
  INPUT u
  VAR a[1..n], x, y, z
  HISTORY x {dflt: sin(t)} integral(u) {dflt: 1}
  DELAY CELLS(x): 20
  TIMESTEP MIN: 2e-4
  FUNCTION f(p, q) := p**2 - q
  FUNCTION g POINTLIST (0, 2) (80, 6)
  MODEL inner INPUT e OUTPUT r VAR r EXEC zfun(r/e) := (2|z0 + 3|z-1)/(1|z0) ENDEXEC ENDMODEL
  INIT a[1..n] := [1, 2, 3] ENDINIT
  EXEC
    COMBINE ITERATE AS loop
      x := u - tanh(y)
      laplace(y/x) {dmax: 9} := (gain|s0)/(1|s0 + 0.01|s1)
    ENDCOMBINE
    USE inner AS one INPUT e := a[1 + (x > 0)] OUTPUT z := r ENDUSE
    IF z > 3 THEN z := f(g(z), delay(x, abs(z)/1e4)) ELSE z := integral(u) {max: 4} ENDIF
    WRITE('z is ', z)
  ENDEXEC
ENDMODEL
USE outer AS first INPUT u := bus DATA gain := 3 ENDUSE
RECORD first.z AS z
)",
          R"(VAR s
MODEL loops OUTPUT y VAR y
  EXEC
    FOR k := 1 TO 9 BY 2, 20 DO y := y + k ENDFOR
    WHILE y > 3 DO y := y/2 ENDWHILE
    DO y := y + 1 IF y < 9 THEN REDO ENDIF ENDDO
  ENDEXEC
ENDMODEL
USE loops AS one OUTPUT s := y ENDUSE
)"};
}

Seeds quantity_seeds(const Scratch& /*folder*/) {
  return {"30km",      "1 µs",   "0,117 ohm/km", "(1.5+15j) Ω", "53 ohm at 86 deg",
          "-2.5e3 mi", "12.5 %", "100 ohm m",    "295000 km/s"};
}

}  // namespace

std::vector<FuzzTarget> fuzz_targets() {
  const auto of = [](const char* ending) {
    return [ending](const Scratch& folder, const std::string& bytes) {
      return take_record(folder, bytes, bytes.starts_with("PK\3\4") ? "zip" : ending);
    };
  };
  const auto between = [](const char* first, const char* last) {
    return [first, last](const Scratch& folder, const std::string& bytes) {
      return take_controls(folder, first + bytes + (bytes.ends_with('\n') ? "" : "\n") + last);
    };
  };
  const auto as_case = [](const std::string& ending) {
    return [ending](const Scratch& folder, const std::string& bytes) {
      return accepts([&] { check_case(read_power_case(folder.write("input." + ending, bytes))); });
    };
  };
  const auto case_seed = [](const std::string& name) {
    return [name](const Scratch&) {
      return Seeds{read_file(project_file("tests/data/cases/" + name))};
    };
  };
  return {{"deck", take_deck, deck_seeds},
          {"tacs", between("TACS HYBRID\n", "BLANK"), tacs_seeds},
          {"models", between("MODELS\n", "ENDMODELS"), models_seeds},
          {"comtrade", of("cff"), comtrade_seeds},
          {"pl4", of("pl4"), pl4_seeds},
          {"csv", of("csv"), csv_seeds},
          {"cev", take_event_report, event_report_seeds},
          {"towers", take_towers, tower_seeds},
          {"raw", as_case("raw"), case_seed("features.raw")},
          {"matpower", as_case("m"), case_seed("nine.m")},
          {"dyr", take_dynamics, case_seed("features.dyr")},
          {"quantity", take_quantity, quantity_seeds}};
}

}  // namespace bewley::test
