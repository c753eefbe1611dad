// Recorders against the signals that they are given.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>
#include <set>

#include "records/files/record_files.hpp"
#include "simulation/recording/imperfections.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

const std::string tone = R"(
frequency: 5 kHz
time: {step: 0.1 us, end: 20 ms, from_zero: true}
components:
  grid: {type: source, bus: A, voltage: 600 V, angle: 20 deg, z1: 0 ohm}
  part: {type: resistor, from: A, resistance: 30 ohm}
recorders:
  probe: {bus: A, through: part, rate: 1 MHz}
)";
const Complex voltage = std::polar(600 * std::sqrt(2.0 / 3), 20 * pi / 180);

Waveform sinusoid(Complex phasor) {
  return [phasor](double time) { return (phasor * std::polar(1.0, 2 * pi * 5e3 * time)).real(); };
}

std::vector<double> noise_in(const Record& noisy, const Record& clean, const std::string& channel) {
  std::vector<double> noise(clean.time.size());
  std::ranges::transform(values(noisy, channel), values(clean, channel), noise.begin(),
                         std::minus{});
  return noise;
}

double dot(const std::vector<double>& first, const std::vector<double>& second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_recorder)

BOOST_AUTO_TEST_CASE(it_samples_at_its_own_rate_within_its_window) {
  for (const std::string stepped : {"true", "false"}) {
    const Record record = record_of(
        tone,
        {"probe.rate=1.5625 MHz", "probe.window=[1.23456 ms, 19 ms]", "time.from_zero=" + stepped});
    BOOST_TEST(record.time.size() == 27759U);
    BOOST_TEST(record.time[0] == 1.23456e-3);
    BOOST_TEST(record.time[1] - record.time[0] == 0.64e-6, boost::test_tools::tolerance(1e-9));
    BOOST_TEST(largest_error(record, "va", sinusoid(voltage)) < 2e-6 * std::abs(voltage));
    BOOST_TEST(largest_error(record, "ia", sinusoid(voltage / 30.0)) <
               2e-6 * std::abs(voltage) / 30);
  }
}

BOOST_AUTO_TEST_CASE(the_filter_is_a_settled_second_order_butterworth) {
  const Complex s(0, 5.0 / 8);
  const Complex filtered = voltage / (s * s + std::sqrt(2.0) * s + 1.0);
  for (const std::string stepped : {"true", "false"}) {
    const Record record = record_of(tone, {"probe.antialias=8 kHz", "time.from_zero=" + stepped});
    BOOST_TEST(largest_error(record, "va", sinusoid(filtered)) < 2e-6 * std::abs(voltage));
  }
}

BOOST_AUTO_TEST_CASE(the_filter_answers_a_jump_between_steps_exactly) {
  const Record record =
      record_of(tone, {"phases=1", "time={step: 1 us, end: 0.1 ms}", "probe.antialias=100 kHz",
                       "grid={type: surge, bus: A, shape: step, peak: 70 V, time: 10.3 us}"});
  const auto exact = [](double time) {
    const double angle = std::max(0.0, time - 10.3e-6) * 2 * pi * 100e3 / std::sqrt(2.0);
    return 70 * (1 - std::exp(-angle) * (std::cos(angle) + std::sin(angle)));
  };
  BOOST_TEST(largest_error(record, "va", exact) < 1e-9);
}

BOOST_AUTO_TEST_CASE(noise_has_the_stated_level_and_follows_the_seed) {
  const Record clean = record_of(tone);
  const Record noisy = record_of(tone, {"probe.snr=47 dB"});
  for (const std::string channel : {"va", "ic"}) {
    const std::vector<double> noise = noise_in(noisy, clean, channel);
    const double level =
        10 * std::log10(dot(values(clean, channel), values(clean, channel)) / dot(noise, noise));
    BOOST_TEST(std::abs(level - 47) < 0.2);
  }
  const std::vector<double> first = noise_in(noisy, clean, "va");
  BOOST_TEST(std::abs(dot(first, noise_in(noisy, clean, "vb"))) < 0.03 * dot(first, first));
  BOOST_TEST(largest_difference(values(record_of(tone, {"probe.snr=47 dB"}), "va"),
                                values(noisy, "va")) == 0);
  const Record reseeded = record_of(tone, {"probe.snr=47 dB", "seed=5"});
  BOOST_TEST(std::abs(dot(first, noise_in(reseeded, clean, "va"))) < 0.03 * dot(first, first));
}

