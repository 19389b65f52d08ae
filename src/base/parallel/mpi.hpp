#pragma once

#include <string>

// The life of MPI itself.

namespace rarefy::mpi {

/// Starts MPI if a launcher made several ranks and nobody has started it yet; says whether it did.
bool start();
void stop();
/// True between anybody's start and stop.
bool running();
/// Why the ranks that the launcher made cannot reach each other, or "" if they can.
std::string launch_problem();
/// The library's name and version, or "" in a build without MPI.
std::string version();

}  // namespace rarefy::mpi
