#include "rarefy/start.hpp"

#include <fmt/format.h>

#include "base/core/errors.hpp"
#include "base/parallel/runtime.hpp"

namespace rarefy {

int start(int threads) {
  if (threads < 0 || threads > max_threads) {
    throw InputError(fmt::format("start: {} threads is not from 0 to {}", threads, max_threads));
  }
  static const Runtime runtime(threads);
  if (threads != 0 && threads != thread_count()) {
    throw InputError(
        fmt::format("start: {} threads are running already; ask for {} before any "
                    "other call of the library",
                    thread_count(), threads));
  }
  return thread_count();
}

std::string version() { return RAREFY_API_VERSION; }

}  // namespace rarefy
