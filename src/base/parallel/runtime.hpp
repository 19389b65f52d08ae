#pragma once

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

/// The threads of this rank. Needs a Runtime.
int thread_count();

/// Such as "Kokkos 3.4.1 (OpenMP)". Needs no Runtime.
std::string backend_text();
/// Such as "Open MPI v4.1.4", or "" in a build without MPI. Needs no Runtime.
std::string mpi_text();

/// Collective. The bytes that these ranks may still take in all, within any cgroup's limit.
double memory_available(const Communicator& ranks = {});

/// The last meeting of all ranks, whatever each was doing. False if some are still missing after
/// `seconds`, and then the only way on is abort_all_ranks. The wait takes no processor time.
bool all_ranks_arrive(double seconds);

/// Ends every rank at once, for an error that the others cannot learn of.
[[noreturn]] void abort_all_ranks(int status);

}  // namespace rarefy
