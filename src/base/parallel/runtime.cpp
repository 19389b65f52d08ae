#include "base/parallel/runtime.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <thread>
#include <vector>

#include "base/core/errors.hpp"
#include "base/parallel/limits.hpp"
#include "base/parallel/mpi.hpp"
#include "base/parallel/space.hpp"
#include "base/parallel/threads.hpp"

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace rarefy {
namespace {

/// Sets a variable for a scope. The environment is the one way to configure every Kokkos version.
class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::string& value) : name_(name) {
    if (const char* old = std::getenv(name)) old_ = old;
    setenv(name, value.c_str(), /*replace=*/1);
  }
  ~ScopedVariable() { old_ ? setenv(name_, old_->c_str(), /*replace=*/1) : unsetenv(name_); }
  ScopedVariable(const ScopedVariable&) = delete;
  ScopedVariable& operator=(const ScopedVariable&) = delete;

 private:
  const char* name_;
  std::optional<std::string> old_;
};

/// 1 for each core of the node that this process may run on, and 0 for the others.
std::vector<double> allowed_cores() {
  std::vector<double> allowed(max_threads, 0);
#ifdef KOKKOS_ENABLE_OPENMP
  // With OMP_PROC_BIND, this thread is pinned already, and only OpenMP remembers the rest.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cores(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data());
    for (const int core : cores) allowed[core % max_threads] = 1;
  }
#endif
#ifdef __linux__
  cpu_set_t set;
  if (sched_getaffinity(0, sizeof(set), &set) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &set)) allowed[core] = 1;
    }
    return allowed;
  }
#endif
  std::fill_n(allowed.begin(), std::min<int>(std::thread::hardware_concurrency(), max_threads), 1);
  return allowed;
}

/// Collective. A core that n ranks may run on counts as 1/n for each of them.
int fair_share_of_cores(const Communicator& ranks) {
  const Communicator node = ranks.on_this_node();
  const std::vector<double> mine = allowed_cores();
  std::vector<double> users = mine;
  node.sum(users);
  double share = 0;
  for (std::size_t core = 0; core < mine.size(); ++core) {
    if (mine[core] > 0) share += 1 / users[core];
  }
  share = std::min(share, std::ceil(core_quota()) / node.size());
  return std::max(1, static_cast<int>(share + 1e-6));
}

}  // namespace

// OpenMP allows a list, whose first entry is ours.
int threads_in_environment() {
  for (const char* name : {"KOKKOS_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* value = std::getenv(name);
    if (value == nullptr || *value == '\0') continue;
    const std::string_view text(value);
    const std::string_view entry = text.substr(0, text.find(','));
    int threads = 0;
    const char* end = entry.data() + entry.size();
    if (std::from_chars(entry.data(), end, threads).ptr != end || threads < 1 ||
        threads > max_threads) {
      throw InputError(fmt::format("{} is \"{}\"; set it to a number from 1 to {}, or unset it",
                                   name, text, max_threads));
    }
    return threads;
  }
  return 0;
}

Runtime::Runtime(int threads) {
  if (threads == 0) threads = threads_in_environment();
  owns_mpi_ = mpi::start();
  // Where the calling program runs MPI, its other ranks need not be here to be asked.
  const bool all_here = owns_mpi_ && mpi::launch_problem().empty();
  const int share = fair_share_of_cores(all_here ? Communicator::world() : Communicator());
  if (!Kokkos::is_initialized()) {
    const int wanted = std::min(threads > 0 ? threads : share, thread_limit());
    const ScopedVariable count("KOKKOS_NUM_THREADS", std::to_string(wanted));
    // Its warnings are advice to pin threads, which harms runs that share a machine.
    const ScopedVariable quiet("KOKKOS_DISABLE_WARNINGS", "1");
    OpenMpSettings::for_kernels(wanted).apply();
    Kokkos::initialize();
    owns_kokkos_ = true;
  }
  share_thread_pool();
}

Runtime::~Runtime() {
  if (owns_kokkos_) with_thread_pool([] { Kokkos::finalize(); });
  if (owns_mpi_ && mpi::running()) mpi::stop();
}

int thread_count() { return Space().concurrency(); }

std::string backend_text() {
  return fmt::format("Kokkos {}.{}.{} ({})", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                     KOKKOS_VERSION % 100, Space::name());
}

std::string mpi_text() { return mpi::version(); }

double memory_available(const Communicator& ranks, int working) {
  const bool works = ranks.rank() < working;
  double sharers = works ? 1 : 0;
  ranks.on_this_node().sum({&sharers, 1});
  // Where there is no /proc, as on macOS, this is all that is known.
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = std::min(memory_limit(), installed) / std::max(sharers, 1.0);
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  // The ranks get equal parts of the work, so the poorest one decides.
  double negated = works ? -bytes : -HUGE_VAL;
  ranks.max({&negated, 1});
  return -negated;
}

}  // namespace rarefy
