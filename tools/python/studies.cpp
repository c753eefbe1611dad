// Studies with Python's functions as locators, their datasets, and their figures and tables.
#include <atomic>
#include <future>
#include <sstream>

#include "records/dataset/reader.hpp"
#include "tools/library/api_types.hpp"
#include "tools/library/operations/printing_records.hpp"
#include "tools/library/operations/printing_results.hpp"
#include "tools/library/operations/saved_scenario.hpp"
#include "tools/library/operations/studying.hpp"
#include "tools/python/binding.hpp"

namespace bewley::python {
namespace {

/// A locator's name, its version, and the package's wrapper round the user's function.
using Functions = std::vector<std::tuple<std::string, std::string, py::function>>;
/// The members of an api::Estimate, in their order.
using Answer = std::tuple<std::optional<double>, std::optional<double>, std::string,
                          std::vector<double>, Text, std::string, std::map<std::string, double>>;

// It is no std::exception, so it stops the study instead of failing a row.
struct Interruption {
  std::exception_ptr raised;
};

// The wrapper returns an ordinary exception's traceback as text. So only an exception such as
// KeyboardInterrupt is raised here.
api::Estimate call(const py::function& wrapper, const api::Record& local,
                   const std::optional<api::Record>& remote, const api::Line& line) {
  const py::gil_scoped_acquire acquired;
  try {
    const py::object answer = wrapper(api::Record(local), std::optional(remote), api::Line(line));
    if (py::isinstance<py::bytes>(answer)) throw api::Error(answer.cast<std::string>());
    return std::apply([](auto... members) { return api::Estimate{std::move(members)...}; },
                      answer.cast<Answer>());
  } catch (const py::error_already_set&) {
    throw Interruption{std::current_exception()};  // NOLINT(hicpp-exception-baseclass)
  }
}

// The work runs on its own thread, so that the calling thread can see Ctrl-C.
py::tuple interruptible(const std::function<api::StudySummary(const api::StudyOptions&)>& work,
                        api::StudyOptions options, const Functions& functions) {
  std::atomic<bool> is_stopped{false};
  options.progress = [&is_stopped](std::size_t, std::size_t) {
    if (is_stopped) throw api::Error("stopped");
  };
  for (const auto& [name, version, wrapper] : functions)
    options.locators.push_back({name, std::bind_front(call, std::cref(wrapper)), version});
  std::future<api::StudySummary> running = std::async(std::launch::async, work, std::cref(options));
  for (bool is_over = false; !is_over;) {
    is_over = released([&running] {
      return running.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    });
    if (!is_stopped && PyErr_CheckSignals() != 0) is_stopped = true;
  }
  if (is_stopped) throw py::error_already_set();
  try {
    const api::StudySummary summary = running.get();
    return py::make_tuple(text_of(summary.text), text_of(summary.notes));
  } catch (const Interruption& interruption) {
    std::rethrow_exception(interruption.raised);
  }
}

void add_dataset(py::module_& module) {
  py::class_<DatasetReader>(module, "Dataset")
      .def(py::init([](const std::string& path) {
        return std::make_unique<DatasetReader>(dataset_at(path));
      }))
      .def("path", [](const DatasetReader& dataset) { return py::bytes(dataset.path().string()); })
      .def("cases", &DatasetReader::cases)
      .def("recorders", &DatasetReader::recorders)
      .def("label_names", &DatasetReader::label_names)
      .def("labels",
           [](const DatasetReader& dataset, const std::string& name) {
             DatasetReader::Labels labels = dataset.labels(name);
             auto* const numbers = std::get_if<std::vector<double>>(&labels);
             return numbers != nullptr ? array_of(std::move(*numbers))
                                       : py::cast(std::get<std::vector<std::string>>(labels));
           })
      .def("layout",
           [](const DatasetReader& dataset, const std::string& recorder) {
             const RecorderLayout layout = dataset.layout(recorder);
             std::vector<std::pair<std::string, std::string>> units;
             units.reserve(layout.channels.size());
             for (std::size_t k = 0; k < layout.channels.size(); ++k)
               units.emplace_back(layout.channels[k], layout.units[k]);
             return std::pair(units, layout.most_samples);
           })
      .def("timing",
           [](const DatasetReader& dataset, const std::string& recorder, std::size_t number) {
             const TimeGrid grid = dataset.grid(recorder, number);
             return std::pair(grid.start, grid.rate);
           })
      .def(
          "record",
          [](const DatasetReader& dataset, const std::string& recorder, std::size_t number) {
            return api::shared(dataset.record(recorder, number));
          },
          Released());
}

py::str plot(const std::vector<api::Record>& given, const std::optional<api::Line>& known,
             const Text& line_path, const Text& line_text, Number number, const std::string& output,
             const PrintFlags& flags) {
  std::ostringstream notes;
  const bool is_drawn = released([&] {
    std::vector<Record> records;
    records.reserve(given.size());
    for (const api::Record& record : given) records.push_back(*record.data().record);
    std::optional<std::string> picked =
        number ? std::optional(std::to_string(*number)) : std::nullopt;
    const auto line = [&]() -> std::optional<GivenLine> {
      if (known) return known->data().line;
      return line_path ? std::optional(scenario_in(*line_path, line_text, picked)) : std::nullopt;
    };
    return plot_records(std::move(records), line, output, PrintSettings(flags), notes);
  });
  if (!is_drawn) throw api::Error(notes.str());
  return text_of(notes.str());
}

}  // namespace

void add_studies(py::module_& module) {
  module.def("study", [](const std::string& path, const Text& text, const std::string& folder,
                         const Changes& changes, Number jobs, bool resume, bool overwrite,
                         const Functions& functions) {
    return interruptible(
        [&](const api::StudyOptions& options) {
          return api::study({path, text}, folder, options);
        },
        {changes, jobs, resume, overwrite}, functions);
  });
  module.def(
      "score", [](const std::string& dataset, const std::string& folder, const Changes& changes,
                  Number jobs, bool resume, bool overwrite, const Functions& functions) {
        return interruptible(
            [&](const api::StudyOptions& options) { return api::score(dataset, folder, options); },
            {changes, jobs, resume, overwrite}, functions);
      });
  add_dataset(module);
  module.def("names_results", [](const std::string& path) { return names_results(path); });
  module.def("plot_records", plot);
  module.def(
      "plot_results",
      [](const std::string& results, const std::string& output, const PrintFlags& flags) {
        plot_results(results, output, PrintSettings(flags));
      },
      Released());
  module.def("table", [](const std::string& results, const Text& output, const PrintFlags& flags) {
    return text_of(
        released([&] { return tabulate_results(results, output, PrintSettings(flags)); }));
  });
}

}  // namespace bewley::python
