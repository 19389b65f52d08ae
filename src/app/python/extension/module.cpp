#include "app/cli/dispatch.hpp"
#include "app/python/extension/bindings.hpp"
#include "base/core/errors.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace rarefy::python {
namespace {

void set_error(const char* kind, const std::exception& error) {
  const nb::object type = nb::module_::import_("rarefy._errors").attr(kind);
  PyErr_SetObject(type.ptr(), text_of(error.what()).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_error("InputError", error);
  } catch (const RunError& error) {
    set_error("RunError", error);
  }
}

int run_command(const std::vector<nb::bytes>& arguments) {
  std::vector<const char*> words;
  words.reserve(arguments.size());
  for (const nb::bytes& argument : arguments) words.push_back(argument.c_str());
  return cli::dispatch(static_cast<int>(words.size()), words.data());
}

std::pair<int, int> rank_and_count(bool shared) {
  std::pair<int, int> place;
  without_gil(shared, [&](const Communicator& ranks) { place = {ranks.rank(), ranks.size()}; });
  return place;
}

nb::bytes broadcast(const nb::bytes& given) {
  std::string bytes(given.c_str(), given.size());
  without_gil(true, [&](const Communicator& ranks) { bytes = ranks.first_text(bytes); });
  return nb::bytes(bytes.data(), bytes.size());
}

/// A forked child would wait for ever for OpenMP's threads, which it does not inherit.
void end_idle_threads() {
#ifdef _OPENMP
  omp_pause_resource_all(omp_pause_soft);
#endif
}

}  // namespace

nb::str text_of(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::object array_of(std::vector<double> values) {
  auto* const kept = new std::vector<double>(std::move(values));
  const nb::capsule owner(
      kept, [](void* data) noexcept { delete static_cast<std::vector<double>*>(data); });
  return nb::cast(nb::ndarray<nb::numpy, double>(kept->data(), {kept->size()}, owner));
}

}  // namespace rarefy::python

NB_MODULE(_core, module) {
  using namespace rarefy::python;
  nb::set_leak_warnings(false);  // a result that lives until the exit is no leak
  nb::register_exception_translator(translate);
  module.def("main", run_command);
  module.def("version", rarefy::version);
  module.def("start", rarefy::start, nb::call_guard<nb::gil_scoped_release>());
  module.def("rank_and_count", rank_and_count);
  module.def("broadcast", broadcast);
  module.def("end_idle_threads", end_idle_threads);
  bind_results(module);
  bind_runs(module);
  bind_studies(module);
  bind_collisions(module);
}
