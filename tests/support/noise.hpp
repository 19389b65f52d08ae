#pragma once

#include <random>

namespace rarefy {

/// Seeded numbers in a range, the same with every standard library.
class Noise {
 public:
  explicit Noise(unsigned seed) : engine_(seed) {}

  double operator()(double from = -1, double to = 1) {
    return from + (to - from) * static_cast<double>(engine_()) / (1.0 + std::mt19937::max());
  }

 private:
  std::mt19937 engine_;
};

}  // namespace rarefy
