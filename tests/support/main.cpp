#include <gtest/gtest.h>

#include "base/parallel/runtime.hpp"

// The main function of every test program whose module uses Kokkos or MPI.
int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const rarefy::Runtime runtime;
  return RUN_ALL_TESTS();
}
