// Quantities, text and YAML as people write them.
#include <boost/test/unit_test.hpp>

#include "records/input/fields.hpp"
#include "records/input/text.hpp"
#include "simulation/readers/line_file.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

std::string objection_to(const std::string& text) {
  try {
    static_cast<void>(parse_quantity(text));
  } catch (const QuantityError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(records_input)

BOOST_AUTO_TEST_CASE(quantities_are_converted_to_si_with_one_rounding) {
  const std::vector<std::tuple<std::string, Complex, Dimension>> cases{
      {"30km", 30e3, Dimension::length},
      {"1.277 mH/km", 1.277e-6, Dimension::inductance},
      {"0,117 ohm/km", 0.117e-3, Dimension::resistance},
      {"0.1 \u00B5s", 1e-7, Dimension::time},
      {"400 \u03A9", 400, Dimension::resistance},
      {"1.5+15j ohm", {1.5, 15}, Dimension::resistance},
      {"1.5 + j15 kohm", {1.5e3, 15e3}, Dimension::resistance},
      {"2 mi", 3218.688, Dimension::length},
      {"294973.7 km/s", 294973.7e3, Dimension::speed},
      {"-1.5e-3 MVA", -1500, Dimension::power},
      {"260 uS", 260e-6, Dimension::conductance}};
  for (const auto& [text, value, dimension] : cases) {
    const Quantity read = parse_quantity(text);
    BOOST_TEST(read.value == value, text);
    BOOST_TEST((read.dimension == dimension), text);
    BOOST_TEST(read.per_length == text.ends_with("/km"), text);
    BOOST_TEST(parse_quantity(format_exactly(read)).value == value, text);
  }
}

BOOST_AUTO_TEST_CASE(a_share_per_length_is_no_unit) {
  BOOST_TEST(try_quantity("12 %").has_value());
  BOOST_TEST(!try_quantity("12 %/km").has_value());
}

BOOST_AUTO_TEST_CASE(what_is_ambiguous_is_never_guessed) {
  CHECK_CONTAINS(objection_to("1,745 H"), "decimals or thousands");
  CHECK_CONTAINS(objection_to("715 MH"), "milli (mH) or mega (MH)");
  CHECK_CONTAINS(objection_to("1 mHz"), "milli");
  CHECK_CONTAINS(objection_to("1.000,5 m"), "one decimal point");
  CHECK_CONTAINS(objection_to("3 furlong"), "not a known unit");
  CHECK_CONTAINS(objection_to("1e999 V"), "out of range");
  CHECK_CONTAINS(objection_to("nan"), "does not start with a number");
  BOOST_TEST(!try_number("+-5").has_value());
}

BOOST_AUTO_TEST_CASE(text_reads_the_same_in_any_encoding_and_with_any_line_ends) {
  using namespace std::string_literals;
  const std::string text = "1 \u00B5s\nb\n";
  BOOST_TEST(decode_text("\xEF\xBB\xBF" + text, "f") == text);
  BOOST_TEST(decode_text("1 \xB5s\r\nb\r", "f") == text);
  BOOST_TEST(decode_text("\xFF\xFE"
                         "1\0 \0\xB5\0s\0\n\0b\0\n\0"s,
                         "f") == text);
  BOOST_TEST(decode_text("\0"
                         "1\0 \0\xB5\0s\0\n\0b\0\n"s,
                         "f") == text);
}

BOOST_AUTO_TEST_CASE(a_refusal_quotes_the_line_with_a_caret) {
  const Entry entry = document("fault:\n    distance: 120 kV\n");
  const std::string message = refusal([&] {
    static_cast<void>(Field(entry, "")["fault"]["distance"].real(Dimension::length, Sign::any));
  });
  BOOST_TEST(message.starts_with("test.yaml:2:15: fault.distance is 120 kV, but"), message);
  BOOST_TEST(message.ends_with("\n    distance: 120 kV\n              ^"), message);
}

BOOST_AUTO_TEST_CASE(broken_yaml_is_refused_at_its_place) {
  CHECK_CONTAINS(refusal([] { document("a: 1\nb: 2\na: 3\n"); }), "test.yaml:3:1");
  CHECK_CONTAINS(refusal([] { document("a: 1\nb: [2, 3\n"); }), "test.yaml:");
  CHECK_CONTAINS(refusal([] { document("a:\n  b:\n\tc: 1\n    d: 2\n"); }), "a tab indents");
  CHECK_CONTAINS(refusal([] { document("a: &self [*self]\n"); }), "test.yaml:");
}

BOOST_AUTO_TEST_CASE(a_line_file_takes_values_per_length_or_for_the_whole_line) {
  const LineData line =
      read_line_file(document("frequency: 60 Hz\nlength: 150 km\nz1: 9+70j ohm\nb1: 3.4 uS/km\nr0: "
                              "0.3 ohm/km\ntravel_time: 503 us"));
  const auto close = boost::test_tools::tolerance(1e-12);
  BOOST_TEST(line.positive.resistance.value() == 9 / 150e3, close);
  BOOST_TEST(line.positive.inductance.value() == 70 / (120 * pi) / 150e3, close);
  BOOST_TEST(line.positive.capacitance.value() == 3.4e-9 / (120 * pi), close);
  BOOST_TEST(line.zero.resistance.value() == 0.3e-3, close);
  BOOST_TEST(!line.zero.inductance);
  BOOST_TEST(line.wave_speed().value() == 150e3 / 503e-6, close);
  CHECK_CONTAINS(
      refusal([] { static_cast<void>(read_line_file(document("length: 9 km\nx1: 4 ohm"))); }),
      "frequency");
}

BOOST_AUTO_TEST_CASE(a_scenario_serves_as_a_line_file_with_the_speed_of_the_thesis) {
  const LineData line = read_line_file(document(maninjau()));
  BOOST_TEST(line.length == 92e3);
  BOOST_TEST(std::abs(line.wave_speed().value() - 294973.7e3) < 100);
  const Entry two = document(maninjau(), {"local.line=none",
                                          "components.twin={type: line, from: A, to: C, length: 9 "
                                          "km, z1: 1+4j ohm, z0: 3+9j ohm, c1: 80 nF, c0: 50 nF}"});
  CHECK_CONTAINS(refusal([&] { static_cast<void>(read_line_file(two)); }),
                 R"(both "line" and "twin")");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
