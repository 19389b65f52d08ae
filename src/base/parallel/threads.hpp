#pragma once

#include <functional>

// Running our kernels inside another program, which has threads and OpenMP settings of its own.

namespace rarefy {

/// What OpenMP keeps for each thread that starts parallel regions.
struct OpenMpSettings {
  int threads = 1;
  bool dynamic = false;
  int active_levels = 1;

  static OpenMpSettings current();
  /// Kokkos divides the work before a region starts, so OpenMP must not give it fewer threads.
  static OpenMpSettings for_kernels(int threads);
  void apply() const;
};

/// The most threads that OpenMP will give a region (OMP_THREAD_LIMIT).
int thread_limit();

/// For Runtime: lets with_thread_pool give other threads the pool that this one has started.
void share_thread_pool();

/// Does work that may start a Runtime or run kernels, from any thread, and leaves that thread's
/// OpenMP settings as they were. Calls from several threads take turns.
void with_thread_pool(const std::function<void()>& work);

/// Inside with_thread_pool: calls the host program's code, with its own settings and out of turn.
void call_host(const std::function<void()>& callback);

}  // namespace rarefy
