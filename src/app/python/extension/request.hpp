#pragma once

#include <atomic>
#include <exception>

#include "app/cli/progress.hpp"
#include "app/python/extension/bindings.hpp"

namespace rarefy::python {

/// A case, and the options that runs and studies share.
struct Request {
  std::optional<std::filesystem::path> file;
  std::string text;  ///< of the case, if there is no file
  std::vector<std::string> overrides;
  std::optional<std::filesystem::path> folder;
  bool resume = false, overwrite = false, shared = true;

  [[nodiscard]] Case read(const std::vector<std::string>& further = {}) const;
  [[nodiscard]] RunOptions options() const;
};

/// Passes a run's progress, notices and warnings to a Python listener. An exception there, such as
/// that of Ctrl-C, stops the run as a signal stops the command, and is thrown once it has.
class Relay {
 public:
  /// Sets the options' callbacks and stop flag.
  void connect(RunOptions& options, bool steady);
  void notice(const std::string& line) { say("notice", line); }
  void request_stop() { stop_ = true; }

  /// Calls work(ranks) without the GIL, for this listener.
  void run(nb::handle listener, bool shared, const std::function<void(const Communicator&)>& work);

 private:
  void say(const char* method, const std::string& line);
  void show(const SolverProgress& progress);
  void call(const std::function<void()>& python);

  nb::handle listener_;
  bool every_step_ = false, steady_ = false;
  cli::ProgressMeter meter_{false, true};
  std::atomic<bool> stop_ = false;
  std::exception_ptr raised_;
};

}  // namespace rarefy::python
