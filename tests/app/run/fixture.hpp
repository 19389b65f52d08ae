#pragma once

#include <gmock/gmock.h>

#include "app/run/fake_solver.hpp"
#include "base/core/errors.hpp"
#include "io/output/scratch_folder.hpp"

namespace rarefy {

/// Runs the fake solver into `out`.
class FakeRun : public testing::Test {
 protected:
  FakeRun() {
    options.folder = out;
    options.notice = [this](const std::string& line) { notices += line + '\n'; };
    options.stop_requested = &stop;
    options.checkpoint_requested = &checkpoint;
  }

  RunResult run(const Case& problem = fake_case(), const Numerics& numerics = fake_numerics()) {
    return drive(problem, options, numerics);
  }

  RunResult stop_at(int step, const Case& problem = fake_case()) {
    options.progress = [&](const SolverProgress& progress) { stop = progress.steps == step; };
    RunResult result = run(problem);
    options.progress = nullptr;
    stop = false;
    return result;
  }

  /// The message with which a run is refused. It must leave the results as they were.
  std::string refusal(const Case& problem = fake_case()) {
    const auto before = results_in(out);
    std::string message = thrown_by<InputError>([&] { run(problem); });
    EXPECT_EQ(results_in(out), before);
    return message;
  }

  /// What a run leaves in a folder of its own.
  static std::map<std::string, std::string> uninterrupted(const Case& problem = fake_case()) {
    const ScratchFolder elsewhere;
    RunOptions plain;
    plain.folder = elsewhere.path();
    drive(problem, plain, fake_numerics());
    return results_in(elsewhere.path());
  }

  ScratchFolder scratch;
  std::filesystem::path out = scratch / "out";
  RunOptions options;
  std::string notices;
  std::atomic<bool> stop = false;
  std::atomic<bool> checkpoint = false;
};

}  // namespace rarefy
