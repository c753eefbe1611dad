// What the parts of bewley._core share.
//
// Arrays pass through Python's buffer protocol. pybind11's own arrays depend on NumPy's inner
// layout, and before pybind11 2.12 they are silently wrong under NumPy 2.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace bewley::python {

namespace py = pybind11;

using Array = py::buffer;
using Text = std::optional<std::string>;
using Number = std::optional<std::size_t>;
using Changes = std::vector<std::string>;
using Released = py::call_guard<py::gil_scoped_release>;

/// A message may quote bytes of a file that are not UTF-8.
[[nodiscard]] py::str text_of(const std::string& bytes);
/// Refuses all but one contiguous row of float64.
[[nodiscard]] std::vector<double> copy(const Array& array);
/// A NumPy array that owns these values.
[[nodiscard]] py::object array_of(std::vector<double> values);

/// Lets other Python threads run during `work`, which must not touch a Python object.
template <class Work>
auto released(const Work& work) {
  const py::gil_scoped_release release;
  return work();
}

void add_signals(py::module_& module);
void add_studies(py::module_& module);

}  // namespace bewley::python
