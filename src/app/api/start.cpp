#include "rarefy/start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/core/errors.hpp"
#include "base/parallel/runtime.hpp"
#include "base/parallel/threads.hpp"

namespace rarefy {

int start(int threads) {
  if (threads < 0 || threads > max_threads) {
    throw InputError(fmt::format("start: {} threads is not from 0 to {}", threads, max_threads));
  }
  int running = 0;
  with_thread_pool([&] {
    static const Runtime runtime(threads);
    running = thread_count();
  });
  if (threads != 0 && std::min(threads, thread_limit()) != running) {
    throw InputError(
        fmt::format("start: {} threads are running already; ask for {} before any "
                    "other call of the library",
                    running, threads));
  }
  return running;
}

std::string version() { return RAREFY_API_VERSION; }

}  // namespace rarefy
