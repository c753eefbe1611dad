// A user's program, written against the header of the release a97c8c2 in C++17. It uses every name
// in that header, and fills each structure in the order of its members. It must build and pass in
// every later release, so it is never changed to follow the header.
#include <bewley/bewley.hpp>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace {

namespace api = bewley::api;
using Texts = std::vector<std::string>;

static_assert(std::is_base_of_v<std::runtime_error, api::Error>);
static_assert(std::is_constructible_v<api::Record, std::shared_ptr<const api::Record::Data>>);
static_assert(std::is_copy_assignable_v<api::Record>);

void require(bool holds, const std::string& what) {
  if (!holds) throw api::Error("this no longer holds: " + what);
}

api::Record use_records(const std::string& released, const std::string& scratch) {
  const api::Source file = api::Source::file(released + "/noisy.yaml");
  require(file.path == released + "/noisy.yaml" && !file.text.has_value(), "Source::file");
  api::SimulateOptions options{{"fault.distance=30 km"}, std::nullopt, std::nullopt};
  options.changes.emplace_back("fault.kind=BG");
  options.output = scratch + "/own.h5";
  const std::vector<api::Record> records = api::simulate(file, options);
  const api::Record& local = records.at(0);
  require(local.name() == "local" && local.time().size() == 1501, "name and time");
  require(local.channels() == Texts{"va", "vb", "vc", "ia", "ib", "ic"}, "channels");
  require(local.unit("ia") == "A" && local.to_primary("ia") == 1, "unit and to_primary");
  require(local.start() == std::nullopt && local.notes().empty(), "start and notes");
  const api::Record shared = local;  // NOLINT(performance-unnecessary-copy-initialization)
  require(&shared.data() == &local.data(), "copies share their data");
  require(api::read(*options.output).values("vb") == local.values("vb"), "read");

  api::SimulateOptions of_case;
  of_case.case_number = 3;
  api::ReadOptions reading{3, "", false, std::nullopt, std::nullopt};
  const std::string dataset = released + "/finished/waveforms.h5";
  const double again = api::simulate({dataset, std::nullopt}, of_case).at(1).values("va").at(9);
  require(std::abs(api::read(dataset + ":remote", reading).values("va").at(9) / again - 1) < 1e-6,
          "case_number");
  reading.case_number.reset();
  reading.encoding = "CP1251";
  reading.partial = true;
  reading.vt_ratio = "2000/1";
  reading.ct_ratio = "1200/5";
  const api::Record secondary = api::read(*options.output, reading);
  require(secondary.to_primary("va") == 2000 && secondary.to_primary("ia") == 240, "ratios");

  std::vector<api::Channel> channels;
  for (const std::string& name : local.channels()) {
    api::Channel channel{name, "", {}};
    channel.unit = local.unit(channel.name);
    channel.values = local.values(name);
    channels.push_back(channel);
  }
  return {"own", local.time(), channels};
}

void use_locate(const std::string& released, const std::string& scratch, const api::Record& own) {
  const api::Source line = api::Source::file(released + "/noisy.yaml");
  api::LocateOptions options{std::nullopt, {}, {{"method", "tw-double"}}, false, std::nullopt};
  options.remote = api::read(scratch + "/own.h5:remote");
  options.oscillography.clear();
  options.settings["voltages"] = "va,vb,vc";
  options.case_number.reset();
  const api::Location found = api::locate(own, line, options);
  require(found.status == "located" && found.method == "tw-double", "status and method");
  require(std::abs(found.distance.value() - 30e3) < found.uncertainty.value(), "distance");
  require(found.candidates.empty() && found.fault.value_or("BG") == "BG", "candidates and fault");
  require(found.text.find(found.reason) != std::string::npos, "text and reason");
  require(found.json.find("\"distance_km\"") != std::string::npos, "json");
  options.from_far_end = true;
  require(api::locate(own, line, options).status == "located", "from_far_end");
  require(!api::locate(api::simulate(line).at(0), line).status.empty(), "the default options");
  for (const char* const name : {"signal", "wavelet", "level", "sequence", "model", "currents",
                                 "remote_voltages", "remote_currents", "report"}) {
    try {
      static_cast<void>(
          api::locate(own, api::Source::yaml("["), {{}, {}, {{name, "1"}}, false, {}}));
      require(false, "bad input throws");
    } catch (const api::Error& error) {
      const std::string message = error.what();
      require(message.find("unknown setting") == std::string::npos &&
                  message.find("no longer") == std::string::npos,
              name);
    }
  }
}

void use_study(const std::string& released, const std::string& scratch) {
  std::size_t last = 0;
  api::StudyOptions options{{"samples=4"}, 1, false, false, nullptr};
  options.changes.emplace_back("waveforms=false");
  options.jobs = 2;
  options.resume = false;
  options.overwrite = true;
  options.progress = [&last](std::size_t done, std::size_t cases) { last = done * 100 / cases; };
  const api::Source study = api::Source::file(released + "/study.yaml");
  const api::StudySummary summary = api::study(study, scratch + "/study", options);
  require(last == 100 && !summary.has_failures, "progress and has_failures");
  require(summary.text.find("tw-double") != std::string::npos && !summary.notes.empty(), "text");
  require(!api::study(study, scratch + "/default").has_failures, "the default options");
}

}  // namespace

// The arguments are the folder of the release's files, and a folder to write in.
int main(int count, char** words) {
  try {
    const Texts arguments(words, words + count);
    require(!api::version().empty(), "version");
    use_locate(arguments.at(1), arguments.at(2), use_records(arguments.at(1), arguments.at(2)));
    use_study(arguments.at(1), arguments.at(2));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
