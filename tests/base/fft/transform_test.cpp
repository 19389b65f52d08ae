#include "base/fft/transform.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <random>

#include "base/core/vector.hpp"
#include "base/fft/codelet.hpp"

namespace rarefy {
namespace {

/// The transform of seeded random input, in natural order; the parts' product if `fused`.
template <class Real>
std::vector<std::complex<double>> transform_noise(Transform<Real>& transform, bool fused) {
  const int size = transform.input().size;
  Buffer<Real> a(size), b(size), sum(transform.output().size);
  SplitComplex<Real> p(size), s(size), result(transform.output().size);
  std::mt19937 random(7);
  std::uniform_real_distribution<Real> uniform(-1, 1);
  for (const int at : transform.input().index) {
    for (Buffer<Real>* values : {&a, &b, &p.re, &p.im, &s.re, &s.im})
      (*values)[at] = uniform(random);
  }
  if (fused) {
    transform.add_product(0, a.data(), p, b.data(), s, 1, sum.data(), result);
  } else {
    transform.inverse(0, a.data(), p, b.data(), s, result);
  }
  std::vector<std::complex<double>> values;
  for (const int at : transform.output().index) {
    values.push_back(fused ? std::complex<double>(sum[at])
                           : std::complex<double>(result.re[at], result.im[at]));
  }
  return values;
}

template <class Real>
void expect_same_as_fftw(const Modes& modes, double tolerance) {
  for (const bool fused : {false, true}) {
    const auto expected = transform_noise(*make_fftw_transform<Real>(modes, 1), fused);
    const auto found = transform_noise(*make_vector_transform<Real>(modes, 1), fused);
    double difference = 0, size = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      difference = std::max(difference, std::abs(found[i] - expected[i]));
      size = std::max(size, std::abs(expected[i]));
    }
    EXPECT_LT(difference, tolerance * size) << modes[0] << " x " << modes[1] << " x " << modes[2];
  }
}

TEST(Transform, FftwTurnsOneModeIntoItsWave) {
  const auto transform = make_fftw_transform<double>({6, 4, 1}, 1);
  Buffer<double> a(24, 2), b(24, 3);
  SplitComplex<double> p(24), s(24), result(24);
  p.re[1 * 4 + 3] = s.re[1 * 4 + 3] = 1;
  transform->inverse(0, a.data(), p, b.data(), s, result);
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 4; ++j) {
      const auto wave = std::complex(2.0, 3.0) * std::polar(1.0, 2 * pi * (i / 6.0 + 3 * j / 4.0));
      EXPECT_NEAR(result.re[i * 4 + j], wave.real(), 1e-13);
      EXPECT_NEAR(result.im[i * 4 + j], wave.imag(), 1e-13);
    }
  }
}

TEST(Transform, EveryQuickSizeAlongEveryAxisMatchesFftw) {
  for (const int n : quick_sizes) {
    for (const Modes& modes : {Modes{n, 12, 20}, Modes{20, n, 12}, Modes{12, 16, n}}) {
      expect_same_as_fftw<float>(modes, 2e-6);  // a few roundings of each precision
      expect_same_as_fftw<double>(modes, 4e-15);
    }
  }
}

TEST(Transform, TwiddleFactorsAreRightToRounding) {
  for (int n = 1; n <= 128; ++n) {
    for (int k = 0; 8 * k <= n; ++k) {  // where the library's own argument has all its digits
      const double cosine = std::cos(2 * pi * k / n), sine = std::sin(2 * pi * k / n);
      EXPECT_NEAR(codelet::turn_cos(k, n), cosine, 2.3e-16);
      EXPECT_NEAR(codelet::turn_sin(k, n), sine, 2.3e-16);
      EXPECT_NEAR(codelet::turn_cos(n - 2 * k, 2 * n), -cosine, 2.3e-16);
      EXPECT_NEAR(codelet::turn_sin(-k, n), -sine, 2.3e-16);
    }
  }
}

TEST(Transform, OtherSizesAreLeftToFftw) {
  EXPECT_EQ(make_vector_transform<float>({20, 18, 20}, 1), nullptr);
  EXPECT_EQ(make_vector_transform<double>({32, 32, 1}, 1), nullptr);
}

}  // namespace
}  // namespace rarefy
