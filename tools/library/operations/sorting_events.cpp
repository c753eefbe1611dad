#include "tools/library/operations/sorting_events.hpp"

#include <fmt/format.h>

#include <chrono>
#include <mutex>
#include <set>

#include "records/dataset/packing.hpp"
#include "records/files/record_files.hpp"
#include "studies/sweep/evaluation.hpp"
#include "studies/sweep/runner.hpp"
#include "tools/library/operations/event_records.hpp"
#include "tools/library/operations/event_store.hpp"
#include "tools/library/operations/locating.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

std::string digest_of(const std::string& text) {
  return fmt::format("{:016x}", checksum_of(std::as_bytes(std::span(text))));
}

std::vector<std::size_t> unused_in(const EventGroup& group) {
  std::vector<std::size_t> records = group.records;
  for (const EventGroup::End& end : group.ends)
    std::erase_if(records, [&end](std::size_t record) {
      return end.waves == record || end.oscillography == record;
    });
  return records;
}

class Sorter {
 public:
  explicit Sorter(const EventsRequest& request)
      : request_(&request),
        known_(KnownLines::read(request.lines)),
        earlier_(EventStore::read(request.output)) {
    store_.reports = earlier_.reports;
    if (request.overwrite) earlier_ = {};
  }

  EventsOutcome run() {
    read_files();
    make_folder(request_->output / reports_folder);
    const std::vector<EventGroup> groups = group_events(
        headers_, known_, {request_->clock_error, [this](const EventGroup& group) {
                             const std::string key = key_of(group);
                             return store_.pairs[key] =
                                        earlier_.pairs.contains(key)
                                            ? earlier_.pairs.at(key)
                                            : shows_one_fault(group, headers_,
                                                              known_.lines[group.line.value()]);
                           }});
    EventsOutcome outcome{std::vector<EventRow>(groups.size()), headers_.size(), groups.size()};
    std::vector<std::size_t> work;
    for (std::size_t k = 0; k < groups.size(); ++k) {
      const auto found = earlier_.events.find(key_of(groups[k]));
      if (found == earlier_.events.end() || !has_report(found->second)) {
        work.push_back(k);
      } else {
        outcome.rows[k] = store_.events.insert(*found).first->second;
      }
    }
    outcome.new_events = work.size();
    for_each_on_threads(work.size(), request_->threads, [&](std::size_t k) {
      outcome.rows[work[k]] = row_of(groups[work[k]]);
      keep(groups[work[k]], outcome.rows[work[k]]);
    });
    for (const std::vector<RecordHeader>* const files : {&headers_, &known_.refused}) {
      for (const RecordHeader& header : *files) {
        if (!header.refusal.empty())
          outcome.rows.push_back({{"status", "unreadable"},
                                  {"records", shown(header.address)},
                                  {"reason", header.refusal}});
      }
    }
    write(outcome.rows);
    return outcome;
  }

 private:
  static constexpr const char* reports_folder = "reports";

  void read_files() {
    std::vector<fs::path> files = record_files(request_->records, request_->output);
    std::set<fs::path> tables;
    for (const KnownLine& line : known_.lines)
      tables.insert(line.tables.begin(), line.tables.end());
    std::erase_if(files, [&tables](const fs::path& file) {
      return tables.contains(fs::absolute(file).lexically_normal());
    });
    std::vector<EventStore::File> found(files.size());
    for_each_on_threads(files.size(), request_->threads, [&](std::size_t k) {
      const std::string signature = signature_of(files[k]);
      const auto known = earlier_.files.find(files[k].string());
      // A file that was refused is tried again, since its permissions may have changed.
      const bool is_known =
          known != earlier_.files.end() && known->second.signature == signature &&
          std::ranges::all_of(known->second.headers, &std::string::empty, &RecordHeader::refusal);
      found[k] = is_known ? known->second : EventStore::File{signature, read_headers(files[k])};
    });
    for (std::size_t k = 0; k < files.size(); ++k) {
      std::ranges::copy(found[k].headers, std::back_inserter(headers_));
      signatures_.resize(headers_.size(), found[k].signature);
      store_.files[files[k].string()] = std::move(found[k]);
    }
  }

  [[nodiscard]] std::string shown(const std::string& address) const {
    return fs::path(address).lexically_proximate(request_->records).generic_string();
  }

  [[nodiscard]] std::string key_of(const EventGroup& group) const {
    std::string text;
    if (group.line) text = known_.lines[*group.line].name + ' ' + known_.lines[*group.line].version;
    for (const std::size_t line : group.other_lines) text += ' ' + known_.lines[line].name;
    for (const std::size_t record : group.records)
      text += ' ' + shown(headers_[record].address) + ' ' + signatures_[record];
    return digest_of(text);
  }

  [[nodiscard]] bool has_report(const EventRow& row) const {
    std::error_code ignored;
    return !row.contains("report") ||
           fs::exists(request_->output / text_in(row, "report"), ignored);
  }

  // A name that stays the same from run to run, and that every file system takes.
  [[nodiscard]] std::string name_of(const EventGroup& group, const std::string& time) const {
    std::string name = time + ' ' + known_.lines[group.line.value()].name;
    std::erase(name, ':');
    for (char& letter : name)
      letter =
          std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '-' ? letter : '_';
    constexpr std::size_t longest = 80;
    constexpr std::size_t digits = 6;
    return name.substr(0, longest) + '_' +
           digest_of(name + shown(headers_[group.records[0]].address)).substr(16 - digits);
  }

