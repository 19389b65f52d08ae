#include <memory>

#include "app/python/extension/request.hpp"
#include "app/run/read_start.hpp"
#include "app/run/stepper.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy::python {
namespace {

using FlatArray = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// A Stepper for Python. Rank 0 alone is sure to have a result, so the others return None.
class HostedRun {
 public:
  explicit HostedRun(Request request) : request_(std::move(request)), options_(request_.options()) {
    options_.keep_course = true;
  }
  HostedRun(const HostedRun&) = delete;
  HostedRun& operator=(const HostedRun&) = delete;
  ~HostedRun() { close(); }

  void begin(nb::handle listener) {
    relay_.run(listener, request_.shared, [&](const Communicator& ranks) { start_on(ranks); });
  }

  /// In one call, so that a run that is stopped in its trials still writes its files.
  nb::object run(nb::handle listener) {
    return conclude(listener, [&](const Communicator& ranks) { start_on(ranks); });
  }

  nb::object finish(nb::handle listener, bool stop) {
    if (stop) relay_.request_stop();
    return conclude(listener, [](const Communicator&) {});
  }

  void advance(nb::handle listener, std::int64_t steps) {
    relay_.run(listener, request_.shared, [&](const Communicator&) { stepper_->advance(steps); });
  }

  [[nodiscard]] nb::tuple state() const {
    return nb::make_tuple(stepper_->steps(), stepper_->time(), stepper_->finished());
  }
  [[nodiscard]] nb::tuple geometry() const {
    const Case& planned = stepper_->planned();
    return nb::make_tuple(planned.reduced_units, planned.dimensions(), planned.axisymmetric);
  }

  bool failed() { return !ask(&Stepper::failure).empty(); }

  nb::object fields() {
    const Fields now = ask(&Stepper::fields);
    return first() ? nb::object(fields_data(now)) : nb::none();
  }

  nb::object get_f() {
    std::vector<double> f = ask(&Stepper::get_f);
    return first() ? array_of(std::move(f)) : nb::none();
  }

  void set_f(const FlatArray& f) {
    without_gil(request_.shared, [&](const Communicator&) {
      stepper_->set_f({f.data(), f.size()});
    });
  }

  nb::object phase_points() {
    PhasePoints points = ask(&Stepper::phase_points);
    if (!first()) return nb::none();
    nb::list positions, velocities, species;
    for (std::vector<double>& own : points.positions) positions.append(array_of(std::move(own)));
    for (std::vector<double>& own : points.velocities) velocities.append(array_of(std::move(own)));
    for (const std::string& name : points.species) species.append(text_of(name));
    nb::dict data;
    data["positions"] = positions;
    data["volumes"] = array_of(std::move(points.volumes));
    data["species"] = species;
    data["velocities"] = velocities;
    data["weights"] = array_of(std::move(points.weights));
    data["symmetries"] = nb::cast(points.symmetries);
    return data;
  }

  void close() {
    if (!stepper_) return;
    const nb::gil_scoped_release released;
    with_thread_pool([&] { stepper_.reset(); });
  }

 private:
  [[nodiscard]] bool first() const { return options_.ranks.rank() == 0; }

  void start_on(const Communicator& ranks) {
    Case problem = request_.read();
    options_.ranks = ranks;
    relay_.connect(options_, problem.solve.steady);
    stepper_ = std::make_unique<Stepper>(std::move(problem), options_, real_numerics());
    stepper_->begin();
  }

  nb::object conclude(nb::handle listener, const std::function<void(const Communicator&)>& before) {
    RunResult result;
    relay_.run(listener, request_.shared, [&](const Communicator& ranks) {
      before(ranks);
      result = stepper_->finish();
    });
    return first() ? nb::object(result_data(std::move(result))) : nb::none();
  }

  template <class Value>
  Value ask(Value (Stepper::*question)()) {
    Value answer;
    without_gil(request_.shared, [&](const Communicator&) { answer = (*stepper_.*question)(); });
    return answer;
  }

  Request request_;
  RunOptions options_;
  Relay relay_;
  std::unique_ptr<Stepper> stepper_;
};

nb::str planned_case_of(const Request& request) {
  std::string yaml;
  without_gil(
      false, [&](const Communicator&) { yaml = to_yaml(pinned_case(with_start(request.read()))); });
  return text_of(yaml);
}

}  // namespace

void bind_runs(nb::module_& module) {
  nb::class_<Request>(module, "Request")
      .def(nb::init<>())
      .def_rw("file", &Request::file)
      .def_rw("text", &Request::text)
      .def_rw("overrides", &Request::overrides)
      .def_rw("folder", &Request::folder)
      .def_rw("resume", &Request::resume)
      .def_rw("overwrite", &Request::overwrite)
      .def_rw("shared", &Request::shared);
  nb::class_<HostedRun>(module, "Run")
      .def(nb::init<Request>())
      .def("run", &HostedRun::run)
      .def("begin", &HostedRun::begin)
      .def("advance", &HostedRun::advance)
      .def("finish", &HostedRun::finish)
      .def("state", &HostedRun::state)
      .def("geometry", &HostedRun::geometry)
      .def("failed", &HostedRun::failed)
      .def("fields", &HostedRun::fields)
      .def("phase_points", &HostedRun::phase_points)
      .def("get_f", &HostedRun::get_f)
      .def("set_f", &HostedRun::set_f)
      .def("close", &HostedRun::close);
  module.def("plan", planned_case_of);
}

}  // namespace rarefy::python
