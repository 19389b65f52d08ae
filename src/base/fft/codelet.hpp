#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "base/core/vector.hpp"

// A short inverse DFT, unrolled at compile time by the Cooley-Tukey recursion. Its numbers are
// SIMD vectors, so that one call makes a transform in every lane.

// Left alone, compilers stop inlining part of the way down, which halves the speed.
// Under the sanitizers, forcing it would take minutes to compile.
#ifdef __SANITIZE_ADDRESS__
#define RAREFY_INLINE
#else
#define RAREFY_INLINE __attribute__((always_inline))
#endif

namespace rarefy::codelet {

template <class Lanes>
struct Complex {
  Lanes re;
  Lanes im;
};

/// Taylor's series of cos x (`first_power` 0) or sin x (1), to rounding for |x| <= pi / 4.
constexpr double taylor_wave(double x, int first_power) {
  double sum = 1;
  for (int power = first_power + 20; power > first_power; power -= 2) {
    sum = 1 - sum * x * x / (power * (power - 1));
  }
  return first_power == 0 ? sum : x * sum;
}

/// cos(2 pi k / n), at compile time. The angle is folded in whole numbers, which loses no digits.
constexpr double turn_cos(int k, int n) {
  k = ((k % n) + n) % n;
  if (2 * k > n) k = n - k;
  if (8 * k <= n) return taylor_wave(pi * (2 * k) / n, 0);
  if (8 * k >= 3 * n) return -taylor_wave(pi * (n - 2 * k) / n, 0);
  return taylor_wave(pi * (n - 4 * k) / (2 * n), 1);
}
constexpr double turn_sin(int k, int n) { return turn_cos(4 * k - n, 4 * n); }

/// Calls action with 0, 1, ..., Count - 1 as compile-time constants.
template <int Count, class Action>
RAREFY_INLINE inline void unroll(Action action) {
  [&]<int... I>(std::integer_sequence<int, I...>) RAREFY_INLINE {
    (action(std::integral_constant<int, I>{}), ...);
  }
  (std::make_integer_sequence<int, Count>{});
}

/// z exp(2 pi i K / N)
template <class Real, int K, int N, class Z>
RAREFY_INLINE inline Z rotate(const Z& z) {
  if constexpr (K == 0) {
    return z;
  } else if constexpr (4 * K == N) {
    return {-z.im, z.re};
  } else {
    constexpr auto c = static_cast<Real>(turn_cos(K, N)), s = static_cast<Real>(turn_sin(K, N));
    return {c * z.re - s * z.im, c * z.im + s * z.re};
  }
}

/// The DFT of a prime length, or of 4. Entries j and Radix - j share their cosines and sines.
template <class Real, int Radix, class Z>
RAREFY_INLINE inline void butterfly(const std::array<Z, Radix>& z, Z* out, std::ptrdiff_t step) {
  const auto plus = [](const Z& x, const Z& y) { return Z{x.re + y.re, x.im + y.im}; };
  const auto minus = [](const Z& x, const Z& y) { return Z{x.re - y.re, x.im - y.im}; };
  const auto write_pair = [&](int k, const Z& even, const Z& odd) RAREFY_INLINE {
    out[k * step] = {even.re - odd.im, even.im + odd.re};
    out[(Radix - k) * step] = {even.re + odd.im, even.im - odd.re};
  };
  if constexpr (Radix == 2) {
    out[0] = plus(z[0], z[1]);
    out[step] = minus(z[0], z[1]);
  } else if constexpr (Radix == 4) {
    const Z first = plus(z[0], z[2]), second = plus(z[1], z[3]);
    out[0] = plus(first, second);
    out[2 * step] = minus(first, second);
    write_pair(1, minus(z[0], z[2]), minus(z[1], z[3]));
  } else {
    Z total = z[0];
    unroll<Radix / 2>([&](auto j)
                          RAREFY_INLINE { total = plus(total, plus(z[j + 1], z[Radix - 1 - j])); });
    out[0] = total;
    unroll<Radix / 2>([&](auto k) RAREFY_INLINE {
      Z even = z[0], odd{};
      unroll<Radix / 2>([&](auto j) RAREFY_INLINE {
        constexpr int turns = (decltype(j)::value + 1) * (decltype(k)::value + 1);
        constexpr auto c = static_cast<Real>(turn_cos(turns, Radix));
        constexpr auto s = static_cast<Real>(turn_sin(turns, Radix));
        const Z sum = plus(z[j + 1], z[Radix - 1 - j]), gap = minus(z[j + 1], z[Radix - 1 - j]);
        even = {even.re + c * sum.re, even.im + c * sum.im};
        odd = j == 0 ? Z{s * gap.re, s * gap.im} : Z{odd.re + s * gap.re, odd.im + s * gap.im};
      });
      write_pair(k + 1, even, odd);
    });
  }
}

constexpr int outer_radix(int n) {
  for (const int radix : {4, 2, 3, 5}) {
    if (n % radix == 0) return radix;
  }
  return n;
}

/// out[j step] = Sum_k in[k Stride] exp(2 pi i j k / N)
template <class Real, int N, int Stride, class Z>
RAREFY_INLINE inline void dft(const Z* __restrict in, Z* __restrict out, std::ptrdiff_t step) {
  constexpr int radix = outer_radix(N), rest = N / radix;
  std::array<Z, N> parts;
  unroll<radix>([&](auto r) RAREFY_INLINE {
    if constexpr (rest == 1) {
      parts[r] = in[r * Stride];
    } else {
      dft<Real, rest, Stride * radix>(in + r * Stride, parts.data() + r * rest, 1);
    }
  });
  unroll<rest>([&](auto j) RAREFY_INLINE {
    std::array<Z, radix> z;
    unroll<radix>([&](auto r) RAREFY_INLINE {
      z[r] = rotate<Real, decltype(r)::value* decltype(j)::value, N>(parts[r * rest + j]);
    });
    butterfly<Real, radix>(z, out + j * step, rest * step);
  });
}

}  // namespace rarefy::codelet
