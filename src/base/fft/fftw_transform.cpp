#include <fftw3.h>

#include <mutex>
#include <numeric>

#include "base/fft/transform.hpp"

namespace rarefy {
namespace {

/// Only FFTW's execute functions are thread-safe.
std::mutex& planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

// FFTW has one set of functions for each precision. Arrays are interleaved complex numbers.
fftw_plan make_plan(const Modes& n, double* in, double* out, unsigned flags) {
  const std::lock_guard lock(planner_mutex());
  return fftw_plan_dft_3d(n[0], n[1], n[2], reinterpret_cast<fftw_complex*>(in),
                          reinterpret_cast<fftw_complex*>(out), FFTW_BACKWARD, flags);
}
fftwf_plan make_plan(const Modes& n, float* in, float* out, unsigned flags) {
  const std::lock_guard lock(planner_mutex());
  return fftwf_plan_dft_3d(n[0], n[1], n[2], reinterpret_cast<fftwf_complex*>(in),
                           reinterpret_cast<fftwf_complex*>(out), FFTW_BACKWARD, flags);
}
void execute_plan(fftw_plan plan, double* data) {
  auto* values = reinterpret_cast<fftw_complex*>(data);
  fftw_execute_dft(plan, values, values);
}
void execute_plan(fftwf_plan plan, float* data) {
  auto* values = reinterpret_cast<fftwf_complex*>(data);
  fftwf_execute_dft(plan, values, values);
}
struct DestroyPlan {
  void operator()(fftw_plan plan) const {
    const std::lock_guard lock(planner_mutex());
    fftw_destroy_plan(plan);
  }
  void operator()(fftwf_plan plan) const {
    const std::lock_guard lock(planner_mutex());
    fftwf_destroy_plan(plan);
  }
};
template <class Real>
using OwnedPlan =
    std::unique_ptr<std::conditional_t<sizeof(Real) == sizeof(float), fftwf_plan_s, fftw_plan_s>,
                    DestroyPlan>;

template <class Real>
class FftwTransform final : public Transform<Real> {
 public:
  FftwTransform(const Modes& modes, int workers) : size_(modes[0] * modes[1] * modes[2]) {
    this->input_ = {std::vector<int>(size_), size_};
    std::iota(this->input_.index.begin(), this->input_.index.end(), 0);
    this->output_ = this->input_;
    work_.assign(workers, Buffer<Real>(2 * static_cast<std::size_t>(size_)));
    plan_.reset(make_plan(modes, work_[0].data(), work_[0].data(), FFTW_ESTIMATE));
  }

  void inverse(int worker, const Real* a, const SplitComplex<Real>& p, const Real* b,
               const SplitComplex<Real>& s, SplitComplex<Real>& result) override {
    Real* work = work_[worker].data();
    const Real *p_re = p.re.data(), *p_im = p.im.data(), *s_re = s.re.data(), *s_im = s.im.data();
    const std::ptrdiff_t size = size_;
#pragma omp simd
    for (std::ptrdiff_t k = 0; k < size; ++k) {
      work[2 * k] = a[k] * p_re[k] - b[k] * s_im[k];
      work[2 * k + 1] = a[k] * p_im[k] + b[k] * s_re[k];
    }
    execute_plan(plan_.get(), work);
    Real *re = result.re.data(), *im = result.im.data();
#pragma omp simd
    for (std::ptrdiff_t j = 0; j < size; ++j) {
      re[j] = work[2 * j];
      im[j] = work[2 * j + 1];
    }
  }

 private:
  int size_;
  std::vector<Buffer<Real>> work_;
  OwnedPlan<Real> plan_;
};

}  // namespace

template <class Real>
std::unique_ptr<Transform<Real>> make_fftw_transform(const Modes& modes, int workers) {
  return std::make_unique<FftwTransform<Real>>(modes, workers);
}

template std::unique_ptr<Transform<float>> make_fftw_transform(const Modes&, int);
template std::unique_ptr<Transform<double>> make_fftw_transform(const Modes&, int);

struct BareTransform::Plan {
  Buffer<double> data;
  OwnedPlan<double> plan;
};

BareTransform::BareTransform(const Modes& modes) : plan_(std::make_unique<Plan>()) {
  Buffer<double>& data = plan_->data;
  data.resize(std::size_t{2} * modes[0] * modes[1] * modes[2]);
  plan_->plan.reset(make_plan(modes, data.data(), data.data(), FFTW_MEASURE));
  std::fill(data.begin(), data.end(), 0.0);  // zeros stay finite however often they are transformed
  const std::lock_guard lock(planner_mutex());
  fftw_forget_wisdom();  // or later plans would depend on this timing
}

BareTransform::~BareTransform() = default;

void BareTransform::execute() const { fftw_execute(plan_->plan.get()); }

std::string fftw_version_text() { return fftw_version; }

}  // namespace rarefy
