#include "app/cli/dispatch.hpp"

#include <chrono>
#include <cmath>
#include <csignal>
#include <limits>
#include <new>
#include <optional>
#include <thread>

#include "app/cli/console.hpp"
#include "app/cli/parse.hpp"
#include "base/core/errors.hpp"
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

/// A rank that has thrown cannot know whether the others have too, or are waiting for it in the
/// middle of a step. It waits a while for them, and then ends them.
void meet_or_abort(const Outcome& outcome, const Communicator& world) {
  constexpr double patience = 3;
  if (all_ranks_arrive(outcome.error.empty() ? std::numeric_limits<double>::infinity()
                                             : patience)) {
    return;
  }
  // Of several that failed, the lowest speaks first and ends the rest before they do.
  std::this_thread::sleep_for(std::chrono::duration<double>(std::log2(1 + world.rank())));
  print_error("rank " + std::to_string(world.rank()) + ": " + outcome.error);
  abort_all_ranks(static_cast<int>(outcome.status));
}

int conclude(const Outcome& outcome, const Communicator& world) {
  meet_or_abort(outcome, world);
  const std::string error = world.first_text(outcome.error);
  if (world.rank() == 0 && !error.empty()) print_error(error);
  auto status = static_cast<double>(outcome.status);
  world.max({&status, 1});
  return static_cast<int>(status);
}

}  // namespace

int dispatch(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file past `ulimit -f` is then an error with a message

  Request request;
  Outcome outcome = attempt([&] {
    request = parse_command_line(argc, argv);
    return Status::success;
  });

  // Even the help needs MPI, to be printed once.
  std::optional<Runtime> runtime;
  const Outcome start = attempt([&] {
    runtime.emplace(request.command ? request.command->threads().value_or(0) : 1);
    return Status::success;
  });
  if (!runtime) {
    print_error(start.error);
    return static_cast<int>(start.status);
  }

  const Communicator world = Communicator::world();
  if (world.rank() != 0) mute();
  if (outcome.status == Status::success) outcome = attempt([&] { return serve(request, world); });
  return conclude(outcome, world);
}

}  // namespace rarefy::cli
