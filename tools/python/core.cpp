// bewley._core binds the library directly. The Python package around it adds the Python interface.
// Arrays pass through Python's buffer protocol. pybind11's own arrays depend on NumPy's inner
// layout, and before pybind11 2.12 they are silently wrong under NumPy 2.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <future>

#include "tools/library/bewley/bewley.hpp"

namespace {

namespace py = pybind11;
namespace api = bewley::api;

using Array = py::buffer;
using Text = std::optional<std::string>;
using Number = std::optional<std::size_t>;
using Changes = std::vector<std::string>;
using Released = py::call_guard<py::gil_scoped_release>;

// A message may quote bytes of a file that are not UTF-8.
py::str text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

// One of a record's arrays. It keeps the record alive for as long as NumPy looks at it.
struct Samples {
  api::Record owner;
  const std::vector<double>* values;
};

// The array shares the record's memory, so it is read-only.
py::object view(const api::Record& owner, const std::vector<double>& values) {
  return py::module_::import("numpy").attr("asarray")(Samples{owner, &values});
}

std::vector<double> copy(const Array& array) {
  const py::buffer_info given = array.request();
  if (given.ndim != 1 || given.format != py::format_descriptor<double>::format() ||
      (given.size > 1 && given.strides[0] != given.itemsize)) {
    throw api::Error("samples must be one contiguous row of float64");
  }
  const auto* const first = static_cast<const double*>(given.ptr);
  return {first, first + given.size};
}

api::Record make_record(const std::string& name, const Array& time,
                        const std::vector<std::tuple<std::string, std::string, Array>>& given) {
  std::vector<api::Channel> channels;
  channels.reserve(given.size());
  for (const auto& [channel, unit, values] : given)
    channels.push_back({channel, unit, copy(values)});
  return {name, copy(time), std::move(channels)};
}

void add_record(py::module_& module) {
  py::class_<Samples>(module, "_Samples", py::buffer_protocol())
      .def_buffer([](const Samples& samples) {
        return py::buffer_info(samples.values->data(), std::ssize(*samples.values));
      });
  py::class_<api::Record>(module, "Record")
      .def(py::init(&make_record))
      .def("name", [](const api::Record& record) { return text_of(record.name()); })
      .def("start", &api::Record::start)
      .def("channels", &api::Record::channels)
      .def("unit", &api::Record::unit)
      .def("to_primary", &api::Record::to_primary)
      .def("notes",
           [](const api::Record& record) {
             py::list notes;
             for (const std::string& note : record.notes()) notes.append(text_of(note));
             return notes;
           })
      .def("time", [](const api::Record& record) { return view(record, record.time()); })
      .def("values", [](const api::Record& record, const std::string& channel) {
        return view(record, record.values(channel));
      });
}

// The study runs on its own thread, so that the calling thread can see Ctrl-C.
py::tuple study(const std::string& path, const Text& text, const std::string& folder,
                const Changes& changes, Number jobs, bool resume, bool overwrite) {
  std::atomic<bool> is_stopped{false};
  const auto progress = [&is_stopped](std::size_t, std::size_t) {
    if (is_stopped) throw api::Error("stopped");
  };
  std::future<api::StudySummary> work = std::async(std::launch::async, [&] {
    return api::study({path, text}, folder, {changes, jobs, resume, overwrite, progress});
  });
  for (bool is_over = false; !is_over;) {
    {
      const py::gil_scoped_release released;
      is_over = work.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    }
    if (!is_stopped && PyErr_CheckSignals() != 0) is_stopped = true;
  }
  if (is_stopped) throw py::error_already_set();
  const api::StudySummary summary = work.get();
  return py::make_tuple(text_of(summary.text), text_of(summary.notes));
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-*): pybind11 fixes the signature.
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const api::Error& error) {
    PyErr_SetObject(py::module_::import("bewley").attr("InputError").ptr(),
                    text_of(error.what()).ptr());
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate);
  add_record(module);
  module.def("version", api::version);
  module.def(
      "simulate",
      [](const std::string& path, const Text& text, const Changes& changes, Number number,
         const Text& output) {
        return api::simulate({path, text}, {changes, number, output});
      },
      Released());
  module.def(
      "read",
      [](const std::string& address, Number number, const std::string& encoding, bool partial,
         const Text& vt_ratio, const Text& ct_ratio, const Text& time_column, const Text& rate,
         const Text& units) {
        return api::read(address,
                         {number, encoding, partial, vt_ratio, ct_ratio, time_column, rate, units});
      },
      Released());
  module.def("locate", [](const api::Record& local, const std::string& path, const Text& text,
                          std::optional<api::Record> remote, std::vector<api::Record> oscillography,
                          std::map<std::string, std::string> settings, bool from_far_end,
                          Number number) {
    const api::Location found = [&] {
      const py::gil_scoped_release released;
      return api::locate(
          local, {path, text},
          {std::move(remote), std::move(oscillography), std::move(settings), from_far_end, number});
    }();
    return py::make_tuple(found.json, text_of(found.text));
  });
  module.def("study", study);
}
