// What must hold for any input, on inputs drawn from a fixed seed.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "records/input/csv_table.hpp"
#include "records/input/units.hpp"
#include "tests/fuzz/targets.hpp"

namespace bewley::test {
namespace {

std::string damaged(std::string bytes, std::mt19937_64& random) {
  const std::vector<std::string> pieces{"-1", "0",  "1e308", "99999999999",      "nan",
                                        ",",  "\n", "\"",    "\xFF\xFF\xFF\x7F", " "};
  for (std::size_t edits = 1 + random() % 3; edits > 0 && !bytes.empty(); --edits) {
    const std::size_t at = random() % bytes.size();
    const std::string& piece = pieces[random() % pieces.size()];
    switch (random() % 5) {
      case 0:
        bytes[at] = static_cast<char>(random());
        break;
      case 1:
        bytes.erase(at, 1 + random() % 40);
        break;
      case 2:
        bytes.insert(at, piece);
        break;
      case 3:
        bytes.resize(at);
        break;
      default:
        bytes.replace(at, piece.size(), piece);
    }
  }
  return bytes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(records_properties)

BOOST_AUTO_TEST_CASE(damaged_input_gives_a_sound_result_or_a_refusal_that_names_the_file) {
  const Scratch folder;
  std::mt19937_64 random(1);
  for (const FuzzTarget& target : fuzz_targets()) {
    int refused = 0;
    for (const std::string& seed : target.seeds(folder)) {
      BOOST_TEST(target.take(folder, seed), target.name << ": " << seed);
      for (int k = 0; k < 400; ++k) refused += target.take(folder, damaged(seed, random)) ? 0 : 1;
    }
    BOOST_TEST(refused > 100, target.name);
  }
}

BOOST_AUTO_TEST_CASE(a_prefix_is_its_power_of_ten_to_the_last_bit) {
  std::mt19937_64 random(2);
  for (int k = 0; k < 2000; ++k) {
    const std::string digits = std::to_string(random() % 1000) + '.' + std::to_string(random());
    BOOST_TEST(parse_quantity(digits + " km").value.real() == std::stod(digits + "e3"));
    BOOST_TEST(parse_quantity(digits + "nF").value.real() == std::stod(digits + "e-9"));
  }
}

BOOST_AUTO_TEST_CASE(any_name_comes_back_from_a_csv_cell_and_is_no_formula_there) {
  std::mt19937_64 random(3);
  const std::string letters = "=+-@',;\"ax(";
  for (int k = 0; k < 5000; ++k) {
    std::string name;
    while (name.size() < 2 || random() % 3 != 0) name += letters[random() % letters.size()];
    const std::string cell = csv_escape(name);
    BOOST_TEST(cell.find_first_of("=+-@") != (cell[0] == '"' ? 1U : 0U), cell);
    CsvReader reader(
        source_text("", "a,b\n7," + cell + '\n'),
        [](const CsvRow& row) { return row[0].text == "a"; }, "");
    CsvRow row;
    BOOST_TEST_REQUIRE(reader.next(row));
    BOOST_TEST(row[1].text == name);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
