#pragma once

#include <string>

namespace rarefy {

/// Starts the library's threads, and MPI if a launcher made several ranks and the program has not
/// started it. Whatever needs them calls this itself; call it first only to choose `threads`.
/// 0 means KOKKOS_NUM_THREADS, else OMP_NUM_THREADS, else the cores that the process may use.
/// Returns the number in use. Throws InputError if asked for another number once started.
int start(int threads = 0);

/// Such as "0.1.0".
std::string version();

}  // namespace rarefy
