#include "solvers/correction/factored_equations.hpp"

#include <algorithm>
#include <complex>

#include "base/parallel/workers.hpp"

namespace rarefy {
namespace {

/// Detail finer than this many free paths is taken out.
constexpr double smoothed_paths = 0.8;

}  // namespace

template <class Scalar>
FactoredEquations<Scalar>::FactoredEquations(const MomentEquations& equations,
                                             const DirectSettings& settings, std::vector<int> kept)
    : equations_(equations),
      leak_(settings.leak),
      matrix_(equations, std::move(kept)),
      smoothers_(settings.filtered ? equations.phase().species() : 0,
                 Smoother(equations.space(), equations.chambers().neighbours)) {}

template <class Scalar>
void FactoredEquations<Scalar>::factorise(Moments moments, Scalar inertia, const Pulse& pulse) {
  const FlowScales& scales = equations_.plan().scales;
  const int count = equations_.space().cells();
  std::vector lengths(smoothers_.size(), std::vector<double>(count));
  matrix_.clear();
  Workers<MomentEquations::Cell> cells([&](int /*index*/) { return equations_.make_cell(); });
  cells.for_each("correction::assemble", count, [&](int index, MomentEquations::Cell& cell) {
    equations_.describe(index, {moments, std::abs(inertia), leak_}, cell);
    matrix_.add(index, cell, inertia - std::abs(inertia));
    for (std::size_t s = 0; s < lengths.size(); ++s)
      lengths[s][index] = std::min(scales.horizon * scales.hottest, smoothed_paths * cell.paths[s]);
  });
  matrix_.factorise(pulse);
  // Some combinations of 14 moments do not move at all, where real molecules would fly off, so
  // the equations overshoot on scales below a free path. Sweeps handle those well by themselves.
  for (std::size_t s = 0; s < lengths.size(); ++s) smoothers_[s].set_lengths(lengths[s]);
}

template <class Scalar>
void FactoredEquations<Scalar>::solve(Eigen::VectorX<Scalar>& values) const {
  matrix_.solve(values);
  const PhaseSpace& phase = equations_.phase();
  const Eigen::Index points = equations_.space().points();
  const Eigen::Index rows = Eigen::Index{sizeof(Scalar) / sizeof(double)} * values.size() / points;
  const Eigen::Index each = rows / phase.components();
  Eigen::Map<Eigen::MatrixXd> by_point(reinterpret_cast<double*>(values.data()), rows, points);
  for (int s = 0; s < std::ssize(smoothers_); ++s)
    smoothers_[s].apply(by_point.middleRows(phase[s].first * each, phase[s].layers * each));
}

template class FactoredEquations<double>;
template class FactoredEquations<std::complex<double>>;

}  // namespace rarefy
