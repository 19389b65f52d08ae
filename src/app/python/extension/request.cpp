#include "app/python/extension/request.hpp"

#include <chrono>
#include <utility>

#include "base/core/errors.hpp"
#include "base/parallel/reduce.hpp"
#include "setup/case/read.hpp"

namespace rarefy::python {

Case Request::read(const std::vector<std::string>& further) const {
  std::vector<std::string> all = overrides;
  all.insert(all.end(), further.begin(), further.end());
  return file ? read_case(*file, all) : parse_case(text, "case", all);
}

RunOptions Request::options() const {
  return {
      .folder = folder, .case_file = file.value_or(""), .resume = resume, .overwrite = overwrite};
}

void Relay::connect(RunOptions& options, bool steady) {
  steady_ = steady;
  meter_ = {steady, /*terminal=*/true};
  options.stop_requested = &stop_;
  options.progress = [this](const SolverProgress& progress) { show(progress); };
  options.notice = [this](const std::string& line) { notice(line); };
  options.warning = [this](const std::string& line) { say("warning", line); };
}

void Relay::run(nb::handle listener, bool shared,
                const std::function<void(const Communicator&)>& work) {
  listener_ = listener;
  every_step_ = nb::cast<bool>(listener.attr("every_step"));
  meter_ = {steady_, /*terminal=*/true};
  raised_ = nullptr;
  bool raised = false;
  try {
    without_gil(shared, [&](const Communicator& ranks) {
      work(ranks);
      raised = raised_ != nullptr;
      take_largest(ranks, raised);
    });
  } catch (...) {
    stop_ = false;
    if (!raised_) throw;
  }
  stop_ = false;
  if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
  if (raised) throw RunError("the run was stopped by an exception on rank 0");
}

void Relay::say(const char* method, const std::string& line) {
  call([&] { listener_.attr(method)(text_of(line)); });
}

/// The meter's ten lines a second are often enough to notice Ctrl-C. Waiting for the GIL at every
/// step would slow a run beside a busy Python thread.
void Relay::show(const SolverProgress& progress) {
  const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
  const std::optional<std::string> line = meter_.line(progress, now.count());
  if (every_step_ && !progress.checking) {
    call([&] {
      listener_.attr("step")(progress.steps, progress.time, progress.fraction,
                             progress.error_estimate);
    });
  }
  if (line) call([&] { listener_.attr("show")(progress.fraction, *line); });
}

void Relay::call(const std::function<void()>& python) {
  if (raised_) return;
  call_host([&] {
    const nb::gil_scoped_acquire held;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      python();
    } catch (const nb::python_error&) {
      raised_ = std::current_exception();
      stop_ = true;
    }
  });
}

}  // namespace rarefy::python
