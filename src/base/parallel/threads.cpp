#include "base/parallel/threads.hpp"

#include <algorithm>
#include <future>
#include <limits>
#include <mutex>
#include <utility>

#include "base/parallel/space.hpp"

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace rarefy {
namespace {

#ifdef KOKKOS_ENABLE_OPENMP
bool inside_parallel_region() { return omp_get_level() > 0; }
#else
bool inside_parallel_region() { return false; }
#endif

// Kokkos 3 knows its pool only on the thread that started it, and has no public way to tell
// another. Later versions have one pool for the process.
#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION < 40000
decltype(Kokkos::Impl::t_openmp_instance) shared_pool = nullptr;
void remember_pool() {
  if (Kokkos::Impl::t_openmp_instance != nullptr) shared_pool = Kokkos::Impl::t_openmp_instance;
}
void adopt_pool() {
  if (Kokkos::Impl::t_openmp_instance == nullptr) Kokkos::Impl::t_openmp_instance = shared_pool;
}
#else
void remember_pool() {}
void adopt_pool() {}
#endif

/// A thread's turn at the pool, during which OpenMP has our settings.
class Turn {
 public:
  Turn() : outer_(std::exchange(innermost, this)) { begin(); }
  ~Turn() {
    end();
    innermost = outer_;
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  void begin() {
    lock_.lock();
    host_settings_ = OpenMpSettings::current();
    adopt_pool();
    if (Kokkos::is_initialized()) OpenMpSettings::for_kernels(Space().concurrency()).apply();
  }

  void end() {
    host_settings_.apply();
    lock_.unlock();
  }

  static inline thread_local Turn* innermost = nullptr;

 private:
  static std::recursive_mutex& pool_mutex() {
    static auto* const mutex = new std::recursive_mutex;  // outlives a static Runtime
    return *mutex;
  }

  Turn* outer_;
  std::unique_lock<std::recursive_mutex> lock_{pool_mutex(), std::defer_lock};
  OpenMpSettings host_settings_;
};

}  // namespace

#ifdef KOKKOS_ENABLE_OPENMP

OpenMpSettings OpenMpSettings::current() {
  return {.threads = omp_get_max_threads(),
          .dynamic = omp_get_dynamic() != 0,
          .active_levels = omp_get_max_active_levels()};
}

void OpenMpSettings::apply() const {
  omp_set_num_threads(threads);
  omp_set_dynamic(dynamic ? 1 : 0);
  // Before OpenMP 5.0 this one belongs to the process, so it is not touched without need.
  if (omp_get_max_active_levels() != active_levels) omp_set_max_active_levels(active_levels);
}

int thread_limit() { return omp_get_thread_limit(); }

#else

OpenMpSettings OpenMpSettings::current() { return {}; }
void OpenMpSettings::apply() const {}
int thread_limit() { return std::numeric_limits<int>::max(); }

#endif

OpenMpSettings OpenMpSettings::for_kernels(int threads) {
  return {
      .threads = threads, .dynamic = false, .active_levels = std::max(1, current().active_levels)};
}

void share_thread_pool() { remember_pool(); }

void with_thread_pool(const std::function<void()>& work) {
  const auto in_turn = [&] {
    Turn turn;
    work();
  };
  // Kokkos would take the host's team for its own. A new thread is in no team.
  inside_parallel_region() ? std::async(std::launch::async, in_turn).get() : in_turn();
}

void call_host(const std::function<void()>& callback) {
  Turn& turn = *Turn::innermost;
  turn.end();
  try {
    callback();
  } catch (...) {
    turn.begin();
    throw;
  }
  turn.begin();
}

}  // namespace rarefy
