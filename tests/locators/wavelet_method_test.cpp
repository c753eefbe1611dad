// The wavelet method on records drawn from a lattice diagram, which owe nothing to the solver.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/lattice.hpp"

namespace bewley::test::lattice_diagram {

BOOST_AUTO_TEST_SUITE(locators_wavelet_method)

BOOST_AUTO_TEST_CASE(the_half_is_found_whatever_the_buses_do_to_the_polarity) {
  for (const double distance : {8.4e3, 43.21e3, 61e3, 83e3, 117.7e3, 132e3}) {
    for (const double at_local : {-0.6, 0.7}) {
      for (const double at_far_bus : {-0.7, 0.8}) {
        BOOST_TEST_CONTEXT(distance << " m, " << at_local << ", " << at_far_bus) {
          check_located(locate(Lattice{distance, -0.6, at_local, at_far_bus}.record()), distance);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_far_fault_that_lets_nothing_through_is_not_mirrored) {
  check_located(locate(Lattice{117.7e3, -1}.record()), 117.7e3);
}

BOOST_AUTO_TEST_CASE(the_arrival_times_are_on_the_records_own_clock) {
  const Lattice lattice;
  Record record = lattice.record();
  for (double& time : record.time) time += 17.5;
  const Estimate estimate = locate(record);
  const double first = 17.5 + lattice.fault_time + lattice.distance / speed;
  BOOST_TEST(std::abs(estimate.detail("ta_s").value() - first) < 1 / lattice.rate);
  BOOST_TEST(std::abs(estimate.detail("tau_s").value() - 2 * lattice.distance / speed) <
             0.3 / lattice.rate);
}

BOOST_AUTO_TEST_CASE(other_wavelets_and_levels_find_it_too) {
  const Record record = Lattice{}.record();
  for (const std::string name : {"db1", "db2", "db10", "sym4", "coif4"}) {
    BOOST_TEST_CONTEXT(name) {
      check_located(locate(record, "{method: wavelet, wavelet: " + name + "}"), 43.21e3, 80);
    }
  }
  const Estimate coarse = locate(record, "{method: wavelet, level: 3}");
  BOOST_TEST(coarse.detail("level").value() == 3);
  check_located(coarse, 43.21e3, 150);
}

BOOST_AUTO_TEST_CASE(noise_moves_it_to_a_coarser_level) {
  Lattice lattice;
  lattice.noise = 400;
  const Estimate estimate = locate(lattice.record());
  BOOST_TEST(estimate.detail("level").value() > 1);
  check_located(estimate, lattice.distance, 500);
}

BOOST_AUTO_TEST_CASE(without_the_repeat_both_places_are_named) {
  Lattice lattice;
  lattice.duration = lattice.fault_time + 4 * lattice.distance / speed;
  const Estimate estimate = locate(lattice.record());
  check_refused(estimate, "ambiguous", "from the fault or from the far bus");
  BOOST_TEST(largest_difference(estimate.candidates, {43.21e3, length - 43.21e3}) < 40);
}

BOOST_AUTO_TEST_CASE(a_healthy_line_has_no_fault) {
  Lattice lattice;
  lattice.first_wave = 0;
  for (const double noise : {0.0, 30.0, 5000.0}) {
    lattice.noise = noise;
    check_refused(locate(lattice.record()), "no_fault", "no wave");
  }
  lattice.noise = 0;
  Record quantised = lattice.record();
  for (Channel& channel : quantised.channels) {
    for (double& value : channel.values) value = 400 * std::round(value / 400);
  }
  check_refused(locate(quantised), "no_fault", "no wave");
  for (Channel& channel : quantised.channels) std::ranges::fill(channel.values, 0);
  check_refused(locate(quantised), "no_fault", "no wave");
}

BOOST_AUTO_TEST_CASE(it_says_what_it_lacks) {
  const Record whole = Lattice{}.record();
  check_refused(locate(whole, "wavelet", LineData{length}), "unusable", "no wave speed");
  check_refused(locate(whole, "{method: wavelet, signal: current}"), "unusable",
                "no three-phase currents");

  Record changed = whole;
  changed.channels.pop_back();
  check_refused(locate(changed), "unusable", "no three-phase voltages or currents");
  changed = whole;
  changed.time.back() += 1e-3;
  check_refused(locate(changed), "unusable", "not evenly spaced");

  Lattice lattice;
  lattice.duration = lattice.fault_time + 2 * lattice.distance / speed;
  check_refused(locate(lattice.record()), "unusable", "ends before a second wave");
  lattice.duration = 10e-6;
  check_refused(locate(lattice.record()), "unusable", "15 samples");
  lattice.duration = 0.1;
  lattice.rate = 4800;
  check_refused(locate(lattice.record()), "unusable", "round trip on the line is 4.5 samples");
}

BOOST_AUTO_TEST_CASE(a_wave_at_any_place_in_a_short_record_is_safe) {
  for (int sample = 0; sample < 160; ++sample) {
    Lattice lattice;
    lattice.duration = 160 / lattice.rate;
    lattice.fault_time = sample / lattice.rate - lattice.distance / speed;
    for (const char* const settings :
         {"wavelet", "{method: wavelet, wavelet: db20}", "{method: wavelet, level: 2}"}) {
      BOOST_TEST(status_name(locate(lattice.record(), settings).status) != "located",
                 sample << settings);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test::lattice_diagram
