#include <algorithm>
#include <cstring>

#include "base/fft/codelet.hpp"
#include "base/fft/transform.hpp"

// Three passes of codelets. The lanes run along k_x in the passes over y and z, and along (y, z)
// in the pass over x, with a transpose between. The filters are applied on the way into the first
// pass and the product on the way out of the last. The last two work on a pair of planes that stays
// in the L1 cache.

namespace rarefy {
namespace {

template <class Real>
struct LaneTraits;
template <>
struct LaneTraits<float> {
  using Type = float __attribute__((vector_size(32)));
};
template <>
struct LaneTraits<double> {
  using Type = double __attribute__((vector_size(32)));
};

using FloatLanes = LaneTraits<float>::Type;
using DoubleLanes = LaneTraits<double>::Type;

/// The lanes at these places in `a` followed by `b`.
template <int... Places, class Lanes>
RAREFY_INLINE inline Lanes shuffle(Lanes a, Lanes b) {
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(a, b, Places...);
#else  // GCC before 12
  using Integers = decltype(a < b);
  return __builtin_shuffle(a, b, Integers{Places...});
#endif
}

RAREFY_INLINE inline void transpose(DoubleLanes* r) {
  const DoubleLanes a = shuffle<0, 4, 2, 6>(r[0], r[1]);
  const DoubleLanes b = shuffle<1, 5, 3, 7>(r[0], r[1]);
  const DoubleLanes c = shuffle<0, 4, 2, 6>(r[2], r[3]);
  const DoubleLanes d = shuffle<1, 5, 3, 7>(r[2], r[3]);
  r[0] = shuffle<0, 1, 4, 5>(a, c);
  r[1] = shuffle<0, 1, 4, 5>(b, d);
  r[2] = shuffle<2, 3, 6, 7>(a, c);
  r[3] = shuffle<2, 3, 6, 7>(b, d);
}

RAREFY_INLINE inline void transpose(FloatLanes* r) {
  FloatLanes pairs[8], quads[8];  // NOLINT(*-avoid-c-arrays): std::array drops the attribute
  for (int i = 0; i < 8; i += 2) {
    pairs[i] = shuffle<0, 8, 1, 9, 4, 12, 5, 13>(r[i], r[i + 1]);
    pairs[i + 1] = shuffle<2, 10, 3, 11, 6, 14, 7, 15>(r[i], r[i + 1]);
  }
  for (int i = 0; i < 8; i += 2) {
    const FloatLanes &low = pairs[i / 4 * 4 + i / 2 % 2], &high = pairs[i / 4 * 4 + i / 2 % 2 + 2];
    quads[i] = shuffle<0, 1, 8, 9, 4, 5, 12, 13>(low, high);
    quads[i + 1] = shuffle<2, 3, 10, 11, 6, 7, 14, 15>(low, high);
  }
  for (int i = 0; i < 4; ++i) {
    r[i] = shuffle<0, 1, 2, 3, 8, 9, 10, 11>(quads[i], quads[i + 4]);
    r[i + 4] = shuffle<4, 5, 6, 7, 12, 13, 14, 15>(quads[i], quads[i + 4]);
  }
}

template <class Real>
class VectorTransform final : public Transform<Real> {
  using Lanes = typename LaneTraits<Real>::Type;
  using Z = codelet::Complex<Lanes>;
  using Pass = void (*)(const Z*, Z*, std::ptrdiff_t);
  static constexpr int width = sizeof(Lanes) / sizeof(Real);
  static constexpr int longest = quick_sizes.back();

 public:
  VectorTransform(const Modes& modes, int workers)
      : nx_(modes[0]),
        ny_(modes[1]),
        nz_(modes[2]),
        blocks_((nx_ + width - 1) / width),
        plane_(blocks_ * nz_ + 1),  // an odd stride spreads a column over the cache's sets
        work_(workers, Buffer<Z>(static_cast<std::size_t>(plane_) * (ny_ + 2))) {
    codelet::unroll<quick_sizes.size()>([&](auto choice) {
      for (int a = 0; a < 3; ++a) {
        if (modes[a] == quick_sizes[choice]) passes_[a] = pass<quick_sizes[choice]>;
      }
    });
    this->input_.size = blocks_ * width * ny_ * nz_;
    this->output_.size = nx_ * ny_ * nz_;
    for (int i = 0; i < nx_; ++i) {
      for (int row = 0; row < ny_ * nz_; ++row) {
        const int column = i / width * nz_ + row % nz_;
        this->input_.index.push_back((column * ny_ + row / nz_) * width + i % width);
        this->output_.index.push_back((row / width * nx_ + i) * width + row % width);
      }
    }
  }

