#include "rarefy/collisions.hpp"

#include "app/python/extension/bindings.hpp"

namespace rarefy::python {
namespace {

template <class Number>
using CallersArray = nb::ndarray<Number, nb::c_contig, nb::device::cpu>;

void evaluate_in_place(Collisions& collisions, const CallersArray<const double>& f,
                       const CallersArray<const double>& g, const CallersArray<double>& q) {
  const nb::gil_scoped_release released;
  collisions.evaluate({f.data(), f.size()}, {g.data(), g.size()}, {q.data(), q.size()});
}

}  // namespace

void bind_collisions(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<CollisionGrid>(module, "CollisionGrid")
      .def(nb::init<double, int, int, int, int, bool>());
  nb::class_<Collisions>(module, "Collisions")
      .def_static("of_gas", &Collisions::of_gas, released)
      .def_static("of_kernel", &Collisions::of_kernel, released)
      .def("points", [](const Collisions& collisions) { return array_of(collisions.points()); })
      .def("evaluate", evaluate_in_place, nb::arg("f").noconvert(), nb::arg("g").noconvert(),
           nb::arg("q").noconvert());
}

}  // namespace rarefy::python
