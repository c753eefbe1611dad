// Each card of an ATP deck, against a closed form.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/decks.hpp"

namespace bewley::test {
namespace {

const Texts in_ohms{"1.E-5", ".04", "50.", "50."};
const std::string mains = source("14GEN", {"100.", "50.", "20.", "", "", "-1."});
const Complex mains_phasor = std::polar(100.0, 20 * pi / 180);
const std::string load = branch("  GEN", {"4."});
const std::string end_of_table = "            9999\n";

void check_phasor(const Record& record, const std::string& channel, Complex exact) {
  const Complex found = last_phasor(record, channel, 50);
  BOOST_TEST(std::abs(found / exact - 1.0) < 2e-5, channel << ": " << found << " for " << exact);
}

// The time of the first sample after `from` at which the channel is zero, or is not.
double first_time(const Record& record, const std::string& channel, bool is_zero, double from = 0) {
  for (std::size_t k = 0; k < record.time.size(); ++k) {
    if (record.time[k] >= from && (values(record, channel)[k] == 0) == is_zero)
      return record.time[k];
  }
  return -1;
}

std::string table(const Texts& pairs) {
  std::string text;
  for (std::size_t k = 0; k < pairs.size(); k += 2) text += row({pairs[k], pairs[k + 1]}, 16);
  return text + end_of_table;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(atp_cards)

BOOST_AUTO_TEST_CASE(series_branches_follow_their_units) {
  const Complex in_ohms_and_siemens(3, 7 - 1e6 / 2e5);
  check_phasor(Deck{in_ohms, branch("  GEN", {"3.", "7.", "2.E5"}, 1), "", mains}.run(), "i:GEN-",
               mains_phasor / in_ohms_and_siemens);
  const Complex in_henries_and_farads(3, omega * 7e-3 - 1 / (omega * 900e-6));
  const std::string plain = branch("  GEN", {"3.", "7.", "900."}, 1);
  check_phasor(Deck{{"1.E-5", ".04"}, plain, "", mains}.run(), "i:GEN-",
               mains_phasor / in_henries_and_farads);
  const std::string changed = "$UNITS, 0., 0.\n$VINTAGE, 1\n" +
                              branch("  GEN   MID", {"3.", "7.", "900."}, 1, 16) +
                              "$VINTAGE, 0\n$UNITS, -1., -1.\n" + branch("  MID", {"", "11."});
  check_phasor(Deck{in_ohms, changed, "", mains}.run(), "i:GEN-MID",
               mains_phasor / (in_henries_and_farads + Complex(0, 11)));
}

BOOST_AUTO_TEST_CASE(coupled_branches_and_pi_sections_induce_what_their_matrices_say) {
  const std::string coupled = branch("51GEN", {"2.", "", "9."}) +
                              branch("52OPEN", {".5", "", "4.", "3.", "", "8."}) +
                              branch("  OPEN", {"1.E9"});
  check_phasor(Deck{in_ohms, coupled, "", mains}.run(), "v:OPEN",
               mains_phasor * Complex(0.5, 4) / Complex(2, 9));

  const std::string section = branch(" 1GEN   MID", {"2.", "9.", "6000."});
  const Complex shunt(0, 3e-3);
  const Complex series(2, 9);
  const Complex middle = 1.0 + series * shunt;
  check_phasor(Deck{in_ohms, section + " 1MID   END   GEN   MID\n", "", mains}.run(), "v:END",
               mains_phasor / (middle + series * (shunt + 2.0 * shunt * middle)));

  // The second conductor floats on its capacitances, 30 to the first and 50 to ground.
  const std::string pair = branch(" 1GEN   END", {"", ".001", "70."}) +
                           branch(" 2NEAR  FAR", {"", "", "-30.", "", ".001", "80."});
  check_phasor(Deck{in_ohms, pair, "", mains}.run(), "v:FAR", mains_phasor * 3.0 / 8.0);
}

BOOST_AUTO_TEST_CASE(a_line_with_its_own_modes_delays_each_of_them) {
  // Modal currents (0.6, 0.8) and (0.8, -0.6); the source is at the first conductor alone.
  const std::string line =
      "$VINTAGE, 1\n" +
      branch("-1GEN   FARA", {"0.", "500.", "37.E-6", "-1."}, 0, 12).insert(74, " 2  2") +
      branch("-2      FARB", {"0.", "300.", "23.E-6", "-1."}, 0, 12).insert(74, " 2  2") +
      row({".6", ".8"}, 12) + row({"0.", "0."}, 12) + row({".8", "-.6"}, 12) +
      row({"0.", "0."}, 12);
  const Record record = Deck{{"1.E-6", "60.E-6"}, line, "", source("11GEN", {"100."})}.run();
  const auto arrived = [](double slow, double fast) {
    return [=](double t) { return 200 * ((t > 37.5e-6 ? slow : 0) + (t > 23.5e-6 ? fast : 0)); };
  };
  BOOST_TEST(largest_error(record, "v:FARA", arrived(0.36, 0.64)) < 1e-9);
  BOOST_TEST(largest_error(record, "v:FARB", arrived(0.48, -0.48)) < 1e-9);
}

BOOST_AUTO_TEST_CASE(a_jmarti_line_blunts_a_step_by_its_fitted_function) {
  const std::string line = "-1GEN   FAR" + std::string(41, ' ') + "-2\n" + row({"0", "400."}, 8) +
                           row({"1", "50.E-6"}, 8) + row({"1.8E5"}, 26) + row({"2.E5"}, 26) +
                           branch("  FAR", {"400."});
  const Record record = Deck{{"1.E-7", "1.E-4"}, line, "", source("11GEN", {"100."})}.run();
  // A step of ATP's rises over its first step, and so is half a step late.
  const auto exact = [](double t) { return 90 * (1 - std::exp(-2e5 * (t - 50.05e-6))); };
  BOOST_TEST(largest_error(record, "v:FAR", exact, 50.15e-6) < 2e-3);
}

// Across the source, the flux is its integral: 0.9 Wb sin(w t), which passes two knees.
BOOST_AUTO_TEST_CASE(a_saturating_coil_and_a_transformer_draw_the_current_of_their_flux) {
  const std::string curve = table({".4", ".5", "3.4", ".8", "43.4", "1."});
  const std::string supply = source("14GEN", {"282.74334", "50.", "", "", "", "-1."});
  const auto magnetising = [](double t) {
    const double flux = 0.9 * std::abs(std::sin(omega * t));
    return std::copysign(std::max({0.8 * flux, 0.4 + 10 * (flux - 0.5), 3.4 + 200 * (flux - 0.8)}),
                         std::sin(omega * t));
  };
  const Texts times{"1.E-6", ".02"};
  const Record coil = Deck{times, branch("93GEN", {".4", ".5"}, 1) + curve, "", supply}.run();
  BOOST_TEST(largest_error(coil, "i:GEN-", magnetising) < 1e-4);

  // The core is a step late at each knee, which costs up to 190 A/Wb times 130 uWb. The load of
  // 90 ohm behind a ratio of 3 is 10 ohm.
  const std::string transformer = branch("  GEN   HIGH", {"1.E-6"}, 1) + branch("  LOW", {"90."}) +
                                  branch("  TRANSFORMER", {".4", ".5", "CORE  ", "500."}) + curve +
                                  branch(" 1HIGH", {"1.E-6", "1.E-6", "20."}) +
                                  branch(" 2LOW", {"1.E-6", "1.E-6", "60."});
  const Record record = Deck{times, transformer, "", supply}.run();
  const auto voltage = [](double t) { return 282.74334 * std::cos(omega * t); };
  BOOST_TEST(largest_error(record, "v:LOW", [&](double t) { return 3 * voltage(t); }) < 0.01);
  BOOST_TEST(largest_error(record, "i:GEN-HIGH", [&](double t) {
               return magnetising(t) + voltage(t) / 10 + voltage(t) / 500;
             }) < 0.03);
}

// The source's voltage is v + R i(v), so each sample's v is the root of that.
BOOST_AUTO_TEST_CASE(an_arrester_behind_a_resistor_is_on_each_of_its_power_laws) {
  const auto current = [](double v) {
    const double share = std::abs(v) / 120;
    return std::copysign(share < 1 ? 7 * std::pow(share, 23) : 7 * std::pow(share, 9), v);
  };
  const auto root = [&](double t) {
    double low = -300;
    double high = 300;
    for (int k = 0; k < 60; ++k) {
      const double middle = (low + high) / 2;
      (middle + 3 * current(middle) < 260 * std::cos(omega * t) ? low : high) = middle;
    }
    return low;
  };
  const std::string cards = branch("  GEN   TOP", {"3."}) + branch("92TOP", {"", "", "5555."}, 1) +
                            row({"120.", "-1."}, 25) + row({"7.", "23.", ".3"}, 25) +
                            row({"7.", "9.", "1."}, 25) + end_of_table;
  const Record record = Deck{{"1.E-5", ".02"}, cards, "", source("14GEN", {"260.", "50."})}.run();
  BOOST_TEST(largest_error(record, "v:TOP", root, 1e-5) < 1e-7);
  BOOST_TEST(largest_error(
                 record, "i:TOP-", [&](double t) { return current(root(t)); }, 1e-5) < 1e-7);
  BOOST_TEST(largest(values(record, "i:TOP-")) > 30);
}

BOOST_AUTO_TEST_CASE(pseudo_nonlinear_branches_are_on_their_curves_a_step_late) {
  const std::string ramp = source("12GEN", {"100.", "", ".01"});
  const Texts times{"1.E-5", ".02"};
  const Deck resistor{times, branch("99GEN", {}, 1) + table({"2.", "40.05", "32.", "100."}), "",
                      ramp};
  const double slope = 30 / 59.95;
  BOOST_TEST(std::abs(values(resistor.run(), "i:GEN-").at(401) - 40.1 * 2 / 40.05) < 1e-9);
  BOOST_TEST(std::abs(values(resistor.run(), "i:GEN-").at(402) - (2 + 0.15 * slope)) < 1e-9);
  BOOST_TEST(std::abs(values(resistor.run({"stepping=bewley"}), "i:GEN-").at(401) -
                      (2 + 0.05 * slope)) < 1e-9);

  // The flux is 0.5 Wb at the end of the ramp, and then grows by 100 Wb/s.
  const Deck coil{times, branch("98GEN", {"2.", ".7"}, 1) + table({"2.", ".7", "82.", "1.5"}), "",
                  ramp};
  BOOST_TEST(std::abs(values(coil.run(), "i:GEN-").back() - 82) < 1e-6);
}

BOOST_AUTO_TEST_CASE(piecewise_resistors_and_gapped_arresters_are_on_their_curves) {
  const std::string ramp = source("12GEN", {"100.", "", ".01"});
  const Texts times{"1.E-5", ".02"};
  // With its 3 ohm in series, the second point lies at 100 V.
  const std::string piecewise = branch("92GEN", {"", "", "4444."}, 1) + row({"3.", "-1."}, 25) +
                                row({"2.", "30."}, 25) + row({"12.", "64."}, 25) + end_of_table;
  const Record points = Deck{times, piecewise, "", ramp}.run();
  BOOST_TEST(std::abs(values(points, "i:GEN-").at(180) - 1) < 1e-9);
  BOOST_TEST(std::abs(values(points, "i:GEN-").at(680) - 7) < 1e-9);

  const std::string gapped = branch("92GEN", {"", "", "5555."}, 1) + row({"50.", "1.5"}, 25) +
                             row({"2.", "3.", ".1"}, 25) + end_of_table +
                             row({"7.", "4.", ".1"}, 25) + end_of_table;
  const Record laws = Deck{times, gapped, "", ramp}.run();
  BOOST_TEST(std::abs(values(laws, "i:GEN-").at(700) - 2 * std::pow(1.4, 3)) < 1e-8);
  BOOST_TEST(std::abs(values(laws, "i:GEN-").at(800) - 7 * std::pow(1.6, 4)) < 1e-8);
}

BOOST_AUTO_TEST_CASE(ideal_and_three_limbed_transformers_have_their_circuits) {
  const std::string ideal = "  IDEAL TRANSFORMER\n" + branch(" 1GEN", {"", "", "50."}) +
                            branch(" 2LOW", {"", "", "15."}) + branch("  LOW", {"4."});
  check_phasor(Deck{in_ohms, ideal, "", mains}.run(), "v:LOW", mains_phasor * 0.3);

  // Three limbs in parallel hold thrice the flux of one, against 10^2 / 400 H.
  std::string limbs =
      branch("  GEN   HIGH", {"2."}, 1) + "  TRANSFORMER THREE PHASE ZERO    400.\n";
  for (const std::string phase : {"A", "B", "C"}) {
    limbs += branch("  TRANSFORMER", {"", "", "CORE" + phase + ' '});
    limbs += end_of_table;
    limbs += branch(" 1HIGH", {"", "6.", "10."});
    limbs += branch(" 2LOW" + phase, {"", "1.", "5."});
  }
  for (const std::string phase : {"A", "B", "C"}) limbs += branch("  LOW" + phase, {"1.E9"});
  check_phasor(Deck{in_ohms, limbs, "", mains}.run(), "i:GEN-HIGH",
               mains_phasor / Complex(2, 6.0 / 3 + omega * 0.25 / 9));
}

BOOST_AUTO_TEST_CASE(an_inverse_inductance_is_read_as_such) {
  const std::string cards = "  USE AR\n" + branch(" 1GEN   MID", {"40.", "3."}, 1) + "  USE RL\n" +
                            branch("  MID", {"2."});
  check_phasor(Deck{{"1.E-5", ".04"}, cards, "", mains}.run(), "i:GEN-MID",
               mains_phasor / Complex(5, omega / 40));
}

BOOST_AUTO_TEST_CASE(switches_keep_the_timing_of_atp) {
  const auto switched = [](const Texts& fields, const Changes& changes = {}) {
    return Deck{
        {"2.5E-4", ".85"}, branch("  LOAD", {"4."}), contact("  GEN   LOAD", fields, 1), mains}
        .run(changes);
  };
  const std::string current = "i:GEN-LOAD";
  // The running sum of the steps falls short of 0.8, so the switch closes a step late.
  BOOST_TEST(std::abs(first_time(switched({".8", "1."}), current, false) - 0.8005) < 1e-9);
  BOOST_TEST(std::abs(first_time(switched({".0101", "1."}), current, false) - 0.0105) < 1e-9);
  BOOST_TEST(std::abs(first_time(switched({".0101", "1."}, {"stepping=bewley"}), current, false) -
                      0.01025) < 1e-9);
  // The current passes zero at 13.889 ms, and falls below 9 A at 12.717 ms.
  BOOST_TEST(std::abs(first_time(switched({"-1.", ".011"}), current, true) - 0.014) < 1e-9);
  BOOST_TEST(std::abs(first_time(switched({"-1.", ".011", "9."}), current, true) - 0.01275) < 1e-9);
  // The voltage next exceeds 90 V at 7.453 ms.
  const Record gap = switched({".003", "", "", "90."});
  BOOST_TEST(std::abs(first_time(gap, current, false) - 0.00775) < 1e-9);
  BOOST_TEST(std::abs(first_time(gap, current, true, 0.008) - 0.014) < 1e-9);
  BOOST_TEST(first_time(switched({"", "", "", "", "MEASURING "}), current, true) == -1);
}

BOOST_AUTO_TEST_CASE(systematic_switches_go_through_their_times) {
  Deck deck{{"1.E-5", ".02"},
            branch("  LOAD", {"4."}),
            contact("  GEN   LOAD", {".004005", ".002", "3.", "", "SYSTEMATIC"}, 1),
            mains};
  deck.counts = row({"1", "1", "", "", "", "", "", "", "-3"}, 8) + row({"1", "1"}, 8);
  for (const int shot : {1, 2, 3}) {
    const double closing =
        first_time(deck.run({"shot=" + std::to_string(shot)}), "i:GEN-LOAD", false);
    BOOST_TEST(std::abs(closing - (0.00202 + 0.002 * shot)) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(statistical_switches_have_their_mean_and_deviation) {
  Deck deck{{"2.E-5", ".016"},
            branch("  LOAD", {"4."}),
            contact("  GEN   LOAD", {".008", ".0015", "", "", "STATISTICS"}, 1),
            mains};
  deck.counts = row({"1", "1", "", "", "", "", "", "", "900"}, 8) + row({"1", "1"}, 8);
  double sum = 0;
  double squares = 0;
  for (int shot = 1; shot <= 900; ++shot) {
    const double off =
        first_time(deck.run({"shot=" + std::to_string(shot)}), "i:GEN-LOAD", false) - 0.00803;
    sum += off;
    squares += off * off;
  }
  BOOST_TEST(std::abs(sum / 900) < 3 * 0.0015 / 30);
  BOOST_TEST(std::abs(std::sqrt(squares / 900) / 0.0015 - 1) < 0.08);
}

BOOST_AUTO_TEST_CASE(sources_have_their_shapes) {
  const auto error = [](const std::string& cards, const Waveform& exact) {
    return largest_error(Deck{{"1.E-6", "2.E-4"}, load, "", cards}.run(), "v:GEN", exact, 1e-6);
  };
  BOOST_TEST(error(source("11GEN", {"7.", "", "", "", "", "20.5E-6", "90.5E-6"}),
                   [](double t) { return t > 20.5e-6 && t < 90.5e-6 ? 7 : 0; }) < 1e-9);
  BOOST_TEST(error(source("11GEN   -1", {"7."}), [](double) { return 28; }) < 1e-9);
  BOOST_TEST(error(source("13GEN", {"7.", "", "2.E-5", "3.", "1.E-4"}), [](double t) {
               return std::min(7 * t / 2e-5, 7 - 4 * (t - 2e-5) / 8e-5);
             }) < 1e-9);
  BOOST_TEST(error(source("14GEN", {"7.", "9000.", "30."}) + source("11GEN", {"2."}),
                   [](double t) { return 2 + 7 * std::cos(2 * pi * 9000 * t + pi / 6); }) < 1e-9);
  BOOST_TEST(error(source("15GEN", {"7.", "-1.4E4", "-3.E5"}), [](double t) {
               return 7 * (std::exp(-1.4e4 * t) - std::exp(-3e5 * t));
             }) < 1e-9);

  const Record heidler =
      Deck{{"1.E-6", "2.E-4"}, load, "", source("15GEN", {"7.", "8.E-6", "5.E-5", "5."})}.run();
  const std::vector<double>& wave = values(heidler, "v:GEN");
  BOOST_TEST(std::abs(wave.at(8) - 7) < 1e-9);
  BOOST_TEST(largest(wave) == wave.at(8));
  BOOST_TEST(std::abs(wave.at(200) / wave.at(150) - std::exp(-1.0)) < 1e-6);
}

BOOST_AUTO_TEST_CASE(source_18_is_an_ideal_transformer) {
  const std::string transformer =
      source("14LOW", {"1.E-20", "50.", "", "", "", "-1."}) + "18               .25GEN\n";
  const Record record = Deck{in_ohms, branch("  LOW", {"4."}) + branch("  BUS", {"1.E9"}),
                             contact("  BUS   GEN", {"-1.", "1."}, 1),
                             source("14BUS", {"100.", "50.", "20.", "", "", "-1."}) + transformer}
                            .run();
  check_phasor(record, "v:LOW", mains_phasor / 4.0);
  check_phasor(record, "i:BUS-GEN", mains_phasor / 64.0);
}

BOOST_AUTO_TEST_CASE(initial_conditions_start_a_free_oscillation) {
  Deck deck{{"1.E-6", ".002"}, branch("  TANK", {"", "3."}) + branch("  TANK", {"", "", "5."})};
  deck.outputs =
      " 2TANK              80.\n 3TANK                    1.5\n"
      " 3TANK                   -1.5            80.\n  TANK\n";
  const double frequency = 1 / std::sqrt(3e-3 * 5e-6);
  BOOST_TEST(largest_error(deck.run(), "v:TANK", [=](double t) {
               return 80 * std::cos(frequency * t) -
                      1.5 * frequency * 3e-3 * std::sin(frequency * t);
             }) < 0.01);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
