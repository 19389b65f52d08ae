#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <string_view>
#include <vector>

#include "app/api/on_ranks.hpp"
#include "app/run/run.hpp"

// rarefy._core hands plain arrays, texts and dicts to the package, which gives them their form.
// ../rarefy/_core.pyi describes each call.

namespace rarefy::python {

namespace nb = nanobind;

void bind_results(nb::module_& module);
void bind_runs(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_collisions(nb::module_& module);

/// Users' files and paths may hold bytes that are not UTF-8.
nb::str text_of(std::string_view text);

/// NumPy takes the storage over.
nb::object array_of(std::vector<double> values);

nb::dict fields_data(const Fields& fields);
/// It keeps the result too, so that its files can be made if a comparison asks for them.
nb::dict result_data(RunResult result);

/// on_ranks(), while other Python threads go on.
template <class Work>
void without_gil(bool shared, const Work& work) {
  const nb::gil_scoped_release released;
  on_ranks(shared, work);
}

}  // namespace rarefy::python
