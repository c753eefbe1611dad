// The method wavelet-peaks, on records drawn from a lattice diagram and on simulated ones.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/lattice.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test::lattice_diagram {
namespace {

// The waves are those of the alpha mode.
Lattice in_alpha(Lattice lattice = {}) {
  lattice.shares = {1, -0.5, -0.5};
  return lattice;
}

Estimate by_peaks(const Record& record, const LineData& line = known_line()) {
  return locate(record, "wavelet-peaks", line);
}

// m: what one coefficient of the decimated detail, which is two samples of tau, stands for.
double coefficient_length(const Lattice& lattice) { return speed / lattice.rate; }

struct Tally {
  std::size_t cases = 0;
  std::size_t located = 0;
  std::size_t within_a_tenth = 0;
  std::size_t covered = 0;
};

Tally tally_of(const std::string& study, Changes changes) {
  const Scratch scratch;
  changes.insert(changes.end(), {"locators=[wavelet-peaks]", "waveforms=false"});
  Tally tally;
  for (const Row& row : run_study(project_file(study), scratch / "out", changes)) {
    ++tally.cases;
    if (row.at("status") != "located") continue;
    ++tally.located;
    if (std::stod(row.at("error_percent")) < 10) ++tally.within_a_tenth;
    if (std::abs(std::stod(row.at("error_km"))) <= std::stod(row.at("uncertainty_km")))
      ++tally.covered;
  }
  return tally;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_wavelet_peaks)

BOOST_AUTO_TEST_CASE(it_finds_the_place_and_the_half_whatever_the_buses_do_to_the_polarity) {
  for (const double distance : {8.4e3, 43.21e3, 61e3, 83e3, 117.7e3, 132e3}) {
    for (const double at_local : {-0.6, 0.7}) {
      for (const double at_far_bus : {-0.7, 0.8}) {
        BOOST_TEST_CONTEXT(distance << " m, " << at_local << ", " << at_far_bus) {
          const Lattice lattice = in_alpha({distance, -0.6, at_local, at_far_bus});
          const Estimate estimate = by_peaks(lattice.record());
          check_located(estimate, distance, 2 * coefficient_length(lattice));
          BOOST_TEST(estimate.uncertainty.value() < 3 * coefficient_length(lattice));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_peaks_are_whole_coefficients_and_the_formula_is_the_thesiss) {
  for (const double distance : {43.21e3, 117.7e3}) {
    const Lattice lattice = in_alpha({distance});
    Record record = lattice.record();
    for (double& time : record.time) time += 17.5;
    const Estimate estimate = by_peaks(record);
    const double first = estimate.detail("ta_s").value();
    const double second = estimate.detail("tb_s").value();
    const double tau = estimate.detail("tau_s").value();
    BOOST_TEST(std::ranges::count(record.time, first) == 1);
    BOOST_TEST(std::abs(first - 17.5 - lattice.fault_time - distance / speed) < 4 / lattice.rate);
    BOOST_TEST(std::abs(second - first - tau) < 1e-12);
    BOOST_TEST(std::abs(std::remainder(tau * lattice.rate, 2)) < 1e-4);
    const double expected = distance < length / 2 ? speed * tau / 2 : length - speed * tau / 2;
    BOOST_TEST(std::abs(estimate.distance.value() - expected) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_far_fault_that_lets_nothing_through_is_not_mirrored) {
  const Lattice lattice = in_alpha({117.7e3, -1});
  check_located(by_peaks(lattice.record()), 117.7e3, 2 * coefficient_length(lattice));
}

BOOST_AUTO_TEST_CASE(if_the_half_is_unknown_it_answers_with_an_interval_that_holds_both_places) {
  Lattice lattice = in_alpha();
  lattice.duration = lattice.fault_time + 4 * lattice.distance / speed;
  const Estimate estimate = by_peaks(lattice.record());
  check_located(estimate, lattice.distance, 2 * coefficient_length(lattice));
  CHECK_CONTAINS(estimate.reason, "the other half is possible");
  BOOST_TEST(estimate.distance.value() + estimate.uncertainty.value() > length - lattice.distance);
}

BOOST_AUTO_TEST_CASE(it_says_what_it_lacks) {
  const Record whole = in_alpha().record();
  check_refused(by_peaks(whole, LineData{length}), "unusable", "no wave speed");
  check_refused(by_peaks(whole, LineData::chain({known_line(), known_line()})), "unusable",
                "joint");
  check_refused(by_peaks(Lattice{}.record()), "unusable", "only the beta mode");

  Record changed = whole;
  changed.channels.pop_back();
  check_refused(by_peaks(changed), "unusable", "no three-phase voltages");
  changed = whole;
  changed.time.back() += 1e-3;
  check_refused(by_peaks(changed), "unusable", "not evenly spaced");
  changed = {};
  changed.phasors.push_back({"va", 190e3, 120e3});
  check_refused(by_peaks(changed), "unusable", "only phasors");

  Lattice lattice = in_alpha();
  lattice.duration = lattice.fault_time + 2 * lattice.distance / speed;
  check_refused(by_peaks(lattice.record()), "unusable", "ends before a second peak");
  lattice.duration = 10e-6;
  check_refused(by_peaks(lattice.record()), "unusable", "15 samples");
  lattice.duration = 0.1;
  lattice.rate = 4800;
  check_refused(by_peaks(lattice.record()), "unusable", "4.5 samples, and two peaks need 16");

  lattice = in_alpha({43.21e3, -0.6, 0, 0});  // Both buses absorb the waves.
  check_refused(by_peaks(lattice.record()), "unusable", "no second peak");
  lattice.first_wave = 0;
  check_refused(by_peaks(lattice.record()), "unusable", "no peak of the detail");
}

BOOST_AUTO_TEST_CASE(a_lone_wave_at_any_place_in_a_short_record_is_not_located) {
  for (int sample = 0; sample < 160; ++sample) {
    Lattice lattice = in_alpha();
    lattice.duration = 160 / lattice.rate;
    lattice.fault_time = sample / lattice.rate - lattice.distance / speed;
    const Estimate estimate = by_peaks(lattice.record());
    BOOST_TEST(status_name(estimate.status) == "unusable", sample);
    BOOST_TEST(!estimate.has_failed, estimate.reason);
  }
}

BOOST_AUTO_TEST_CASE(it_locates_the_thesiss_cases_from_100_khz) {
  const Tally tally = tally_of("scenarios/thesis.yaml", {"local.rate=[100 kHz, 500 kHz, 1 MHz]"});
  BOOST_TEST(tally.cases == 108U);
  BOOST_TEST(tally.within_a_tenth >= 100U);
  BOOST_TEST(tally.covered == tally.located);
}

BOOST_AUTO_TEST_CASE(it_locates_other_faults_in_noise_and_its_intervals_hold_the_truth) {
  const Tally tally = tally_of("scenarios/wavelet_peaks.yaml", {"samples=60", "local.snr=60 dB"});
  BOOST_TEST(tally.cases == 180U);
  BOOST_TEST(tally.within_a_tenth >= tally.cases * 85 / 100);
  BOOST_TEST(tally.covered >= tally.located * 95 / 100);
}

BOOST_AUTO_TEST_CASE(it_is_not_the_one_answer_even_if_no_other_method_has_one) {
  const Scratch scratch;
  BOOST_TEST_REQUIRE(
      command({"simulate", project_file("scenarios/maninjau.yaml"), "-o", scratch / "fault.h5",
               "--set", "local.rate=80 kHz", "--set", "time.end=13 ms"})
          .status == 0);
  const std::string line = scratch.write(
      "line.yaml",
      "{frequency: 50 Hz, length: 92 km, r1: 0.117 ohm/km, l1: 1.277 mH/km, c1: 9 nF/km}");
  const Located answer = test::locate({scratch / "fault.h5"}, line, {"--currents", "none"});
  BOOST_TEST(answer.by_method.at("wavelet-peaks").status == "located");
  BOOST_TEST(answer.status != "located");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test::lattice_diagram
