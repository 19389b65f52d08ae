#pragma once

#include <string>

// The life of MPI itself. Runtime is its only user.

namespace rarefy::mpi {

/// Starts MPI if a launcher made several ranks and nobody has started it yet; says whether it did.
bool start();
void stop();
/// True between anybody's start and stop.
bool running();
/// A barrier with a time limit, apart from all other traffic. Only after start() has started MPI.
bool all_arrive(double seconds);
/// Ends every rank, if there are others.
void abort(int status);
/// The library's name and version, or "" in a build without MPI.
std::string version();

}  // namespace rarefy::mpi