  void inverse(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
               const SplitComplex<Real>& s, SplitComplex<Real>& result) override {
    run(worker, a, p, b, s,
        [re = result.re.data(), im = result.im.data()](const Z& z, std::ptrdiff_t at) {
          store(z.re, re + at);
          store(z.im, im + at);
        });
  }

  void add_product(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
                   const SplitComplex<Real>& s, Real weight, Real* sum,
                   SplitComplex<Real>& /*scratch*/) override {
    run(worker, a, p, b, s, [=](const Z& z, std::ptrdiff_t at) {
      store(load(sum + at) + weight * z.re * z.im, sum + at);
    });
  }

 private:
  /// Hands each vector of the result to `sink`, with its place in the output.
  template <class Sink>
  void run(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
           const SplitComplex<Real>& s, Sink sink) {
    const std::ptrdiff_t nx = nx_, ny = ny_, nz = nz_, blocks = blocks_, plane = plane_;
    const Real *p_re = p.re.data(), *p_im = p.im.data(), *s_re = s.re.data(), *s_im = s.im.data();

    Z* work = work_[worker].data();
    Z* rows = work + plane * ny;
    std::array<Z, longest> line, done;
    for (std::ptrdiff_t column = 0; column < blocks * nz; ++column) {
      for (std::ptrdiff_t j = 0; j < ny; ++j) {
        const std::ptrdiff_t k = (column * ny + j) * width;
        const Lanes first = load(a + k), second = load(b + k);
        line[j] = {first * load(p_re + k) - second * load(s_im + k),
                   first * load(p_im + k) + second * load(s_re + k)};
      }
      passes_[1](line.data(), work + column, plane);
    }
    for (std::ptrdiff_t y = 0; y < ny; y += 2) {
      for (std::ptrdiff_t block = 0; block < blocks; ++block) {
        passes_[2](work + y * plane + block * nz, rows + 2 * block * nz, 1);
        passes_[2](work + (y + 1) * plane + block * nz, rows + (2 * block + 1) * nz, 1);
      }
      for (std::ptrdiff_t row = 0; row < 2 * nz; row += width) {
        for (std::ptrdiff_t block = 0; block < blocks; ++block) {
          turn<&Z::re>(rows + 2 * block * nz + row, line.data() + block * width);
          turn<&Z::im>(rows + 2 * block * nz + row, line.data() + block * width);
        }
        passes_[0](line.data(), done.data(), 1);
        const std::ptrdiff_t start = (y * nz + row) * nx;
        for (std::ptrdiff_t i = 0; i < nx; ++i) sink(done[i], start + i * width);
      }
    }
  }

  template <int N>
  static void pass(const Z* in, Z* out, std::ptrdiff_t step) {
    codelet::dft<Real, N, 1>(in, out, step);
  }

  static Lanes load(const Real* source) {
    Lanes lanes;
    std::memcpy(&lanes, source, sizeof lanes);
    return lanes;
  }
  static void store(Lanes lanes, Real* target) { std::memcpy(target, &lanes, sizeof lanes); }

  template <Lanes Z::*Part>
  RAREFY_INLINE static void turn(const Z* from, Z* to) {
    Lanes block[width];  // NOLINT(*-avoid-c-arrays): std::array drops the attribute
    for (int i = 0; i < width; ++i) block[i] = from[i].*Part;
    transpose(block);
    for (int i = 0; i < width; ++i) to[i].*Part = block[i];
  }

  int nx_, ny_, nz_, blocks_, plane_;
  std::vector<Buffer<Z>> work_;
  std::array<Pass, 3> passes_{};
};

}  // namespace

template <class Real>
std::unique_ptr<Transform<Real>> make_vector_transform(const Modes& modes, int workers) {
  for (const int n : modes) {
    if (std::find(quick_sizes.begin(), quick_sizes.end(), n) == quick_sizes.end()) return nullptr;
  }
  return std::make_unique<VectorTransform<Real>>(modes, workers);
}

template std::unique_ptr<Transform<float>> make_vector_transform(const Modes&, int);
template std::unique_ptr<Transform<double>> make_vector_transform(const Modes&, int);

}  // namespace rarefy
