#pragma once

#include <string>

#include "app/cli/program.hpp"

namespace rarefy::promises {

inline const std::string mpi_launcher = RAREFY_LAUNCHER;  ///< empty in a build without MPI

/// The start of a line of shell that solves a case.
inline std::string run_on(int ranks, int threads = 1) {
  const std::string run = "rarefy run --threads " + std::to_string(threads) + " ";
  if (ranks == 1) return run;
  return cli::shell_word(RAREFY_SOURCE_DIR "/tests/support/on-ranks") + " " +
         cli::shell_word(mpi_launcher) + " " + std::to_string(ranks) + " " + run;
}

}  // namespace rarefy::promises
