#include "app/cli/run_watched.hpp"

#include <atomic>
#include <chrono>
#include <csignal>
#include <ctime>

#include "app/cli/console.hpp"
#include "app/cli/progress.hpp"
#include "app/run/read_start.hpp"

namespace rarefy::cli {
namespace {

std::atomic<bool> stop_flag = false;
std::atomic<bool> checkpoint_flag = false;
std::atomic<std::time_t> first_stop_time = 0;

void on_signal(int number) {
  if (number == SIGUSR1) {
    checkpoint_flag = true;
    return;
  }
  const std::time_t now = std::time(nullptr);
  if (!stop_flag.exchange(true)) first_stop_time = now;
  // A later Ctrl-C does not wait for the step to end. One at once may be the first again, since
  // `timeout` and some launchers signal both the process and its group.
  if (number == SIGINT && now > first_stop_time + 1) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);  // the run outlives whatever reads its progress
}

double clock_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

RunResult run_watched(const Case& given, RunOptions options, bool quiet) {
  const Case problem = with_start(given, options.resume);
  catch_signals();
  options.ranks = Communicator::world();
  options.stop_requested = &stop_flag;
  options.checkpoint_requested = &checkpoint_flag;

  const bool terminal = on_terminal();
  ProgressMeter meter(problem.solve.steady, terminal);
  if (!quiet) {
    options.notice = print_note;
    options.progress = [&](const SolverProgress& progress) {
      if (const auto line = meter.line(progress, clock_seconds())) {
        terminal ? show_status(*line) : print_note(*line);
      }
    };
  }

  options.warning = print_warning;
  return run_case(problem, options);
}

}  // namespace rarefy::cli
