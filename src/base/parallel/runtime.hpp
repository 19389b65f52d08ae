#pragma once

#include <climits>
#include <string>

#include "base/parallel/communicator.hpp"

namespace rarefy {

inline constexpr int max_threads = 4096;

/// Starts MPI (under a launcher only) and Kokkos, and stops them. A process has one, which outlives
/// every View and Communicator. What the calling program has started itself is left alone.
class Runtime {
 public:
  /// With `threads` = 0: KOKKOS_NUM_THREADS, else OMP_NUM_THREADS, else this rank's fair share of
  /// the cores that it may use.
  explicit Runtime(int threads = 0);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

 private:
  bool owns_mpi_ = false;
  bool owns_kokkos_ = false;
};

/// KOKKOS_NUM_THREADS, else OMP_NUM_THREADS, else 0. Throws InputError if it is not a count.
int threads_in_environment();

/// The threads of this rank. Needs a Runtime.
int thread_count();

/// Such as "Kokkos 3.4.1 (OpenMP)". Needs no Runtime.
std::string backend_text();
/// Such as "Open MPI v4.1.4", or "" in a build without MPI. Needs no Runtime.
std::string mpi_text();

/// Collective. The bytes that each of the first `working` ranks may still take, within any
/// cgroup's limit.
double memory_available(const Communicator& ranks = {}, int working = INT_MAX);

}  // namespace rarefy
