// What must not conduct: an arc below its voltage, and a line that holds a trapped charge.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

std::string scenario(const std::string& name) {
  return read_file(project_file("tests/data/simulation/" + name));
}

const double peak = 11e3 * std::sqrt(2.0 / 3);

// Behind a resistance alone, the current is what the supply has beyond the arc's voltage.
double beyond(double supply, double arc) {
  return std::copysign(std::max(0.0, std::abs(supply) - arc), supply);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_arc_and_charge)

BOOST_AUTO_TEST_CASE(an_arc_carries_no_current_below_its_voltage) {
  const auto exact = [](double t) { return beyond(peak * std::cos(omega * t), 5e3) / 300.1; };
  for (const std::string engine : {"nodal", "ida"}) {
    const Record record = record_of(scenario("arc.yaml"), {"engine=" + engine});
    BOOST_TEST(largest_error(record, "ia", exact, 0.021) < 0.1, engine);  // 1 ohm is reactance.
    // The closed form for a cosine that conducts within the angle a of its crests.
    const double a = std::acos(5e3 / peak);
    const double third =
        std::sin(2 * a) / 2 + std::sin(4 * a) / 4 - 2 * std::cos(a) * std::sin(3 * a) / 3;
    const double first = a - std::sin(2 * a) / 2;
    Complex harmonic = 0;
    Complex fundamental = 0;
    for (std::size_t k = record.time.size() - 2000; k < record.time.size(); ++k) {
      harmonic += values(record, "ia")[k] * std::polar(1.0, 3 * omega * record.time[k]);
      fundamental += values(record, "ia")[k] * std::polar(1.0, omega * record.time[k]);
      if (exact(record.time[k] - 1e-4) == 0 && exact(record.time[k] + 1e-4) == 0)
        BOOST_TEST_REQUIRE(std::abs(values(record, "ia")[k]) < 2e-3);
    }
    BOOST_TEST(std::abs(std::abs(harmonic / fundamental) - third / first) < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(two_arcs_in_series_need_twice_the_voltage) {
  const Record record = record_of(scenario("arc.yaml"), {"fault.kind=BC", "g.z1=0.1+0.001j ohm"});
  const auto exact = [](double t) {
    return beyond(std::sqrt(3.0) * peak * std::sin(omega * t), 10e3) / 600.2;
  };
  BOOST_TEST(largest_error(record, "ib", exact, 0.021) < 0.01);
}

// Between two phases that both conduct, the voltage is that of their arcs and resistances.
BOOST_AUTO_TEST_CASE(arcs_around_a_star_point_without_ground_keep_their_voltages) {
  for (const std::string kind : {"BC", "ABC"}) {
    for (const int ohms : {1, 50, 300}) {
      const Record record =
          record_of(scenario("arc.yaml"), {"fault.kind=" + kind, "fault.arc.voltage=2 kV",
                                           "fault.resistance=" + std::to_string(ohms) + " ohm"});
      const auto drop = [ohms](double amperes) {
        return ohms * amperes + std::copysign(2e3, amperes);
      };
      int conducting = 0;
      for (std::size_t k = 2100; k < record.time.size(); ++k) {
        const double ib = values(record, "ib")[k];
        const double ic = values(record, "ic")[k];
        if (std::min(std::abs(ib), std::abs(ic)) < 1) continue;
        ++conducting;
        BOOST_TEST_REQUIRE(
            std::abs(values(record, "vb")[k] - values(record, "vc")[k] - drop(ib) + drop(ic)) < 4);
      }
      BOOST_TEST(conducting > 4000);
    }
  }
}

// While the arc is out, the source's inductance carries nothing, and the bus has the source's
// voltage.
BOOST_AUTO_TEST_CASE(the_voltage_does_not_ring_when_an_arc_goes_out) {
  const Record record =
      record_of(scenario("arc.yaml"), {"fault.resistance=1 ohm", "fault.arc.voltage=7 kV"});
  const std::vector<double>& current = values(record, "ia");
  int samples_out = 0;
  for (std::size_t k = 3000; k < current.size(); ++k) {
    if (largest({current[k - 3], current[k - 2], current[k - 1], current[k]}) > 0.01) continue;
    ++samples_out;
    BOOST_TEST_REQUIRE(std::abs(values(record, "va")[k] - peak * std::cos(omega * record.time[k])) <
                       5);
  }
  BOOST_TEST(samples_out > 2000);
}

// Only the insulators leak, at G / C = 0.05 per second.
BOOST_AUTO_TEST_CASE(a_short_fitted_line_keeps_its_trapped_charge) {
  for (const std::string length : {"1 km", "3.7 km"}) {
    const Record record = record_of(scenario("trapped_charge.yaml"), {"line.length=" + length});
    for (const std::string channel : {"va", "vb", "vc"}) {
      const double kept = values(record, channel).at(320) / values(record, channel).at(40);
      BOOST_TEST(std::abs(kept - std::exp(-0.05 * 0.28)) < 0.002, length << ": " << kept);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