  [[nodiscard]] bool may_mix_circuits(const EventGroup& group) const {
    const KnownLine& line = known_.lines[group.line.value()];
    const RecorderData& local = line.ends[0].recorder;
    return layout_of(line.data).parallel && !local.device && local.name.empty() &&
           !unused_in(group).empty();
  }

  [[nodiscard]] std::vector<std::string> notes_on(const EventGroup& group) const {
    std::vector<std::string> notes;
    if (group.is_direction_guessed)
      notes.emplace_back("the headers do not say which record is from which end");
    if (group.clock_error)
      notes.push_back(
          fmt::format("the ends' clocks differ by {:.1f} s; the waveforms show one fault",
                      std::abs(*group.clock_error)));
    std::vector<std::string> others;
    others.reserve(group.other_lines.size());
    for (const std::size_t line : group.other_lines) others.push_back(known_.lines[line].name);
    if (!others.empty())
      notes.push_back(
          fmt::format("the headers also fit {}; local_device and remote_device tell lines apart",
                      fmt::join(others, ", ")));
    if (may_mix_circuits(group))
      notes.emplace_back(
          "the records may be of either circuit; give each circuit a line file with local_device "
          "and remote_device");
    for (const std::size_t record : unused_in(group))
      notes.push_back(shown(headers_[record].address) +
                      " is not used, since its end has another record");
    return notes;
  }

  [[nodiscard]] EventRow row_of(const EventGroup& group) const {
    std::vector<std::string> addresses;
    std::set<std::string> stations;
    for (const std::size_t record : group.records) {
      addresses.push_back(shown(headers_[record].address));
      stations.insert('"' + headers_[record].origin.station + '"');
    }
    std::ranges::sort(addresses);
    const std::optional<Timestamp>& stamp = time_of(headers_[group.records[0]]);
    const std::string time = stamp ? stamp->text().substr(0, stamp->text().find('.') + 4) : "";
    EventRow row{{"time", time}, {"records", fmt::to_string(fmt::join(addresses, "; "))}};
    if (!group.line) {
      row["status"] = "no_line";
      row["reason"] = fmt::format("no line file has {} as its local_station or remote_station",
                                  fmt::join(stations, " or "));
      return row;
    }
    const KnownLine& line = known_.lines[*group.line];
    row["line_file"] = line.name;
    row["notes"] = fmt::to_string(fmt::join(notes_on(group), "; "));
    const std::optional<std::string> failure = failure_of([&] {
      const std::string report = fmt::format("{}/{}.html", reports_folder, name_of(group, time));
      const EventRecords event(group, headers_, line);
      LocationRequest request;
      request.report = (request_->output / report).string();
      add_answer(row, locate(request, event.line, true, event.ends),
                 !group.other_lines.empty() || may_mix_circuits(group));
      const Record& first = *event.ends[0].record;
      row["from"] = first.origin.station.empty() || group.is_direction_guessed
                        ? first.name
                        : first.origin.station;
      row["report"] = report;
    });
    if (failure) row["status"] = "failed";
    if (failure) row["reason"] = *failure;
    return row;
  }

  // The store is saved now and then, so that a run that is stopped loses little.
  void keep(const EventGroup& group, const EventRow& row) {
    const std::scoped_lock lock(mutex_);
    if (text_in(row, "status") != "failed") store_.events[key_of(group)] = row;
    if (row.contains("report")) store_.reports.push_back(text_in(row, "report"));
    constexpr std::chrono::seconds interval(10);
    if (std::chrono::steady_clock::now() - saved_ < interval) return;
    store_.write(request_->output);
    saved_ = std::chrono::steady_clock::now();
  }

  // The page of an event that has since gained or lost a record is removed.
  void write(const std::vector<EventRow>& rows) {
    std::set<std::string> current;
    for (const EventRow& row : rows) {
      if (row.contains("report")) current.insert(text_in(row, "report"));
    }
    for (const std::string& report : store_.reports) {
      const fs::path name = fs::path(report).filename();
      std::error_code ignored;
      if (!current.contains(report) && name.extension() == ".html")
        fs::remove(request_->output / reports_folder / name, ignored);
    }
    store_.reports.assign(current.begin(), current.end());
    const ResultTable table = event_table(rows);
    write_whole_file(request_->output / "events.csv", to_csv({&table, 1}, table.name));
    write_whole_file(request_->output / "index.html",
                     event_index(rows, request_->records.string()));
    store_.write(request_->output);
  }

  const EventsRequest* request_;
  KnownLines known_;
  EventStore earlier_;
  EventStore store_;
  std::vector<RecordHeader> headers_;
  std::vector<std::string> signatures_;  ///< Of each header's file.
  std::mutex mutex_;
  std::chrono::steady_clock::time_point saved_ = std::chrono::steady_clock::now();
};

}  // namespace

EventsOutcome sort_events(const EventsRequest& request) {
  if (std::error_code ignored; fs::equivalent(request.records, request.output, ignored))
    throw InputError(request.output.string() +
                     ": the results need a folder of their own, not that of the records");
  return Sorter(request).run();
}

}  // namespace bewley