BOOST_AUTO_TEST_CASE(noise_in_volts_and_amperes_does_not_follow_the_signal) {
  const Record clean = record_of(tone);
  const Record noisy = record_of(tone, {"probe.voltage_noise=7 V", "probe.current_noise=0.2 A"});
  for (const auto& [channel, level] : {std::pair("vb", 7.0), std::pair("ia", 0.2)}) {
    const std::vector<double> noise = noise_in(noisy, clean, channel);
    const double deviation = std::sqrt(dot(noise, noise) / static_cast<double>(noise.size()));
    BOOST_TEST(std::abs(deviation / level - 1) < 0.025);
  }
}

BOOST_AUTO_TEST_CASE(the_converter_rounds_and_clips) {
  const Record coarse = record_of(tone, {"probe.bits=4", "probe.voltage_range=700 V"});
  const std::set<double> levels(values(coarse, "va").begin(), values(coarse, "va").end());
  BOOST_TEST(levels.size() == 11U);  // Steps of 100 V, up to 500 V either way.
  BOOST_TEST(largest_error(coarse, "va", sinusoid(voltage)) <= 50);
  const Record clipped = record_of(tone, {"probe.current_range=12 A"});
  BOOST_TEST(largest(values(clipped, "ia")) == 12);
  BOOST_TEST(largest(values(clipped, "va")) > 489);
}

BOOST_AUTO_TEST_CASE(a_clock_error_moves_the_stamps_and_not_the_samples) {
  const Record early = record_of(tone, {"probe.clock_error=-37 us"});
  BOOST_TEST(early.time[0] == -37e-6);
  BOOST_TEST(largest_difference(values(early, "va"), values(record_of(tone), "va")) == 0);
}

BOOST_AUTO_TEST_CASE(current_is_positive_from_the_bus_into_the_line_at_either_end) {
  const Changes healthy{"fault=none", "local.voltage=none"};
  const auto power = [](const Record& record) {
    return (last_phasor(record, "va", 50) * std::conj(last_phasor(record, "ia", 50))).real();
  };
  const double sent = power(record_of(maninjau(), healthy));
  const double received = -power(record_of(maninjau(), {healthy[0], healthy[1], "local.bus=B"}));
  BOOST_TEST(received > 0.95 * sent);
  BOOST_TEST(received < sent);
}

BOOST_AUTO_TEST_CASE(a_record_too_long_to_hold_gets_the_noise_and_bits_of_one_that_is_held) {
  const Changes changes{"time.end=510ms", "local.line=none"};
  Record expected = record_of(maninjau(), changes);
  add_imperfections(expected, {55, 12}, 0);
  const Record found =
      record_of(maninjau(), {changes[0], changes[1], "local.snr=55dB", "local.bits=12"});
  BOOST_TEST(largest_difference(values(found, "vb"), values(expected, "vb")) == 0);
  BOOST_TEST(largest_difference(values(found, "vb"), values(record_of(maninjau(), changes), "vb")) >
             0);
}

BOOST_AUTO_TEST_CASE(a_record_of_several_pieces_comes_whole_into_each_format) {
  const Scratch folder;
  const Record whole = record_of(maninjau(), {"time.end=70ms"});
  for (const std::string name : {"out.csv", "out.pl4", "out.cfg", "out.cff"}) {
    BOOST_TEST_REQUIRE(command({"simulate", project_file("scenarios/maninjau.yaml"), "--set",
                                "time.end=70ms", "-o", folder / name})
                           .status == 0);
    const Record read = read_record(folder / name);
    BOOST_TEST(largest_difference(read.time, whole.time) < 1e-8, name);
    BOOST_TEST(largest_difference(read.channels.at(3).values, values(whole, "ia")) <
                   2e-5 * largest(values(whole, "ia")),
               name);
  }
  BOOST_TEST(folder.names().size() == 5U);
}

BOOST_AUTO_TEST_CASE(source_angle_turns_every_source) {
  const Record turned = record_of(maninjau(), {"source_angle=40deg"});
  const Record each = record_of(maninjau(), {"maninjau.angle=40deg", "pauh_limo.angle=30deg"});
  BOOST_TEST(largest_difference(values(turned, "ia"), values(each, "ia")) < 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
