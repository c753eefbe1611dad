// A recorder's window may begin and end anywhere: on the fault's first sample, or well after it.
#include <boost/test/unit_test.hpp>
#include <random>

#include "locators/observation/observation.hpp"
#include "locators/registry.hpp"
#include "records/files/record_files.hpp"
#include "simulation/readers/line_file.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

// Unless `more` moves it, the fault comes at sample 240.
Changes faulted_relays(Changes more = {}) {
  more.insert(more.begin(), {"time.step=20 us", "fault.time=62.5 ms"});
  return relays(more);
}

Record cut(Record record, std::ptrdiff_t first, std::ptrdiff_t end) {
  const auto keep = [=](std::vector<double>& values) {
    values = std::vector<double>(values.begin() + first, values.begin() + end);
  };
  keep(record.time);
  for (Channel& channel : record.channels) keep(channel.values);
  return record;
}

class CutRecords : Substations {
 public:
  explicit CutRecords(const Changes& changes) {
    for (const std::string& address : simulate(changes)) ends_.push_back(read_record(address));
  }

  [[nodiscard]] std::ptrdiff_t size() const { return std::ssize(ends_[0].time); }

  /// The one answer from both ends, and that from the local one.
  [[nodiscard]] std::vector<Estimate> answers(std::ptrdiff_t first, std::ptrdiff_t end) const {
    const Record near = cut(ends_[0], first, end);
    const Record far = cut(ends_[1], first, end);
    Observation both({&near}, {&far}, line_);
    Observation one({&near}, {}, line_);
    return {locator_.locate(both), locator_.locate(one)};
  }

 private:
  std::vector<Record> ends_;
  LineData line_ = read_line_file(read_yaml_file(scenario), "local");
  Entry settings_ = document("locator: combined");
  Locator locator_ = built_in_methods().read(Field(settings_, "")["locator"]);
};

bool is_misleading(const Estimate& answer, double truth) {
  return answer.status == Status::external ||
         (answer.distance && std::abs(*answer.distance - truth) > answer.uncertainty.value());
}

// Both edges fall mostly near the sample at which the fault is first seen.
void check_windows(const CutRecords& records, std::ptrdiff_t onset) {
  std::mt19937 generator(3);
  const auto margin = [&generator](std::ptrdiff_t most) {
    const double share = static_cast<double>(generator()) / std::mt19937::max();
    return static_cast<std::ptrdiff_t>(share * share * static_cast<double>(most));
  };
  int located = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const std::ptrdiff_t first = onset - margin(onset);
    const std::ptrdiff_t end = onset + 2 + margin(records.size() - onset - 2);
    for (const Estimate& answer : records.answers(first, end)) {
      BOOST_TEST(!is_misleading(answer, 52e3), first << " to " << end << ": " << answer.reason);
      located += answer.status == Status::located ? 1 : 0;
    }
  }
  BOOST_TEST(located > 150);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_cut_records)

BOOST_AUTO_TEST_CASE(no_window_on_the_waves_misleads) {
  check_windows(CutRecords({"time.end=3.5 ms"}), 1175);
}

BOOST_AUTO_TEST_CASE(no_window_on_a_relays_record_misleads) {
  check_windows(CutRecords(faulted_relays()), 240);
}

BOOST_AUTO_TEST_CASE(a_fault_that_is_older_than_the_record_is_neither_placed_nor_denied) {
  for (const Changes& fault :
       {Changes{"fault.kind=BG", "fault.distance=110 km"},
        Changes{"fault.kind=CA", "fault.distance=97 km", "fault.resistance=22 ohm"},
        Changes{"fault.kind=ABC", "fault.distance=19 km", "fault.resistance=35 ohm"}}) {
    const CutRecords records(faulted_relays(fault));
    for (std::ptrdiff_t first = 240; first < 360; first += 5) {
      for (const Estimate& answer : records.answers(first, records.size())) {
        BOOST_TEST(status_name(answer.status) == "unusable",
                   fault[0] << " from " << first << ": " << answer.reason);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_clearing_of_such_a_fault_is_not_taken_for_one_behind) {
  const CutRecords records(faulted_relays(
      {"fault.time=20.5 ms", "fault.kind=BC", "fault.distance=132.8 km", "fault.resistance=1.9 ohm",
       "line.from=LA", "line.to=LB", "local.bus=LA", "remote.bus=LB",
       "components.near={type: breaker, from: A, to: LA, open: 100 ms}",
       "components.far={type: breaker, from: B, to: LB, open: 104 ms}"}));
  for (const Estimate& answer : records.answers(154, records.size()))
    BOOST_TEST(status_name(answer.status) == "unusable", answer.reason);
}

// Each fault's first wave has passed both ends when the records begin.
BOOST_FIXTURE_TEST_CASE(echoes_are_seldom_taken_for_the_first_wave, Scratch) {
  const std::vector<Row> rows = run_study(
      project_file("scenarios/wave_methods.yaml"), *this / "late",
      {"sweep.fault.inception_angle=none", "sweep.fault.time={uniform: [0.1 ms, 2.5 ms]}",
       "time.end=7 ms", "local.window=[3 ms, 7 ms]", "remote.window=[3 ms, 7 ms]", "samples=400"});
  int misleading = 0;
  for (const Row& row : rows) {
    if (row.at("method") != "combined") continue;
    const std::string& status = row.at("status");
    misleading += status == "unusable" || status == "ambiguous" ? 0 : 1;
  }
  BOOST_TEST_MESSAGE("Of 400 late records, " << misleading << " are placed or denied");
  BOOST_TEST(rows.size() == 4 * 400U);
  BOOST_TEST(misleading < 40);
}

BOOST_AUTO_TEST_CASE(a_quarter_of_a_cycle_before_the_fault_is_enough) {
  const CutRecords records(faulted_relays());
  for (const Estimate& answer : records.answers(240 - 16, records.size()))
    BOOST_TEST(std::abs(answer.distance.value() - 52e3) < 500);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
