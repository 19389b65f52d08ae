#include <cstdlib>

namespace {

// GCC's OpenMP threads spin for milliseconds at each barrier. When other programs compete for the
// cores, they spin while the thread that they wait for cannot run, and a run slows many times
// over. Some tens of microseconds are no slower on a free machine. libgomp reads its settings as it
// loads, so this works only in a program that links it statically.
[[gnu::constructor(101)]] void shorten_spins() {
  if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "1000", /*replace=*/0);
}

}  // namespace
