// The transform against PyWavelets; tests/data/make_wavelet_coefficients.py makes the table.
#include "locators/signal/dwt.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <iterator>
#include <sstream>

#include "locators/signal/modes.hpp"
#include "locators/signal/rank.hpp"
#include "records/base/array_operations.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

std::vector<double> numbers(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<double>(stream), {}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_dwt)

BOOST_AUTO_TEST_CASE(coefficients_equal_those_of_pywavelets) {
  const std::vector signal{3.5, -1.25, 4.0, 1.5, -5.0, 9.25, 2.0, -6.5, 5.0, 3.75, 8.0};
  const std::vector<Row> rows = read_rows(project_file("tests/data/wavelet_coefficients.csv"));
  BOOST_TEST(rows.size() == 40U);
  for (const Row& row : rows) {
    const auto [approximation, detail] = dwt(signal, find_wavelet(row.at("wavelet")).value());
    BOOST_TEST_CONTEXT(row.at("wavelet")) {
      BOOST_TEST(largest_difference(approximation, numbers(row.at("approximation"))) < 1e-11);
      BOOST_TEST(largest_difference(detail, numbers(row.at("detail"))) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(other_names_are_no_wavelets) {
  for (const char* const name : {"db0", "db39", "db04", "sym1", "sym21", "coif18", ""}) {
    BOOST_TEST(!find_wavelet(name), name);
  }
}

BOOST_AUTO_TEST_CASE(the_undecimated_filter_gives_the_pyramids_details) {
  std::vector<double> signal(400);
  for (std::size_t k = 0; k < signal.size(); ++k) signal[k] = std::sin(static_cast<double>(k * k));
  const Wavelet wavelet = find_wavelet("db4").value();
  const std::vector<double> third =
      dwt(dwt(dwt(signal, wavelet).approximation, wavelet).approximation, wavelet).detail;
  const std::vector<double> every = convolve(signal, wavelet.detail_filter(3), 0, signal.size());
  for (std::size_t k = 7; k < 50; ++k) BOOST_TEST(std::abs(third[k] - every[8 * k + 7]) < 1e-12);
}

BOOST_AUTO_TEST_CASE(clarkes_modes_are_orthonormal) {
  const Modes modes = clarke_modes(std::vector<std::vector<double>>{{5}, {-2}, {9}}, 0);
  const auto close = boost::test_tools::tolerance(1e-14);
  BOOST_TEST(modes.aerial[0][0] == 3 / std::sqrt(6.0), close);
  BOOST_TEST(modes.aerial[1][0] == -11 / std::sqrt(2.0), close);
  BOOST_TEST(modes.ground[0] == 12 / std::sqrt(3.0), close);
}

BOOST_AUTO_TEST_CASE(a_long_signal_is_filtered_alike_in_all_its_pieces) {
  std::vector<double> ramp(1357);
  for (std::size_t k = 0; k < ramp.size(); ++k) ramp[k] = 3 * static_cast<double>(k);
  const std::vector<double> slope =
      convolve(ramp, std::vector<double>{2, 0, -2}, 0, ramp.size() + 2);
  BOOST_TEST(std::count(slope.begin() + 2, slope.end() - 2, 12) == std::ssize(ramp) - 2);
  for (const auto& [place, mirrored] : {std::pair(0U, -6), {1U, 6}, {1357U, 6}, {1358U, -6}})
    BOOST_TEST(slope[place] == mirrored);
}

BOOST_AUTO_TEST_CASE(a_pass_finds_an_odd_sample_wherever_it_lies_among_the_lanes) {
  std::vector<double> ramp(37);
  for (std::size_t k = 0; k < ramp.size(); ++k) ramp[k] = 2 * static_cast<double>(k) - 5;
  BOOST_TEST(find_outlier(ramp, 0.5) == ramp.size());
  BOOST_TEST(find_repeat(ramp) == ramp.size());
  for (std::size_t place = 1; place + 1 < ramp.size(); ++place) {
    std::vector<double> odd = ramp;
    odd[place] += 1.75;
    BOOST_TEST(least_change(odd) == 0.25);
    odd[place] = ramp[place + 1];
    BOOST_TEST(find_repeat(odd) == place);
    BOOST_TEST(least_change(odd) == 2);
    odd[place] = 400;
    BOOST_TEST(find_outlier(odd, 250) == place);
    BOOST_TEST(round_and_scale(odd, -3).least == -1200);
    BOOST_TEST(extent_of(odd).greatest == 15);
    BOOST_TEST(!extent_of(odd).has_gaps);
    odd[place] = std::nan("");
    BOOST_TEST(extent_of(odd).has_gaps);
  }
}

BOOST_AUTO_TEST_CASE(a_rank_is_that_of_the_sorted_values_even_if_many_are_equal) {
  for (const std::size_t kinds : {1U, 3U, 211U}) {
    std::vector<double> values(211);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = static_cast<double>(k * 89 % kinds);
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    for (std::size_t rank = 0; rank < values.size(); ++rank) {
      std::vector<double> copy = values;
      BOOST_TEST(value_of_rank(copy, rank) == sorted[rank]);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
