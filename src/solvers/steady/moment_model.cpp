#include "solvers/steady/moment_model.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

namespace rarefy {
namespace {

/// The model's mean nu over the true one. The modes that the model lacks relax at between half of
/// nu and all of it, so a lower nu serves them best.
constexpr double mean_share = 0.85;
/// The true nu grows as |c|^gamma. This share of its slope in |c|^2 at the mean speed suits the
/// faster molecules that carry the heat.
constexpr double slope_share = 0.7;

}  // namespace

MomentModel::MomentModel(const MomentBasis& basis, const RelaxationRates& collisions,
                         const Vector& acceleration)
    : basis_(basis), collisions_(collisions), acceleration_(acceleration) {
  const double d = basis.grid().dimensions();
  least_ = collisions.frequency_ratio();
  double fourth_rate = least_;
  if (collisions.model() == Operator::boltzmann) {
    const double mean = mean_share * collisions.frequency_ratio();
    growth_ = mean * std::max(0.0, collisions.gas().gamma()) / (4 * d) * slope_share;
    least_ = mean - d * growth_;
    fourth_rate = collisions.prandtl();
  }
  // A growing nu couples each mode to the next Sonine polynomial, which slows it by this much.
  const auto coupling = [&](double degree, double index) {
    const double order = degree + d / 2 - 1;
    return 4 * square(growth_) * (index + 1) * (index + order + 1) /
           (least_ + 2 * growth_ * (2 * index + order + 3));
  };
  MomentVector rates{};
  for (int i = invariant_count; i < moment_count; ++i) {
    rates[i] = i < first_heat_moment  ? 1 + coupling(2, 0)
               : i + 1 < moment_count ? collisions.prandtl() + coupling(1, 1)
                                      : fourth_rate + coupling(0, 2);
  }
  rates_ = pack(rates);
}

MomentColumn MomentModel::pack(const MomentVector& m) const {
  MomentColumn column(basis_.active().size());
  for (Eigen::Index i = 0; i < column.size(); ++i) column[i] = m[basis_.active()[i]];
  return column;
}

MomentVector MomentModel::unpack(const MomentColumn& column) const {
  MomentVector m{};
  for (Eigen::Index i = 0; i < column.size(); ++i) m[basis_.active()[i]] = column[i];
  return m;
}

MomentMatrix MomentModel::gram(const std::array<AxisMoments, 3>& factors) const {
  const std::vector<int>& active = basis_.active();
  const auto size = static_cast<Eigen::Index>(active.size());
  MomentMatrix result(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const auto first = basis_terms(active[i]);
    for (Eigen::Index j = 0; j <= i; ++j) {
      double sum = 0;
      for (const Exponents& q : basis_terms(active[j])) {
        for (const Exponents& p : first) {
          sum += factors[0][p[0] + q[0]] * factors[1][p[1] + q[1]] * factors[2][p[2] + q[2]];
        }
      }
      result(i, j) = result(j, i) = sum;
    }
  }
  return result;
}

// With the Gram matrix L L^T, the coordinates L^-1 m belong to an orthonormal basis. The order of
// the basis makes those the invariants, the stress, the heat flux and the fourth moment.
bool MomentModel::describe(const MomentVector& m, Equilibrium& equilibrium, Local& local) const {
  const Macro state = basis_.macro(m);
  const Frame& frame = basis_.frame();
  local.frequency = {};
  local.base = local.excess = {};
  if (!equilibrium.fit(state)) return false;
  for (int a = 0; a < 3; ++a)
    local.factors[a] = axis_moments(basis_.grid(), equilibrium.factors(), frame, a);

  const Eigen::LLT<MomentMatrix> cholesky(gram(local.factors));
  const Eigen::Index size = rates_.size();
  const bool sound = cholesky.info() == Eigen::Success;
  const double rate = collisions_.stress_rate(state),
               growth = sound ? rate * growth_ / state.theta : 0;
  local.frequency = {rate * least_, growth, state.velocity};
  local.base[0] = local.frequency.least;
  local.base[energy_moment] = growth * square(frame.speed);
  MomentMatrix weighted = MomentMatrix::Zero(size, size);
  for (int a = 0; a < basis_.grid().dimensions(); ++a) {
    const double u = (state.velocity[a] - frame.origin[a]) / frame.speed;
    const double push = acceleration_[a] * frame.speed / state.theta;
    local.base[0] += (local.base[energy_moment] * u - push) * u;
    local.base[1 + a] = push - 2 * local.base[energy_moment] * u;
    if (growth == 0) continue;
    auto factors = local.factors;
    const AxisMoments& own = local.factors[a];
    for (int p = 0; p <= 2 * max_degree; ++p)
      factors[a][p] = own[p + 2] - 2 * u * own[p + 1] + u * u * own[p];
    weighted += local.base[energy_moment] * gram(factors);
  }
  if (!sound) {  // gas so cold that it sits on a few nodes relaxes as in the BGK model
    local.dual.resize(0, 0);
    return true;
  }
  const MomentMatrix lower = cholesky.matrixL();
  const MomentMatrix inverse = cholesky.matrixL().solve(MomentMatrix::Identity(size, size));
  local.dual = inverse.transpose().lazyProduct(inverse);
  local.relaxation = (lower * (rate * rates_).asDiagonal()).eval().lazyProduct(inverse);
  local.scattering = weighted.lazyProduct(local.dual) - local.relaxation;
  local.scattering.diagonal().array() += local.frequency.least;
  const MomentColumn deviation = pack(m) - pack(MomentBasis::of(local.factors));
  local.excess = unpack(local.dual.lazyProduct(local.scattering.lazyProduct(deviation).eval()));
  return true;
}

}  // namespace rarefy
