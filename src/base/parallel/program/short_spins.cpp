#include <cstdlib>

namespace {

// GCC's OpenMP threads spin for milliseconds at each barrier. When other programs compete for the
// cores, they spin while the thread that they wait for cannot run, and a run slows many times
// over. About 0.2 ms still bridges the gaps between our kernels. libgomp reads its settings as it
// loads, so this works only in a program that links it statically.
[[gnu::constructor(101)]] void shorten_spins() {
  if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "10000", /*replace=*/0);
}

}  // namespace
