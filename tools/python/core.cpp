// bewley._core binds the library. The Python package around it adds the Python interface.
#include <pybind11/complex.h>

#include "records/base/error.hpp"
#include "tools/library/bewley/bewley.hpp"
#include "tools/python/binding.hpp"

namespace bewley::python {
namespace {

// One of a record's arrays. It keeps the record alive for as long as NumPy looks at it.
struct Samples {
  api::Record owner;
  const std::vector<double>* values;
};

struct Values {
  std::vector<double> values;
};

// The array shares the record's memory, so it is read-only.
py::object view(const api::Record& owner, const std::vector<double>& values) {
  return py::module_::import("numpy").attr("asarray")(Samples{owner, &values});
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
  py::class_<Values>(module, "_Values", py::buffer_protocol()).def_buffer([](Values& own) {
    return py::buffer_info(own.values.data(), std::ssize(own.values));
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
      .def("phasors",
           [](const api::Record& record) {
             py::dict all;
             for (const auto& [name, phasors] : record.phasors())
               all[text_of(name)] = py::make_tuple(phasors.before, phasors.during);
             return all;
           })
      .def("statuses",
           [](const api::Record& record) {
             py::dict all;
             for (const auto& [name, values] : record.statuses())
               all[text_of(name)] = py::bytes(std::string(values.begin(), values.end()));
             return all;
           })
      .def("time", [](const api::Record& record) { return view(record, record.time()); })
      .def("values", [](const api::Record& record, const std::string& channel) {
        return view(record, record.values(channel));
      });
}

void add_line(py::module_& module) {
  const auto constants = [](const api::LineConstants& of) {
    return std::tuple(of.resistance, of.inductance, of.capacitance);
  };
  const auto impedances = [](const api::SourceImpedances& of) {
    return std::tuple(of.positive, of.zero);
  };
  py::class_<api::Line>(module, "Line")
      .def(py::init([](const std::string& path, const Text& text, Number number) {
        return released([&] { return api::read_line({path, text}, number); });
      }))
      .def("length", &api::Line::length)
      .def("frequency", &api::Line::frequency)
      .def("wave_speed", &api::Line::wave_speed)
      .def("positive", [=](const api::Line& line) { return constants(line.positive()); })
      .def("zero", [=](const api::Line& line) { return constants(line.zero()); })
      .def("local_source", [=](const api::Line& line) { return impedances(line.local_source()); })
      .def("remote_source", [=](const api::Line& line) { return impedances(line.remote_source()); })
      .def("sections", &api::Line::sections);
}

// Without a `line` that has been read, the path and the text give it.
py::tuple locate(const api::Record& local, const std::optional<api::Line>& line,
                 const std::string& path, const Text& text, std::optional<api::Record> remote,
                 std::vector<api::Record> others, std::vector<api::Record> oscillography,
                 std::map<std::string, std::string> settings, bool from_far_end, Number number) {
  const api::LocateOptions options{
      std::move(remote), std::move(oscillography), std::move(settings), from_far_end, number,
      std::move(others)};
  const api::Location found = released([&] {
    return line ? line->locate(local, options) : api::locate(local, {path, text}, options);
  });
  return py::make_tuple(found.json, text_of(found.text));
}

void raise_input_error(const std::exception& error) {
  PyErr_SetObject(py::module_::import("bewley").attr("InputError").ptr(),
                  text_of(error.what()).ptr());
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-*): pybind11 fixes the signature.
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const api::Error& error) {
    raise_input_error(error);
  } catch (const InputError& error) {
    raise_input_error(error);
  }
}

void add_functions(py::module_& module) {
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
  module.def("locate", locate);
}

}  // namespace

py::str text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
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

py::object array_of(std::vector<double> values) {
  values.reserve(1);  // A buffer needs an address even if it is empty.
  return py::module_::import("numpy").attr("asarray")(Values{std::move(values)});
}

}  // namespace bewley::python

PYBIND11_MODULE(_core, module) {
  namespace python = bewley::python;
  pybind11::register_local_exception_translator(python::translate);
  python::add_record(module);
  python::add_line(module);
  python::add_functions(module);
  python::add_signals(module);
  python::add_studies(module);
}
