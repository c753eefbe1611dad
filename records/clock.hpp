// A recorder's date and time, to the nanosecond. A double would resolve only 0.25 us.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bewley {

struct Timestamp {
  std::optional<std::int64_t> day;  ///< Since 1970; nothing if the date is missing or impossible.
  std::int64_t nanoseconds = 0;     ///< Since midnight.
  /// During a leap second, `nanoseconds` repeats the last second of the minute.
  bool in_leap_second = false;

  [[nodiscard]] Timestamp after(double seconds) const;
  /// If a date is missing, the day is chosen that gives the smallest difference.
  [[nodiscard]] double seconds_since(const Timestamp& earlier) const;
  /// "2025-10-17 14:30:13.256946492", or the time alone.
  [[nodiscard]] std::string text() const;
  /// Reads what text() writes, also with a "T" between the date and the time.
  [[nodiscard]] static std::optional<Timestamp> from_text(std::string_view text);
  friend bool operator==(const Timestamp&, const Timestamp&) = default;
};

struct Date {
  int year = 0;
  int month = 0;
  int day = 0;
};
/// Days since 1970. Nothing for an impossible date, or one outside the years 1970 to 2200.
[[nodiscard]] std::optional<std::int64_t> day_number(const Date& date);
[[nodiscard]] Date date_of(std::int64_t day);

/// Reads "h:mm:ss.fraction", with a decimal point or a decimal comma. The result has no date.
[[nodiscard]] std::optional<Timestamp> read_time_of_day(std::string_view text);
[[nodiscard]] std::string time_of_day_text(const Timestamp& stamp, int decimals);

/// The state of a recorder's clock, in the codes of IEEE C37.111-2013.
struct ClockStatus {
  static constexpr int failed = 15;

  std::optional<int> time_code;   ///< Minutes by which the record's times are ahead of UTC.
  std::optional<int> local_code;  ///< The same for the local time at the recorder.
  /// 0 is locked to its source, 1 to 11 is unlocked, and 15 has failed.
  std::optional<int> quality;
  /// 0: no leap second in the record. 1: one was added. 2: one was removed. 3: not known.
  std::optional<int> leap_second;

  /// The codes 12 to 14 are not defined, so they count as a failure too.
  [[nodiscard]] bool has_failed() const { return quality > 11; }
  /// The largest offset of an unlocked clock from UTC, in seconds. Zero for any other state.
  [[nodiscard]] double largest_error() const;
  /// "locked", "unlocked, within 1 us of UTC" or "failed", with the code. Empty if not stated.
  [[nodiscard]] std::string quality_text() const;
  friend bool operator==(const ClockStatus&, const ClockStatus&) = default;
};

/// Minutes ahead of UTC, from "-5h30", "+3", "+05:30" or "Z".
[[nodiscard]] std::optional<int> read_zone(std::string_view text);
/// As COMTRADE writes it: "-5h30", "+3" or "0".
[[nodiscard]] std::string zone_text(int minutes);

}  // namespace bewley
