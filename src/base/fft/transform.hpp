#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "base/core/aligned.hpp"

namespace rarefy {

/// A complex array, with its parts apart.
template <class Real>
struct SplitComplex {
  explicit SplitComplex(std::size_t size = 0) : re(size), im(size) {}
  Buffer<Real> re;
  Buffer<Real> im;
};

/// sum += weight x re x im
template <class Real>
void add_parts_product(const SplitComplex<Real>& values, Real weight, Real* sum) {
  const Real *re = values.re.data(), *im = values.im.data();
  const std::size_t size = values.re.size();
#pragma omp simd
  for (std::size_t j = 0; j < size; ++j) sum[j] += weight * re[j] * im[j];
}

/// Where a transform keeps the entry (i, j, k): at index[(i ny + j) nz + k]. The rest is padding.
struct Layout {
  std::vector<int> index;
  int size = 0;
};

/// The one velocity-space transform that the collision operator needs. Each backend arranges its
/// input and its output as suits it. Threads share the object, each under its own worker number.
template <class Real>
class Transform {
 public:
  virtual ~Transform() = default;

  /// result(j) = Sum_k (a(k) p(k) + i b(k) s(k)) exp(+2 pi i j.k / N), for real filters a and b.
  /// Padding in the input must be zero.
  virtual void inverse(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
                       const SplitComplex<Real>& s, SplitComplex<Real>& result) = 0;

  /// sum += weight x the product of that result's real and imaginary parts. `scratch` may be used.
  virtual void add_product(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
                           const SplitComplex<Real>& s, Real weight, Real* sum,
                           SplitComplex<Real>& scratch) {
    inverse(worker, a, p, b, s, scratch);
    add_parts_product(scratch, weight, sum);
  }

  [[nodiscard]] const Layout& input() const { return input_; }
  [[nodiscard]] const Layout& output() const { return output_; }

 protected:
  Layout input_;
  Layout output_;
};

using Modes = std::array<int, 3>;

/// FFTW, for any size. Its plans are estimated, not timed, so that runs repeat bit for bit.
template <class Real>
std::unique_ptr<Transform<Real>> make_fftw_transform(const Modes& modes, int workers);

/// The sizes along an axis for which there is a vectorised transform.
inline constexpr std::array<int, 11> quick_sizes = {12, 16, 20, 24, 28, 32, 36, 40, 48, 56, 64};

/// The vectorised transform; null unless every axis has one of the quick sizes.
template <class Real>
std::unique_ptr<Transform<Real>> make_vector_transform(const Modes& modes, int workers);

/// The benchmark's yardstick: FFTW's best measured plan for one complex double transform.
class BareTransform {
 public:
  explicit BareTransform(const Modes& modes);
  ~BareTransform();
  BareTransform(const BareTransform&) = delete;
  BareTransform& operator=(const BareTransform&) = delete;

  void execute() const;

 private:
  struct Plan;
  std::unique_ptr<Plan> plan_;
};

std::string fftw_version_text();

}  // namespace rarefy
