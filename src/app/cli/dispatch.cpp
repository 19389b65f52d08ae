#include "app/cli/dispatch.hpp"

#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <exception>
#include <new>
#include <optional>
#include <thread>

#include "app/cli/console.hpp"
#include "app/cli/parse.hpp"
#include "base/core/errors.hpp"
#include "base/parallel/launcher.hpp"
#include "base/parallel/runtime.hpp"

namespace rarefy::cli {
namespace {

struct Outcome {
  Status status = Status::success;
  std::string error;  ///< set if an exception ended the work
};

template <class Work>
Outcome attempt(Work work) {
  try {
    return {work(), ""};
  } catch (const InputError& error) {
    return {Status::bad_input, error.what()};
  } catch (const std::bad_alloc&) {
    return {Status::failure, "out of memory; `rarefy check` tells what a case needs"};
  } catch (const std::exception& error) {
    return {Status::failure, error.what()};
  }
}

Status serve(const Request& request, const Communicator& world) {
  if (!request.command) {
    print(request.text);
    return Status::success;
  }
  const bool takes_part = request.command->uses_all_ranks() || world.rank() == 0;
  return takes_part ? request.command->execute() : Status::success;
}

/// Every rank ends with the same status, and the first says why.
Outcome serve_on_ranks(const Request& request, const std::exception_ptr& refusal,
                       const Communicator& world) {
  if (world.rank() != 0) mute();
  Outcome outcome = attempt([&] {
    double status = 0;
    const auto work = [&] {
      if (refusal) std::rethrow_exception(refusal);
      status = static_cast<double>(serve(request, world));
    };
    // What fails here on some ranks only, such as reading the case, is the fault of their nodes.
    world.together(work, world.rank() == 0 ? "" : fmt::format("rank {}: ", world.rank()));
    world.max({&status, 1});
    return static_cast<Status>(status);
  });
  if (world.rank() == 0 && !outcome.error.empty()) print_error(outcome.error);
  // A launcher kills the other ranks as soon as one exits with an error.
  world.together([] {});
  return outcome;
}

/// For ranks that cannot reach each other: the first speaks, and the rest give it time to.
void report_failed_start(const Outcome& outcome) {
  const Launch launch = Launch::from_environment();
  if (launch.size && launch.rank.value_or(0) > 0) {
    std::this_thread::sleep_for(std::chrono::seconds(1));
  } else {
    print_error(outcome.error);
  }
}

}  // namespace

int dispatch(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file past `ulimit -f` is then an error with a message

  // Even the help and a refusal need MPI, to be printed once.
  Request request;
  int threads = 1;
  std::exception_ptr refusal;
  try {
    request = parse_command_line(argc, argv);
    if (request.command) {
      const std::optional<int> asked = request.command->threads();
      threads = asked ? *asked : threads_in_environment();
    }
  } catch (const std::exception&) {
    refusal = std::current_exception();
  }

  std::optional<Runtime> runtime;
  Communicator world;
  const Outcome start = attempt([&] {
    runtime.emplace(threads);
    world = Communicator::world();
    return Status::success;
  });
  if (start.status != Status::success) {
    report_failed_start(start);
    return static_cast<int>(start.status);
  }
  return static_cast<int>(serve_on_ranks(request, refusal, world).status);
}

}  // namespace rarefy::cli
