#pragma once

#include "app/run/run.hpp"
#include "setup/case/case.hpp"

namespace rarefy::cli {

/// Solves a case as every command should: on all ranks, with progress unless `quiet`, and with its
/// warnings printed. SIGINT and SIGTERM write a checkpoint and stop it; SIGUSR1 writes one and goes
/// on. The options' ranks, callbacks and flags are filled in here.
RunResult run_watched(const Case& given, RunOptions options, bool quiet);

}  // namespace rarefy::cli
